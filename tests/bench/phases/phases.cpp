// The compiler's phases, each on what the one before makes of a program of 1,000 procedures.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <stdexcept>

#include "codegen/function.hpp"
#include "driver/format.hpp"
#include "frontend/link.hpp"
#include "frontend/load.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp {
namespace {

frontend::Sources load_sources() {
  frontend::Diagnostics diagnostics;
  frontend::Loaded loaded = frontend::load(LARGE_PROGRAM, std::nullopt, diagnostics);
  if (loaded.failure) {
    throw std::runtime_error(*loaded.failure);
  }
  return std::move(loaded.sources);
}

frontend::Program linked(frontend::Sources sources) {
  frontend::Diagnostics diagnostics;
  return frontend::link(std::move(sources), diagnostics);
}

typecheck::TypedProgram checked(frontend::Program program) {
  frontend::Diagnostics diagnostics;
  typecheck::TypedProgram typed = typecheck::check(std::move(program), diagnostics);
  if (diagnostics.has_errors()) {
    throw std::runtime_error(LARGE_PROGRAM " is rejected");
  }
  return typed;
}

void count_lines(benchmark::State& state) {
  const frontend::Sources sources = load_sources();
  const std::string& text = sources.files[sources.main].text();
  state.SetItemsProcessed(state.iterations() * std::count(text.begin(), text.end(), '\n'));
  state.SetLabel("a line of GLP");
}

template <typename Phase>
void measure(benchmark::State& state, const Phase& phase) {
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(phase());
  }
  count_lines(state);
}

void read_files(benchmark::State& state) {
  measure(state, load_sources);
}

void parse_and_link(benchmark::State& state) {
  measure(state, [sources = load_sources()] { return linked(sources); });
}

void check_types(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state) {
    state.PauseTiming();
    frontend::Program program = linked(load_sources());
    state.ResumeTiming();
    benchmark::DoNotOptimize(checked(std::move(program)));
  }
  count_lines(state);
}

void build_trees_and_optimise(benchmark::State& state) {
  const typecheck::TypedProgram typed = checked(linked(load_sources()));
  measure(state, [&typed] {
    const codegen::Plan plan = codegen::plan_program(typed, {});
    std::vector<codegen::Function> functions;
    for (const frontend::ProcedureId id : plan.procedures.ids()) {
      if (plan.procedures[id].role == codegen::Role::Function) {
        functions.push_back(codegen::compile_procedure(plan, id));
      }
    }
    return functions;
  });
}

// Includes the one above.
void translate_whole(benchmark::State& state) {
  const typecheck::TypedProgram typed = checked(linked(load_sources()));
  measure(state, [&typed] { return codegen::translate(typed, {}); });
}

void format_output(benchmark::State& state) {
  const std::string code = codegen::translate(checked(linked(load_sources())), {});
  measure(state, [&code] { return driver::format_cpp(code); });
}

BENCHMARK(read_files);
BENCHMARK(parse_and_link);
BENCHMARK(check_types);
BENCHMARK(build_trees_and_optimise);
BENCHMARK(translate_whole);
BENCHMARK(format_output)->MeasureProcessCPUTime();

}  // namespace
}  // namespace glp2cpp
