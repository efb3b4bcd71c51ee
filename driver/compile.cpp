#include "driver/compile.hpp"

#include <cstdio>
#include <utility>

#include "codegen/header/header.hpp"
#include "codegen/translate.hpp"
#include "driver/error.hpp"
#include "driver/format.hpp"
#include "driver/heap.hpp"
#include "driver/terminal.hpp"
#include "frontend/link.hpp"
#include "frontend/load.hpp"
#include "frontend/print.hpp"
#include "frontend/render.hpp"
#include "typecheck/check.hpp"
#include "typecheck/graphviz.hpp"
#include "typecheck/identity.hpp"

namespace glp2cpp::driver {
namespace {

Checked load_and_check(const Options& options, frontend::Diagnostics& diagnostics) {
  const Progress progress("Checking");
  const auto root = options.root.empty() ? std::nullopt : std::optional(options.root);
  frontend::Loaded loaded = frontend::load(options.path, root, diagnostics);
  if (loaded.failure) {
    throw Error(*loaded.failure);
  }
  prepare_heap(loaded.sources);
  frontend::Program linked = frontend::link(std::move(loaded.sources), diagnostics);
  return {typecheck::check(std::move(linked), diagnostics), std::move(loaded.files),
          std::move(loaded.directories)};
}

void show_diagnostics(const frontend::Diagnostics& diagnostics, const frontend::Sources& sources,
                      const Options& options) {
  const bool colour = options.colour.value_or(terminal_wants_colour());
  const std::string text = options.json_diagnostics
                               ? frontend::render_json(diagnostics, sources)
                               : frontend::render_text(diagnostics, sources, {.colour = colour});
  std::fwrite(text.data(), 1, text.size(), stderr);
}

codegen::Options codegen_options(const Options& options) {
  const bool is_module = !options.module.empty() || options.emit == Emit::Module;
  return {.schedule = options.fifo ? codegen::Schedule::Fifo : codegen::Schedule::Fast,
          .main = options.header.empty() && !is_module,
          .name_space = options.name_space,
          .is_module = is_module};
}

std::string laid_out(const std::string& code, const Options& options) {
  const Progress progress("Formatting");
  return options.format ? format_cpp(code) : code;
}

}  // namespace

std::optional<Checked> check_program(const Options& options) {
  frontend::Diagnostics diagnostics;
  Checked checked = load_and_check(options, diagnostics);
  if (options.warnings_are_errors) {
    diagnostics.promote_warnings();
  }
  show_diagnostics(diagnostics, checked.program.program().sources, options);
  if (diagnostics.has_errors()) {
    return std::nullopt;
  }
  return checked;
}

std::string translate_program(const typecheck::TypedProgram& program, const Options& options) {
  const Progress progress("Translating");
  return codegen::translate(program, codegen_options(options));
}

std::string emit_program(const typecheck::TypedProgram& program, const Options& options) {
  switch (options.emit) {
    case Emit::Automata:
      return typecheck::print_automata(program, program.program().entry_points);
    case Emit::Linked:
      return frontend::print_program(program.program());
    case Emit::Trees:
      return codegen::print_trees(program, codegen_options(options));
    case Emit::Ir:
      return codegen::print_ir(program, codegen_options(options));
    case Emit::Identities:
      return typecheck::print_identities(program);
    case Emit::Cpp:
    case Emit::Module:
      break;
  }
  return laid_out(translate_program(program, options), options);
}

std::string emit_header(const typecheck::TypedProgram& program, const Options& options) {
  return laid_out(codegen::translate_header(program, codegen_options(options)), options);
}

}  // namespace glp2cpp::driver
