// Streams, channels and back-pressure.
#include <ranges>
#include <set>

#include "tests/unit/host/support.hpp"

namespace glp::test {
namespace {

Stream<Int> integers_below(Engine& engine, Int end) {
  auto [output, items] = engine.stream<Int>();
  subject::range(engine, 0, end, std::move(output));
  return std::move(items);
}

TEST(Stream, ConvertsToAndFromContainers) {
  static_assert(std::ranges::input_range<Stream<Int>>);
  Engine engine({.nursery = 1024});
  EXPECT_EQ(integers_below(engine, 5000).to_vector(), first_integers(5000));
  EXPECT_EQ(engine.stream_of<Int>({3, 1, 3}).to<std::set<Int>>(), (std::set<Int>{1, 3}));
  EXPECT_EQ(call(engine, subject::sum, engine.stream_of<Int>(first_integers(5000)), 0).get(),
            5000 * 4999 / 2);
  EXPECT_EQ(engine.stream_of<Int>(std::set{2, 0, 1}).to_vector(), first_integers(3));
}

TEST(Stream, AWholeListArrivesOverManySlices) {
  Engine engine;
  EXPECT_EQ(integers_below(engine, 200'000).whole().get(), first_integers(200'000));
}

TEST(Stream, ItsEndCanBeReadTwice) {
  Engine engine;
  Stream<Int> items = engine.stream_of<Int>({7});
  EXPECT_EQ(items.next(), 7);
  EXPECT_EQ(items.next(), std::nullopt);
  EXPECT_EQ(items.next(), std::nullopt);
}

TEST(Stream, OneCutShortDoesNotLookComplete) {
  Engine engine;
  std::pair ends = engine.stream<Int>();
  ends.first.send(1);
  ends.first = {};
  EXPECT_EQ(ends.second.next(), 1);
  EXPECT_FAULT(Dropped, ends.second.next());
}

TEST(Stream, AnotherCanBeItsRest) {
  Engine engine;
  auto [writer, items] = engine.stream<Int>();
  writer.send(9);
  writer.forward(integers_below(engine, 2));
  EXPECT_EQ(items.to_vector(), (std::vector<Int>{9, 0, 1}));
}

TEST(Stream, ItsItemsCanBeWriters) {
  Engine engine;
  auto [holes, input] = engine.stream<Writer<Int>>();
  subject::supply(engine, 10, std::move(input));
  for (Int expected = 10; expected < 13; ++expected) {
    auto [hole, item] = engine.variable<Int>();
    holes.send(std::move(hole));
    EXPECT_EQ(item.get(), expected);
  }
}

TEST(Stream, WhatIsSentBeforeTheProgramIsKnownStillMatches) {
  for (const std::size_t nursery : {0, 512}) {
    Engine engine({.nursery = nursery});
    Stream<std::string> words =
        engine.stream_of<std::string>(std::vector<std::string>(100, "hello"));
    auto [requests, input] = engine.stream<subject::Request>();
    requests.send(subject::Add{4});
    auto [output, verdicts] = engine.stream<Int>();
    subject::greet(engine, std::move(words), std::move(output));
    subject::counter(engine, std::move(input));
    EXPECT_EQ(verdicts.to_vector(), std::vector<Int>(100, 1));
    EXPECT_EQ(ask_total(engine, requests).get(), 4);
  }
}

TEST(Stream, CallbacksGetEveryItemAndThenTheEnd) {
  Engine engine;
  std::vector<Int> items;
  bool has_ended = false;
  const auto on_item = [&](Int item) {
    items.push_back(item);
    if (item == 3) {
      throw std::logic_error("three");
    }
  };
  integers_below(engine, 10'000).for_each(on_item, [&] { has_ended = true; });
  EXPECT_EQ(faults_in(engine.run()), std::vector{Fault::Callback});
  EXPECT_EQ(items, first_integers(10'000));
  EXPECT_TRUE(has_ended);
}

TEST(Channel, CarriesItemsBothWays) {
  Engine engine;
  auto [ours, theirs] = engine.channel<Stream<std::string>, Stream<std::string>>();
  subject::echo(engine, std::move(theirs));
  const std::string text("a\0\xff", 3);
  ours.send(text);
  EXPECT_EQ(ours.receive(), text);
  ours.close();
  EXPECT_EQ(ours.receive(), std::nullopt);
}

TEST(BackPressure, ASenderWaitsForAConsumerThatHasNotStarted) {
  Engine engine;
  auto [start, started] = engine.variable<Int>();
  auto [items, input] = engine.stream<Int>(3);
  Reader<Int> total = call(engine, subject::sum_after, std::move(started), std::move(input));
  items.send_all({1, 1, 1});
  EXPECT_FALSE(items.try_send(1));
  EXPECT_FALSE(items.wait_for_room(3ms));
  bool has_room = false;
  items.when_room([&] { has_room = true; });
  engine.run();
  EXPECT_FALSE(has_room);

  start.set(0);
  items.send_all(std::vector<Int>(1000, 1));
  items.close();
  EXPECT_EQ(total.get(), 1003);
  EXPECT_TRUE(has_room);
}

TEST(BackPressure, AFiberNeverGetsFarAheadOfItsReader) {
  Engine engine;
  std::pair ends = engine.stream<Int>(8);
  Int sent = 0;
  Fiber producer([&] {
    for (; sent < 500; ++sent) {
      ends.first.send(sent);
    }
    ends.first.close();
  });
  Int received = 0;
  for (const Int item : ends.second) {
    ASSERT_EQ(item, received++);
    ASSERT_LE(sent - received, 8);
    yield();
  }
  EXPECT_EQ(received, 500);
}

TEST(BackPressure, AConsumerThatAlwaysLagsALittleHoldsNobodyUp) {
  Engine engine;
  auto [lefts, left_input] = engine.stream<Int>(16);
  auto [rights, right_input] = engine.stream<Int>(16);
  auto [output, sums] = engine.stream<Int>();
  subject::zip(engine, std::move(left_input), std::move(right_input), std::move(output));
  lefts.send_all({1, 1, 1});
  for (Int round = 0; round < 100; ++round) {
    ASSERT_TRUE(lefts.wait_for_room(kPatience));
    lefts.send(1);
    rights.send(round);
    ASSERT_EQ(sums.next(), round + 1);
  }
}

TEST(BackPressure, AStreamThatNobodyReadsHoldsNobodyUp) {
  Engine engine({.max_heap = 1 << 20});
  auto [items, input] = engine.stream<Int>(4);
  subject::discard(engine, std::move(input));
  items.send_all(first_integers(200'000));
  EXPECT_EQ(engine.run().outcome, Outcome::Succeeded);
}

TEST(BackPressure, AFastHostStaysWithinASmallHeap) {
  Engine engine({.max_heap = 256 << 10});
  auto [items, input] = engine.stream<Int>();
  Reader<Int> total = call(engine, subject::sum, std::move(input), 0);
  items.send_all(first_integers(200'000));
  items.close();
  EXPECT_EQ(total.get(), Int{200'000} * 199'999 / 2);
}

TEST(BackPressure, AnEndlessProducerDoesNotOutrunACallback) {
  Engine engine({.max_heap = 2 << 20, .wake = [] {}});
  auto [output, ones] = engine.variable<EndlessStream<Int>>();
  subject::bursts(engine, std::move(output));
  Int count = 0;
  ones.for_each([&](Int one) { count += one; });
  while (count < 200'000 && engine.step()) {
  }
  EXPECT_EQ(engine.report().outcome, Outcome::Running);
}

TEST(BackPressure, AnEndlessChainOfCallbacksStarvesNoGoal) {
  Engine engine({.wake = [] {}});
  std::function<void(Int)> again = [&](Int /*value*/) {
    std::pair ends = engine.variable<Int>();
    ends.first.set(0);
    ends.second.then(again);
  };
  again(0);
  const Reader<Int> result = call(engine, subject::double_, 1);
  for (int steps = 0; steps < 1000; ++steps) {
    engine.step();
  }
  EXPECT_TRUE(result.ready());
}

EndlessStream<Int> even_numbers(Engine& engine) {
  auto [first, naturals] = engine.variable<EndlessStream<Int>>();
  auto [second, evens] = engine.variable<EndlessStream<Int>>();
  subject::naturals(engine, 0, std::move(first));
  subject::doubles(engine, std::move(naturals), std::move(second));
  return std::move(evens);
}

// Says whether the engine came to rest.
bool step_until_idle(Engine& engine) {
  for (int steps = 0; steps < 1000; ++steps) {
    if (engine.step().value_or(Clock::time_point::max()) > Clock::now() + 1min) {
      return true;
    }
  }
  return false;
}

TEST(BackPressure, AnEndlessProducerKeepsPaceWithAHostThatSteps) {
  Engine engine({.max_heap = 1 << 20, .wake = [] {}});
  EndlessStream<Int> evens = even_numbers(engine);
  for (Int expected = 0; expected < 100'000; expected += 2) {
    ASSERT_TRUE(step_until_idle(engine));
    ASSERT_TRUE(evens.ready());
    ASSERT_EQ(evens.next(), expected);
  }
  EXPECT_EQ(engine.report().outcome, Outcome::Waiting);
}

TEST(BackPressure, AnEndlessProducerWaitsWhileTheHostAwaitsOtherThings) {
  Engine engine({.max_heap = 1 << 20});
  EndlessStream<Int> evens = even_numbers(engine);
  StreamWriter<subject::Request> requests = start_counter(engine);
  EXPECT_EQ(call(engine, subject::after, 50).get(), 50);
  for (int round = 0; round < 1000; ++round) {
    ASSERT_EQ(ask_total(engine, requests).get(), 0);
  }
  EXPECT_EQ(evens.next(), 0);
}

TEST(BackPressure, AFullStreamHoldsUpNothingThatTheHostMayWant) {
  static constexpr Int kMany = 20'000;
  const std::vector<std::function<bool(Engine&, Stream<Int>&)>> wishes{
      [](Engine& engine, Stream<Int>& /*full*/) {
        return call(engine, subject::at_last).wait_for(kPatience);
      },
      [](Engine& engine, Stream<Int>& /*full*/) {
        auto [output, items] = engine.stream<Int>();
        return call(engine, subject::range_then, 0, kMany, std::move(output)).wait_for(kPatience);
      },
      [](Engine& engine, Stream<Int>& /*full*/) {
        auto [output, list] = engine.variable<std::vector<Int>>();
        subject::list_below(engine, kMany, std::move(output));
        return step_until_idle(engine) && list.ready();
      },
      [](Engine& engine, Stream<Int>& full) {
        return call(engine, subject::sum, std::move(full), 0).wait_for(kPatience);
      },
      [](Engine& /*engine*/, Stream<Int>& full) { return full.whole().wait_for(kPatience); },
      [](Engine& engine, Stream<Int>& /*full*/) {
        return engine.run().outcome == Outcome::Succeeded;
      }};
  for (const auto& is_granted : wishes) {
    Engine engine({.wake = [] {}});
    Stream<Int> full = integers_below(engine, kMany);
    ASSERT_TRUE(step_until_idle(engine));
    ASSERT_EQ(engine.report().outcome, Outcome::Waiting);
    EXPECT_TRUE(is_granted(engine, full)) << &is_granted - wishes.data();
  }
}

TEST(BackPressure, AHostMaySendEverythingBeforeItReads) {
  Engine engine;
  auto [rights, right_input] = engine.stream<Int>();
  auto [output, sums] = engine.stream<Int>();
  subject::zip(engine, integers_below(engine, 20'000), std::move(right_input), std::move(output));
  for (int round = 0; round < 20'000; ++round) {
    ASSERT_TRUE(rights.wait_for_room(kPatience));
    rights.send(0);
  }
  EXPECT_EQ(sums.to_vector(), first_integers(20'000));
}

TEST(BackPressure, AnEndlessProducerRestsWhileTheHostIsSlow) {
  Engine engine({.max_heap = 1 << 20});
  auto [output, naturals] = engine.variable<EndlessStream<Int>>();
  subject::naturals(engine, 0, std::move(output));
  for (Int expected = 0; expected < 100'000; ++expected) {
    ASSERT_EQ(naturals.next(), expected);
    for (int turn = 0; expected % 10'000 == 0 && turn < 100; ++turn) {
      yield();
    }
  }
}

}  // namespace
}  // namespace glp::test
