// What the benchmarks of embedding share.
#pragma once

#include <benchmark/benchmark.h>

#include <ctime>
#include <stdexcept>

#include "host_bench_program.hpp"

namespace bench {

using Int = std::int64_t;

// The calling thread's CPU time, which other processes disturb less than they do the wall clock.
inline double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

inline void check(Int answer, Int expected) {
  if (answer != expected) {
    throw std::logic_error("a benchmark got a wrong answer");
  }
}

// A server that adds up what it is sent, and replies with the sum so far.
class Counter {
 public:
  Counter() {
    auto [requests, input] = engine_.stream<program::Request>();
    program::counter(engine_, std::move(input), 0);
    requests_ = std::move(requests);
  }

  Int add(Int amount) {
    auto [reply, sum] = engine_.variable<Int>();
    requests_.send(program::Add{amount, std::move(reply)});
    return sum.get();
  }

 private:
  glp::Engine engine_;
  glp::StreamWriter<program::Request> requests_;
};

}  // namespace bench
