// What the tests of engines share.
#pragma once

#include <gtest/gtest.h>

#include <numeric>

#include "host_test_subject.hpp"

namespace glp::test {

using Int = std::int64_t;
using namespace std::chrono_literals;

// Long enough for any machine, and short enough for a test that is stuck to say so.
inline constexpr auto kPatience = 120s;

template <typename Action>
std::optional<Fault> fault_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.fault();
  }
  return std::nullopt;
}

inline std::vector<Fault> faults_in(const Report& report) {
  std::vector<Fault> faults;
  for (const Error& error : report.errors) {
    faults.push_back(error.fault());
  }
  return faults;
}

inline std::vector<Int> first_integers(std::size_t count) {
  std::vector<Int> integers(count);
  std::iota(integers.begin(), integers.end(), 0);
  return integers;
}

inline StreamWriter<subject::Request> start_counter(Engine& engine) {
  auto [requests, input] = engine.stream<subject::Request>();
  subject::counter(engine, std::move(input));
  return std::move(requests);
}

inline Reader<Int> ask_total(Engine& engine, StreamWriter<subject::Request>& requests) {
  auto [reply, total] = engine.variable<Int>();
  requests.send(subject::Read{std::move(reply)});
  return std::move(total);
}

// Starts a goal whose last argument is an integer output.
template <typename Entry, typename... Inputs>
Reader<Int> call(Engine& engine, Entry entry, Inputs... inputs) {
  auto [writer, reader] = engine.variable<Int>();
  entry(engine, std::move(inputs)..., std::move(writer));
  return std::move(reader);
}

}  // namespace glp::test

#define EXPECT_FAULT(fault, statement) \
  EXPECT_EQ(::glp::test::fault_of([&] { statement; }), ::glp::Fault::fault)
