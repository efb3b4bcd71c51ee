// What an engine holds, and how long its collector stops it.
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "tests/bench/host/support.hpp"

namespace bench {
namespace {

struct Footprint {
  double mapped_kib = 0;
  double resident_kib = 0;
};

// What the allocator has been given back does not count.
Footprint footprint() {
  malloc_trim(0);
  Footprint pages;
  std::ifstream("/proc/self/statm") >> pages.mapped_kib >> pages.resident_kib;
  const double page_kib = static_cast<double>(sysconf(_SC_PAGESIZE)) / 1024;
  const double free_kib = static_cast<double>(mallinfo2().fordblks) / 1024;
  return {pages.mapped_kib * page_kib - free_kib, pages.resident_kib * page_kib};
}

// Servers that have each answered so many requests, and have then been left alone for a while.
void idle_engine(benchmark::State& state) {
  constexpr std::size_t kEngines = 100;
  while (state.KeepRunning()) {
    const Footprint before = footprint();
    std::vector<Counter> counters(kEngines);
    for (Counter& counter : counters) {
      for (Int sent = 1; sent <= state.range(0); ++sent) {
        check(counter.add(1), sent);
      }
    }
    glp::sleep_for(std::chrono::seconds(2));
    const Footprint after = footprint();
    state.counters["mapped_KiB"] = (after.mapped_kib - before.mapped_kib) / kEngines;
    state.counters["resident_KiB"] = (after.resident_kib - before.resident_kib) / kEngines;
    state.counters["target"] = 256;
  }
}

void ten_million_requests(benchmark::State& state) {
  constexpr Int kMillion = 1'000'000;
  while (state.KeepRunning()) {
    const double before = footprint().resident_kib;
    Counter counter;
    for (Int sent = 1; sent <= 10 * kMillion; ++sent) {
      check(counter.add(1), sent);
      if (sent == kMillion) {
        state.counters["KiB_after_1M"] = footprint().resident_kib - before;
      }
    }
    state.counters["KiB_after_10M"] = footprint().resident_kib - before;
  }
}

// The live data is a queue that turns over all the time, so that all of it is promoted and later
// dies: the hard case for generations. A pause is a short batch in which a collection took place.
void collector_pauses(benchmark::State& state) {
  constexpr Int kBatch = 256;
  constexpr Int kItems = 20'000'000;
  constexpr Int kCellBytes = 16;
  const Int lag = (state.range(0) << 20) / kCellBytes;
  while (state.KeepRunning()) {
    glp::Engine engine({.wake = [] {}});
    auto [items, input] = engine.stream<Int>(glp::kUnbounded);
    auto [output, copies] = engine.stream<Int>();
    program::copy(engine, std::move(input), std::move(output));
    std::vector<double> pauses;
    for (Int first = 0; first < lag + kItems; first += kBatch) {
      const std::size_t collections = engine.statistics().collections;
      const double start = cpu_seconds();
      for (Int item = first; item < first + kBatch; ++item) {
        items.send(item);
      }
      engine.step();
      if (first >= lag && engine.statistics().collections != collections) {
        pauses.push_back((cpu_seconds() - start) * 1e3);
      }
      for (Int item = first - lag; item >= 0 && item < first - lag + kBatch; ++item) {
        check(copies.next().value(), item);
      }
    }
    std::ranges::sort(pauses);
    state.counters["pauses"] = static_cast<double>(pauses.size());
    state.counters["median_ms"] = pauses[pauses.size() / 2];
    state.counters["longest_ms"] = pauses.back();

    const double start = cpu_seconds();
    engine.report();
    state.counters["census_ms"] = (cpu_seconds() - start) * 1e3;
  }
}

BENCHMARK(idle_engine)
    ->ArgName("requests")
    ->Arg(1)
    ->Arg(100'000)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK(ten_million_requests)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(collector_pauses)
    ->ArgName("live_MiB")
    ->Arg(1)
    ->Arg(100)
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace bench
