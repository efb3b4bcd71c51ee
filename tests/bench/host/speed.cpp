// The cost of talking to an engine, beside Boost.Fiber's channel and std::thread.
//
// Each iteration times a batch of ours and then one of the peer's. The counters are the median
// nanoseconds for one operation of each, their ratio, and the most that the ratio should be.
#include <algorithm>
#include <boost/fiber/buffered_channel.hpp>
#include <boost/fiber/fiber.hpp>
#include <thread>

#include "tests/bench/host/support.hpp"

namespace bench {
namespace {

using Channel = boost::fibers::buffered_channel<Int>;
using Batch = void (*)(Int count);

double wall_seconds() {
  return std::chrono::duration<double>(glp::Clock::now().time_since_epoch()).count();
}

struct Contest {
  Batch ours;
  Batch peer;
  Int count;
  double target;
  double (*clock)() = cpu_seconds;
};

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

void compare(benchmark::State& state, const Contest& contest) {
  const auto nanoseconds = [&contest](Batch batch) {
    const double start = contest.clock();
    batch(contest.count);
    return (contest.clock() - start) * 1e9 / static_cast<double>(contest.count);
  };
  // An engine's lock is cheaper in a process that has never had a second thread.
  std::thread([] {}).join();
  std::vector<double> ours;
  std::vector<double> peer;
  while (state.KeepRunning()) {
    ours.push_back(nanoseconds(contest.ours));
    peer.push_back(nanoseconds(contest.peer));
  }
  state.counters["ours_ns"] = median(ours);
  state.counters["peer_ns"] = median(peer);
  state.counters["ratio"] = median(ours) / median(peer);
  state.counters["target"] = contest.target;
}

// Round trips.

void engine_round_trips(Int count) {
  Counter counter;
  for (Int sent = 1; sent <= count; ++sent) {
    check(counter.add(1), sent);
  }
}

void fiber_round_trips(Int count) {
  Channel requests(2);
  Channel replies(2);
  boost::fibers::fiber server([&] {
    Int total = 0;
    for (const Int amount : requests) {
      replies.push(total += amount);
    }
  });
  for (Int sent = 1; sent <= count; ++sent) {
    requests.push(1);
    check(replies.value_pop(), sent);
  }
  requests.close();
  server.join();
}

// Streams.

void items_to_engine(Int count) {
  glp::Engine engine;
  auto [items, input] = engine.stream<Int>();
  auto [output, total] = engine.variable<Int>();
  program::sum(engine, std::move(input), 0, std::move(output));
  for (Int item = 0; item < count; ++item) {
    items.send(item);
  }
  items.close();
  check(total.get(), count * (count - 1) / 2);
}

void items_from_engine(Int count) {
  glp::Engine engine;
  auto [output, items] = engine.stream<Int>();
  program::range(engine, 0, count, std::move(output));
  Int total = 0;
  for (const Int item : items) {
    total += item;
  }
  check(total, count * (count - 1) / 2);
}

void items_between_fibers(Int count) {
  Channel items(glp::kDefaultCapacity);
  boost::fibers::fiber producer([&] {
    for (Int item = 0; item < count; ++item) {
      items.push(item);
    }
    items.close();
  });
  Int total = 0;
  for (const Int item : items) {
    total += item;
  }
  producer.join();
  check(total, count * (count - 1) / 2);
}

// Engines. Each serves a request, so that nothing of its making is put off.

void engines(Int count) {
  for (Int made = 0; made < count; ++made) {
    check(Counter().add(made), made);
  }
}

void threads(Int count) {
  for (Int made = 0; made < count; ++made) {
    std::thread([] {}).join();
  }
}

void eight_threads_of_engines(benchmark::State& state) {
  constexpr int kThreads = 8;
  constexpr Int kEngines = 1000;
  while (state.KeepRunning()) {
    std::vector<std::jthread> workers;
    workers.reserve(kThreads);
    for (int index = 0; index < kThreads; ++index) {
      workers.emplace_back(engines, kEngines);
    }
  }
}

constexpr int kRounds = 15;

BENCHMARK_CAPTURE(compare, round_trip, Contest{engine_round_trips, fiber_round_trips, 500'000, 2})
    ->Iterations(kRounds)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(compare, item_to_engine,
                  Contest{items_to_engine, items_between_fibers, 2'000'000, 1})
    ->Iterations(kRounds)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(compare, item_from_engine,
                  Contest{items_from_engine, items_between_fibers, 2'000'000, 1})
    ->Iterations(kRounds)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(compare, engine_or_thread, Contest{engines, threads, 500, 1, wall_seconds})
    ->Iterations(kRounds)
    ->Unit(benchmark::kMillisecond);
BENCHMARK(eight_threads_of_engines)->Iterations(3)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace bench
