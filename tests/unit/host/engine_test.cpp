// What an engine reports, and how a host drives it.
#include <thread>

#include "tests/unit/host/support.hpp"

namespace glp::test {
namespace {

bool mentions(const Error& error, std::string_view text) {
  return std::string_view(error.what()).find(text) != std::string_view::npos;
}

void expect_still_works(Engine& engine) {
  EXPECT_EQ(call(engine, subject::double_, 2).get(), 4);
  const Report report = engine.run();
  EXPECT_EQ(report.outcome, Outcome::Succeeded);
  EXPECT_TRUE(report.errors.empty());
}

TEST(Report, AServerWaitsAndThenSucceeds) {
  Engine engine;
  StreamWriter<subject::Request> requests = start_counter(engine);
  EXPECT_EQ(engine.run().outcome, Outcome::Waiting);
  EXPECT_EQ(engine.statistics().waiting_goals, 1U);
  requests.close();
  EXPECT_EQ(engine.run().outcome, Outcome::Succeeded);
}

TEST(Report, AFailureNamesItsGoal) {
  Engine engine;
  Reader<Int> result = call(engine, subject::only_zero, 7);
  try {
    result.get();
    FAIL();
  } catch (const Error& error) {
    EXPECT_TRUE(mentions(error, "only_zero(7, ")) << error.what();
  }
  const Report report = engine.run();
  EXPECT_EQ(report.outcome, Outcome::Failed);
  ASSERT_EQ(faults_in(report), std::vector{Fault::Failure});
  EXPECT_TRUE(mentions(report.errors[0], "subject.glp:"));
  expect_still_works(engine);
}

TEST(Report, ADeadlockIsFoundBehindTheHostsReader) {
  Engine engine;
  Reader<Int> result = call(engine, subject::knot);
  const Report report = engine.run();
  EXPECT_EQ(report.outcome, Outcome::Deadlocked);
  ASSERT_EQ(faults_in(report), std::vector{Fault::Deadlock});
  EXPECT_TRUE(mentions(report.errors[0], "2 goals wait")) << report.errors[0].what();
  EXPECT_FAULT(Dropped, result.get());
  engine.collect();
  expect_still_works(engine);
}

TEST(Report, TheHeapLimitBreaksEveryHandle) {
  Engine engine({.max_heap = 1 << 20});
  StreamWriter<subject::Request> requests = start_counter(engine);
  Reader<Int> slow = call(engine, subject::after, 1'000'000);
  subject::hoard(engine, engine.stream_of<Int>({}));
  EXPECT_FAULT(HeapLimit, slow.get());
  EXPECT_FAULT(HeapLimit, requests.send(subject::Add{1}));
  EXPECT_EQ(engine.report().outcome, Outcome::HeapLimit);
  expect_still_works(engine);
}

TEST(Report, TheHostsOwnDataCountsTowardsTheHeapLimit) {
  Engine engine({.max_heap = 64 << 10});
  EXPECT_FAULT(HeapLimit, engine.variable<std::string>().first.set(std::string(1 << 20, 'x')));
  EXPECT_FAULT(HeapLimit, static_cast<void>(engine.stream_of<Int>(first_integers(100'000))));
  EXPECT_EQ(engine.report().outcome, Outcome::HeapLimit);
  expect_still_works(engine);
}

TEST(Report, AnotherThreadCancelsAnEndlessRun) {
  Engine engine;
  subject::spin(engine, 0);
  EXPECT_EQ(engine.run_for(1ms).outcome, Outcome::Running);
  std::optional<Fault> fault;
  call(engine, subject::after, 1'000'000)
      .then([](Int) {}, [&](const Error& error) { fault = error.fault(); });
  std::thread canceller([&] { engine.cancel(); });
  EXPECT_EQ(engine.run().outcome, Outcome::Cancelled);
  canceller.join();
  EXPECT_EQ(fault, Fault::Cancelled);
  expect_still_works(engine);
}

TEST(Report, AnExceptionInACallbackIsKept) {
  std::vector<Fault> heard;
  Engine engine({.on_error = [&](const Error& error) {
    heard.push_back(error.fault());
    throw 1;
  }});
  call(engine, subject::double_, 1).then([](Int) { throw std::out_of_range("far"); });
  const Report report = engine.run();
  EXPECT_EQ(report.outcome, Outcome::Failed);
  ASSERT_EQ(faults_in(report), (std::vector{Fault::Callback, Fault::Callback}));
  EXPECT_THROW(std::rethrow_exception(report.errors[0].cause()), std::out_of_range);
  EXPECT_EQ(heard, std::vector{Fault::Callback});
  expect_still_works(engine);
}

TEST(Report, ItsListIsBoundedButOnErrorHearsAll) {
  std::size_t heard = 0;
  Engine engine({.on_error = [&](const Error&) { ++heard; }});
  for (int count = 0; count < 100; ++count) {
    call(engine, subject::only_zero, 1);
  }
  EXPECT_EQ(engine.run().errors.size(), Report::kMostErrors);
  EXPECT_EQ(heard, 100U);
}

TEST(Engine, OutputGoesToTheSink) {
  std::vector<std::string> lines;
  Engine engine({.output = [&](std::string_view line) { lines.emplace_back(line); }});
  subject::say(engine, engine.stream_of<std::string>({"one", "Two words"}));
  engine.run();
  EXPECT_EQ(lines, (std::vector<std::string>{"one", "Two words"}));
}

TEST(Engine, ACallbackMayWaitAndMayDestroyTheEngine) {
  auto engine = std::make_unique<Engine>();
  Int value = 0;
  call(*engine, subject::double_, 1).then([&](Int two) {
    value = call(*engine, subject::after, two).get();
    engine.reset();
  });
  EXPECT_EQ(engine->run().outcome, Outcome::Cancelled);
  EXPECT_EQ(value, 2);
}

TEST(Engine, GivesMemoryBack) {
  Engine engine;
  auto [output, items] = engine.stream<Int>();
  subject::range(engine, 0, 100'000, std::move(output));
  engine.run();
  EXPECT_GT(engine.statistics().heap_bytes, 1'000'000U);
  items = {};
  engine.collect();
  EXPECT_LT(engine.statistics().heap_bytes, 1'000U);
}

TEST(EventLoop, LearnsWhenTheEngineNeedsAStep) {
  int wakes = 0;
  Engine engine({.wake = [&] { ++wakes; }});
  EXPECT_EQ(engine.next_step(), std::nullopt);
  StreamWriter<subject::Request> requests = start_counter(engine);
  requests.send(subject::Add{1});
  EXPECT_EQ(wakes, 1);
  EXPECT_EQ(engine.step(), std::nullopt);

  const Clock::time_point start = Clock::now();
  call(engine, subject::after, 3'600'000);
  EXPECT_EQ(wakes, 2);
  const std::optional<Clock::time_point> next = engine.step();
  EXPECT_GE(next, start + 1h);
  EXPECT_LE(next, Clock::now() + 1h);

  subject::spin(engine, 0);
  const std::optional<Clock::time_point> soon = engine.step();
  EXPECT_TRUE(soon && *soon <= Clock::now());
}

TEST(EventLoop, StepsAloneBringValuesAndErrors) {
  Engine engine({.wake = [] {}});
  Int value = 0;
  std::optional<Fault> fault;
  call(engine, subject::after, 2).then([&](Int got) { value = got; });
  call(engine, subject::knot).then([](Int) {}, [&](const Error& error) { fault = error.fault(); });
  while (const std::optional<Clock::time_point> next = engine.step()) {
    std::this_thread::sleep_until(*next);
  }
  EXPECT_EQ(value, 2);
  EXPECT_EQ(fault, Fault::Dropped);
}

}  // namespace
}  // namespace glp::test
