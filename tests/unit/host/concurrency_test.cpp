// Engines among fibers and threads.
#include <algorithm>
#include <atomic>
#include <thread>

#include "tests/unit/host/support.hpp"

namespace glp::test {
namespace {

TEST(Fibers, AnEngineRunsWhileTheHostSleeps) {
  Engine engine;
  Int value = 0;
  call(engine, subject::after, 2).then([&](Int got) { value = got; });
  for (const auto end = Clock::now() + kPatience; value == 0 && Clock::now() < end;) {
    sleep_for(1ms);
  }
  EXPECT_EQ(value, 2);
}

TEST(Fibers, AnEndlessEngineSharesItsThread) {
  Engine endless;
  subject::spin(endless, 0);
  Engine source;
  Engine sink;
  std::pair ends = sink.variable<Int>();
  call(source, subject::after, 1).then([&](Int one) { ends.first.set(one); });
  EXPECT_EQ(call(sink, subject::double_, std::move(ends.second)).get(), 2);
  EXPECT_GT(endless.statistics().reductions, 0U);
}

TEST(Fibers, EachOfManyWaitsForItsOwnValue) {
  Engine engine;
  std::vector<Writer<Int>> writers;
  std::vector<Int> results(200);
  std::vector<Fiber> fibers;
  for (Int& result : results) {
    std::pair ends = engine.variable<Int>();
    writers.push_back(std::move(ends.first));
    fibers.emplace_back([&, input = std::move(ends.second)]() mutable {
      result = call(engine, subject::double_, std::move(input)).get() / 2;
    });
  }
  for (std::size_t index = writers.size(); index-- > 0;) {
    yield();
    writers[index].set(index);
  }
  fibers.clear();
  EXPECT_EQ(results, first_integers(200));
}

TEST(Fibers, AWaiterHearsOfADroppedWriterAndOfTheEnginesEnd) {
  auto engine = std::make_unique<Engine>();
  std::pair first = engine->variable<Int>();
  std::pair second = engine->variable<Int>();
  Fiber early([&] { first.second.get(); });
  Fiber late([&] { second.second.get(); });
  sleep_for(2ms);
  first.first = {};
  EXPECT_FAULT(Dropped, early.join());
  engine.reset();
  EXPECT_FAULT(Cancelled, late.join());
}

TEST(Fibers, EachKeepsItsOwnExceptionWhileItWaits) {
  const auto rethrow_later = [](int number) {
    try {
      throw number;
    } catch (int) {
      yield();
      throw;
    }
  };
  std::vector<Fiber> fibers;
  fibers.emplace_back([&] { rethrow_later(0); });
  fibers.emplace_back([&] { rethrow_later(1); });
  for (int number = 0; number < 2; ++number) {
    try {
      fibers[number].join();
      ADD_FAILURE();
    } catch (const int thrown) {
      EXPECT_EQ(thrown, number);
    }
  }
}

TEST(Threads, ClientsShareAnEngineWhoseOwnThreadIsBlocked) {
  Engine engine({.nursery = 4096});
  std::vector<Int> totals(4);
  std::vector<std::thread> threads;
  threads.reserve(totals.size());
  for (Int& total : totals) {
    threads.emplace_back([&] {
      StreamWriter<subject::Request> requests = start_counter(engine);
      for (int round = 0; round < 2000; ++round) {
        requests.send(subject::Add{1});
        total += ask_total(engine, requests).get();
      }
      requests.close();
    });
  }
  std::ranges::for_each(threads, &std::thread::join);
  EXPECT_EQ(totals, std::vector<Int>(4, 2000 * 2001 / 2));
  EXPECT_EQ(engine.run().outcome, Outcome::Succeeded);
}

TEST(Threads, OneSendsWhileAnotherReceives) {
  Engine engine;
  std::pair ends = engine.channel<Stream<std::string>, Stream<std::string>>(7);
  subject::echo(engine, std::move(ends.second));
  std::thread sender([out = std::move(ends.first.out)]() mutable {
    for (int item = 0; item < 3000; ++item) {
      out.send(std::to_string(item));
    }
    out.close();
  });
  int count = 0;
  for (const std::string& item : ends.first.in) {
    EXPECT_EQ(item, std::to_string(count++));
  }
  sender.join();
  EXPECT_EQ(count, 3000);
}

TEST(Threads, CallbacksStayOnTheEnginesThread) {
  Engine engine;
  std::pair ends = engine.stream<Int>();
  std::vector<std::thread::id> threads;
  ends.second.for_each([&](Int) { threads.push_back(std::this_thread::get_id()); });
  std::thread worker([&] {
    for (Int item = 0; item < 50; ++item) {
      ends.first.send(call(engine, subject::double_, item).get());
    }
    ends.first.close();
  });
  EXPECT_EQ(engine.join().outcome, Outcome::Succeeded);
  worker.join();
  EXPECT_EQ(threads, std::vector(50, std::this_thread::get_id()));
}

TEST(Threads, JoiningEndsWhenAnotherThreadDropsTheLastWriter) {
  Engine engine({.wake = [] {}});
  std::thread worker([requests = start_counter(engine)]() mutable {
    std::this_thread::sleep_for(2ms);
    requests = {};
  });
  EXPECT_EQ(engine.join().outcome, Outcome::Deadlocked);
  worker.join();
}

TEST(Threads, AnEngineOutlivesTheThreadThatMadeIt) {
  std::optional<Engine> engine;
  Reader<Int> result;
  std::thread([&] {
    result = call(engine.emplace(), subject::after, 2);
    yield();
  }).join();
  EXPECT_EQ(result.get(), 2);
}

TEST(Threads, AnotherThreadMayDestroyAnEngine) {
  auto engine = std::make_unique<Engine>();
  subject::spin(*engine, 0);
  Reader<Int> result = call(*engine, subject::after, 1'000'000);
  std::thread destroyer([&] { engine.reset(); });
  EXPECT_FAULT(Cancelled, result.get());
  destroyer.join();
}

}  // namespace
}  // namespace glp::test
