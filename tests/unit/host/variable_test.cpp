// Readers and writers: the ways to wait, and the ways to misuse them.
#include "tests/unit/host/support.hpp"

namespace glp::test {
namespace {

TEST(Variable, ARequestGetsItsReply) {
  Engine engine;
  auto [requests, input] = engine.stream<subject::Request>();
  subject::counter(engine, std::move(input));
  requests.send(subject::Add{5});
  auto [reply, total] = engine.variable<std::int64_t>();
  requests.send(subject::Read{std::move(reply)});
  EXPECT_EQ(std::move(total).get(), 5);
}

TEST(Variable, AnInputIsAValueOrAReader) {
  Engine engine;
  auto [writer, reader] = engine.variable<Int>();
  Reader<Int> late =
      call(engine, subject::double_, call(engine, subject::double_, std::move(reader)));
  EXPECT_EQ(call(engine, subject::double_, 21).get(), 42);
  writer.set(Int{1} << 60);
  EXPECT_EQ(late.get(), Int{1} << 62);
}

TEST(Variable, TheHostAnswersTheProgram) {
  Engine engine;
  auto [output, requests] = engine.stream<subject::Request>();
  Reader<Int> result = call(engine, subject::client, std::move(output));
  Int total = 0;
  for (subject::Request& request : requests) {
    if (const auto* const add = request.get_if<subject::Add>()) {
      total += add->arg1;
    } else {
      std::get<subject::Request::Read>(request).arg1.set(total);
    }
  }
  EXPECT_EQ(result.get(), 20);
}

TEST(Variable, AWriterForwardsAReader) {
  Engine engine;
  auto [writer, reader] = engine.variable<Int>();
  writer.forward(call(engine, subject::after, 1));
  EXPECT_EQ(reader.get(), 1);
}

TEST(Variable, PollingRunsNothing) {
  Engine engine;
  Reader<Int> result = call(engine, subject::double_, 4);
  EXPECT_FALSE(result.ready());
  EXPECT_EQ(result.try_get(), std::nullopt);
  engine.step();
  EXPECT_TRUE(result.ready());
  EXPECT_EQ(result.try_get(), 8);
}

TEST(Variable, AReaderOutlastsATimeOut) {
  Engine engine;
  auto [writer, reader] = engine.variable<Int>();
  Reader<Int> result = call(engine, subject::double_, std::move(reader));
  const Clock::time_point start = Clock::now();
  EXPECT_EQ(result.get_for(5ms), std::nullopt);
  EXPECT_GE(Clock::now() - start, 5ms);
  writer.set(3);
  EXPECT_EQ(result.get_for(0ms), 6);
  EXPECT_EQ(call(engine, subject::after, 2).get_for(std::chrono::hours::max()), 2);
}

TEST(Variable, ATimeOutEndsTheWaitForABusyEngine) {
  Engine engine;
  subject::spin(engine, 0);
  EXPECT_FALSE(call(engine, subject::after, 1'000'000).wait_for(2ms));
  EXPECT_EQ(call(engine, subject::after, 1).get(), 1);
}

TEST(Variable, AReaderThatWasPolledCanStillBeSent) {
  Engine engine;
  auto [writer, reader] = engine.variable<Int>();
  EXPECT_FALSE(reader.ready());
  Reader<Int> result = call(engine, subject::double_, std::move(reader));
  writer.set(8);
  EXPECT_EQ(result.get(), 16);
}

TEST(Variable, ACallbackGetsTheValueOrTheError) {
  Engine engine;
  Int value = 0;
  std::optional<Fault> fault;
  call(engine, subject::after, 1).then([&, unique = std::make_unique<Int>(10)](Int got) {
    value = got + *unique;
  });
  call(engine, subject::only_zero, 1)
      .then([](Int) { FAIL(); }, [&](const Error& error) { fault = error.fault(); });
  EXPECT_EQ(faults_in(engine.run()), std::vector{Fault::Failure});
  EXPECT_EQ(value, 11);
  EXPECT_EQ(fault, Fault::Dropped);
}

TEST(Variable, AnErrorWithoutACallbackIsReported) {
  Engine engine;
  engine.variable<Int>().second.then([](Int) { FAIL(); });
  EXPECT_EQ(faults_in(engine.run()), std::vector{Fault::Dropped});
}

// NOLINTBEGIN(bugprone-use-after-move)
TEST(Variable, ASpentHandleIsAnError) {
  Engine engine;
  std::pair ends = engine.variable<Int>();
  ends.first.set(1);
  EXPECT_FALSE(ends.first.valid());
  EXPECT_FAULT(Spent, ends.first.set(2));
  EXPECT_EQ(ends.second.get(), 1);
  EXPECT_FAULT(Spent, ends.second.get());
  EXPECT_FAULT(Spent, ends.second.then([](Int) {}));
  EXPECT_FAULT(Spent, static_cast<void>(ends.second.ready()));

  StreamWriter<subject::Request> requests = start_counter(engine);
  EXPECT_FAULT(Spent, requests.send(subject::Read{std::move(ends.first)}));
  EXPECT_EQ(ask_total(engine, requests).get(), 0);
  requests.close();
  EXPECT_FAULT(Spent, requests.send(subject::Add{1}));
  EXPECT_FAULT(Spent, requests.close());

  const Engine taken = std::move(engine);
  EXPECT_FAULT(Spent, engine.run());
}
// NOLINTEND(bugprone-use-after-move)

TEST(Variable, AHandleOfAnotherEngineIsRefused) {
  Engine engine;
  Engine other;
  StreamWriter<subject::Request> requests = start_counter(engine);
  EXPECT_FAULT(WrongEngine, ask_total(other, requests));
  EXPECT_EQ(ask_total(engine, requests).get(), 0);
}

TEST(Variable, ADroppedWriterIsNoticedThroughGoals) {
  Engine engine;
  Reader<Int> direct = engine.variable<Int>().second;
  EXPECT_FAULT(Dropped, direct.get());
  Reader<Int> behind = call(engine, subject::double_, engine.variable<Int>().second);
  EXPECT_FAULT(Dropped, behind.get());
}

TEST(Variable, AWriterThatTheProgramDropsIsNoticed) {
  Engine engine;
  subject::spin(engine, 0);
  StreamWriter<subject::Request> requests = start_counter(engine);
  std::pair ends = engine.variable<Int>();
  requests.send(subject::Ignore{std::move(ends.first)});
  EXPECT_FAULT(Dropped, ends.second.get());
  EXPECT_EQ(ask_total(engine, requests).get(), 0);
}

TEST(Variable, AValueThatALiveServerWillNeverHaveIsNoticed) {
  Engine engine;
  StreamWriter<subject::Request> requests = start_counter(engine);
  requests.send(subject::Divide{0});
  EXPECT_FAULT(Dropped, ask_total(engine, requests).get());
}

TEST(Variable, HandlesOutliveTheirEngine) {
  auto engine = std::make_unique<Engine>();
  std::pair ends = engine->variable<Int>();
  const auto token = std::make_shared<Int>();
  call(*engine, subject::after, 1'000'000).then([token](Int) { FAIL(); });
  engine.reset();
  EXPECT_EQ(token.use_count(), 1);
  EXPECT_FAULT(Cancelled, ends.first.set(1));
  EXPECT_TRUE(ends.second.ready());
  EXPECT_FAULT(Cancelled, ends.second.get());
}

}  // namespace
}  // namespace glp::test
