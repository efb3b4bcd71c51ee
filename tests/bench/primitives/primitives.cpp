// The runtime's primitives, called as generated code calls them. Those that allocate pay their
// share of collection too.
#include <benchmark/benchmark.h>

#include <array>

#include "rt/core/machine.hpp"
#include "rt/core/print.hpp"

namespace glp::detail {
namespace {

// Operations between two chances to collect.
constexpr Int kBatch = 1000;

constexpr Program kNoProgram;

class Silent final : public Observer {
  void printed(std::string_view /*line*/) override {}
};

void do_nothing(Core& /*core*/, Term* /*arguments*/) {}

constexpr Procedure kIdle{.name = "idle", .arity = 2, .resume = do_nothing};

void run_all(Machine& machine) {
  while (machine.step() == Progress::Busy) {
  }
}

Term numbers(Machine& machine, Int count) {
  Term list = kNil;
  for (; count > 0; --count) {
    list = machine.list(small(count), list);
  }
  return list;
}

// Times `batch`, which deals with `items` items each time.
template <typename Batch>
void measure(benchmark::State& state, const char* item, Int items, Batch batch) {
  Silent observer;
  Machine machine(kNoProgram, observer);
  for ([[maybe_unused]] auto iteration : state) {
    batch(machine);
    run_all(machine);
  }
  if (machine.statistics().failures > 0 || machine.waiting_count() > 0) {
    state.SkipWithError("a goal failed, or still waits");
  }
  state.SetItemsProcessed(state.iterations() * items);
  state.SetLabel(item);
}

template <typename Operation>
void measure_each(benchmark::State& state, const char* item, Operation operation) {
  measure(state, item, kBatch, [&operation](Machine& machine) {
    for (Int index = 0; index < kBatch; ++index) {
      operation(machine, index);
    }
  });
}

void build_list(benchmark::State& state) {
  measure(state, "a cell that dies young", kBatch,
          [](Machine& machine) { benchmark::DoNotOptimize(numbers(machine, kBatch)); });
}

void box_real(benchmark::State& state) {
  measure_each(state, "a real", [](Machine& machine, Int index) {
    benchmark::DoNotOptimize(machine.real(static_cast<double>(index)));
  });
}

void assign_variable(benchmark::State& state) {
  measure_each(state, "a new variable, assigned and read", [](Machine& machine, Int index) {
    const Term writer = machine.new_writer();
    machine.bind(writer, small(index));
    benchmark::DoNotOptimize(machine.deref(reader_of(writer)));
  });
}

void queue_goal(benchmark::State& state) {
  measure_each(state, "a goal, queued and run", [](Machine& machine, Int index) {
    machine.enqueue(machine.goal(kIdle, small(index), kNil));
  });
}

void wait_on_one(benchmark::State& state) {
  measure_each(state, "a goal, suspended, woken and run", [](Machine& machine, Int index) {
    const Term writer = machine.new_writer();
    machine.postpone(machine.goal(kIdle, reader_of(writer), kNil), reader_of(writer));
    machine.bind(writer, small(index));
  });
}

void wait_on_two(benchmark::State& state) {
  measure_each(state, "the same, on two readers", [](Machine& machine, Int index) {
    const Term first = machine.new_writer();
    const Term second = machine.new_writer();
    machine.also_wait_on(reader_of(first));
    machine.postpone(machine.goal(kIdle, reader_of(first), reader_of(second)), reader_of(second));
    machine.bind(first, small(index));
  });
}

void follow_table(benchmark::State& state) {
  measure_each(
      state, "a goal `integer(N)`, run by the whole matching table",
      [](Machine& machine, Int index) { machine.enqueue_guard(Guard::Integer, small(index)); });
}

void prove_ground(benchmark::State& state) {
  measure(state, "a cell, built and marked as ground", kBatch, [](Machine& machine) {
    benchmark::DoNotOptimize(machine.share(numbers(machine, kBatch)));
  });
}

void compare_terms(benchmark::State& state) {
  measure(state, "two cells, built and compared by `=?=`", kBatch, [](Machine& machine) {
    benchmark::DoNotOptimize(machine.identical(numbers(machine, kBatch), numbers(machine, kBatch)));
  });
}

void print_list(benchmark::State& state) {
  measure(state, "an integer of a list, built and printed", kBatch, [](Machine& machine) {
    benchmark::DoNotOptimize(Printer(machine, PrintStyle::Answer).print(numbers(machine, kBatch)));
  });
}

void collect_heap(benchmark::State& state) {
  constexpr Int kCells = 1'000'000;
  Silent observer;
  Machine machine(kNoProgram, observer);
  machine.add_root(numbers(machine, kCells));
  for ([[maybe_unused]] auto iteration : state) {
    machine.collect();
  }
  state.SetItemsProcessed(state.iterations() * kCells);
  state.SetLabel("a live cell of a million, copied");
}

void start_machine(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state) {
    Silent observer;
    Machine machine(kNoProgram, observer);
    machine.post(kIdle, std::array{kNil, kNil});
    run_all(machine);
  }
  state.SetLabel("a machine that runs one goal");
}

BENCHMARK(build_list);
BENCHMARK(box_real);
BENCHMARK(assign_variable);
BENCHMARK(queue_goal);
BENCHMARK(wait_on_one);
BENCHMARK(wait_on_two);
BENCHMARK(follow_table);
BENCHMARK(prove_ground);
BENCHMARK(compare_terms);
BENCHMARK(print_list);
BENCHMARK(collect_heap);
BENCHMARK(start_machine);

}  // namespace
}  // namespace glp::detail
