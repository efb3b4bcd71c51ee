// Links from the C++ API.
#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <glp/link.hpp>
#include <thread>

#include "link_agents_library.hpp"

namespace {

namespace protocols = agents::protocols;

using glp::LinkState;

constexpr auto kAsker = glp::peer_of(protocols::answer_1);

std::int64_t twice(glp::Engine& engine, glp::StreamWriter<agents::Request>& requests,
                   std::int64_t number) {
  auto [reply, answer] = engine.variable<std::int64_t>();
  requests.send(agents::Request{number, std::move(reply)});
  return answer.get();
}

glp::Fault fault_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const glp::Error& error) {
    return error.fault();
  }
  return glp::Fault::Failure;
}

TEST(Link, JoinsEnginesOnTwoThreads) {
  auto [near, far] = glp::Wire::make_pair();
  std::jthread server([wire = std::move(far)]() mutable {
    glp::Engine engine;
    auto [requests, link] = glp::connect(engine, protocols::answer_1, std::move(wire));
    agents::answer(engine, std::move(requests));
    EXPECT_EQ(engine.run().outcome, glp::Outcome::Succeeded);
    EXPECT_EQ(link.status().state, LinkState::Finished);
  });
  glp::Engine engine;
  auto [requests, link] = glp::connect(engine, kAsker, std::move(near));
  for (std::int64_t number = 0; number < 200; ++number) {
    ASSERT_EQ(twice(engine, requests, number), 2 * number);
  }
  requests.close();
  EXPECT_EQ(link.wait_until_ended().state, LinkState::Finished);
}

TEST(Link, GivesTheHostTheOtherEndOfAChannel) {
  glp::Engine one;
  glp::Engine other;
  auto [near, far] = glp::Wire::make_pair();
  agents::shy(other, glp::connect(other, protocols::shy_1, std::move(far)).end);
  auto channel = glp::connect(one, glp::peer_of(protocols::shy_1), std::move(near)).end.get();
  channel.send(7);
  EXPECT_EQ(channel.receive(), 7);
  EXPECT_EQ(channel.receive(), std::nullopt);
}

TEST(Link, FindsDeadlockBetweenEngines) {
  glp::Engine one;
  glp::Engine other;
  auto [near, far] = glp::Wire::make_pair();
  agents::shy(one, glp::connect(one, protocols::shy_1, std::move(near)).end);
  agents::shy(other, glp::connect(other, protocols::shy_1, std::move(far)).end);
  EXPECT_EQ(one.run().outcome, glp::Outcome::Deadlocked);
  EXPECT_EQ(other.run().outcome, glp::Outcome::Deadlocked);
}

TEST(Link, AHostThatReadsSlowlyHoldsBackTheProducer) {
  glp::Engine reader({.max_heap = 48 << 20});
  glp::Engine writer({.max_heap = 48 << 20});
  auto [near, far] = glp::Wire::make_pair();
  agents::count(writer, 1, std::int64_t{1} << 50,
                glp::connect(writer, protocols::count_3, std::move(far)).end);
  auto [numbers, link] = glp::connect(reader, protocols::copy_1, std::move(near));
  for (std::int64_t number = 1; number <= 200'000; ++number) {
    ASSERT_EQ(numbers.next(), number);
    if (number % 50'000 == 1) {
      ASSERT_EQ(reader.run_for(std::chrono::milliseconds(150)).outcome, glp::Outcome::Running);
    }
  }
  EXPECT_LT(reader.statistics().peak_heap_bytes, std::size_t{32} << 20);
  EXPECT_LT(writer.statistics().peak_heap_bytes, std::size_t{32} << 20);
}

TEST(Link, AHostThatOnlyPollsGetsEverything) {
  glp::Engine reader;
  glp::Engine writer;
  auto [near, far] = glp::Wire::make_pair();
  agents::count(writer, 1, 300'000, glp::connect(writer, protocols::count_3, std::move(far)).end);
  auto [numbers, link] = glp::connect(reader, protocols::copy_1, std::move(near));
  const auto unused = reader.variable<std::int64_t>();
  for (std::int64_t number = 1; number <= 300'000; ++number) {
    while (!numbers.ready()) {
      writer.step();
      reader.step();
    }
    ASSERT_EQ(numbers.next(), number);
  }
}

TEST(Link, ALostPeerIsReportedWithWhatWasLeftWaiting) {
  glp::Engine engine;
  auto [near, far] = glp::Wire::make_pair();
  auto [numbers, link] = glp::connect(engine, protocols::copy_1, std::move(near));
  auto [last, result] = engine.variable<std::int64_t>();
  agents::in_order(engine, std::move(numbers), std::move(last));
  {
    glp::Engine peer;
    auto linked = glp::connect(peer, protocols::count_3, std::move(far));
    linked.end.send(1);
    link.wait_until_up();
    engine.run_for(std::chrono::milliseconds(20));
    peer.cancel();
  }
  glp::Reader<std::int64_t>& awaited = result;
  EXPECT_EQ(fault_of([&] { awaited.get(); }), glp::Fault::Dropped);
  const glp::LinkStatus status = link.status();
  EXPECT_EQ(status.state, LinkState::Lost);
  ASSERT_EQ(status.waiting, 1U);
  EXPECT_TRUE(status.waiting_goals[0].starts_with("in_order(X1?, ")) << status.describe();
  EXPECT_EQ(engine.report().errors.at(0).fault(), glp::Fault::Link);
}

TEST(Link, FinishesWhenAnIdleHostDropsItsReader) {
  glp::Engine reader({.wake = [] {}});
  glp::Engine writer;
  auto [near, far] = glp::Wire::make_pair();
  const auto sending = glp::connect(writer, protocols::count_3, std::move(far));
  auto [numbers, link] = glp::connect(reader, protocols::copy_1, std::move(near));
  link.wait_until_up();
  while (const std::optional<glp::Clock::time_point> next = reader.step()) {
    glp::sleep_for(*next - glp::Clock::now());
  }
  numbers = {};
  EXPECT_EQ(reader.run_for(std::chrono::seconds(60)).outcome, glp::Outcome::Succeeded);
  EXPECT_EQ(link.status().state, LinkState::Finished);
}

TEST(Link, IsPatientFromItsFirstTurn) {
  constexpr std::chrono::milliseconds kPatience(40);
  glp::Engine engine({.wake = [] {}});
  auto [requests, link] = glp::listen(engine, protocols::answer_1, "0", {.patience = kPatience});
  agents::answer(engine, std::move(requests));
  std::this_thread::sleep_for(kPatience);
  engine.step();
  EXPECT_EQ(link.status().state, LinkState::Connecting);
  EXPECT_EQ(link.wait_until_ended().waiting, 1U);
}

// A thread that took the signal would end the process.
TEST(Link, LeavesSignalsToTheHost) {
  const glp::SecretKey key = glp::SecretKey::generate();
  glp::Engine engine;
  glp::listen(engine, protocols::answer_1, "0", {.key = key, .allowed = {key.public_key()}});
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGUSR1);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  kill(getpid(), SIGUSR1);
  engine.run_for(std::chrono::milliseconds(5));
  EXPECT_EQ(sigwaitinfo(&signals, nullptr), SIGUSR1);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
}

TEST(Link, AnEngineMayCallMoreOftenThanAContextHasSockets) {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = 4096;
  if (setrlimit(RLIMIT_NOFILE, &files) != 0) {
    GTEST_SKIP() << "too few files may be open";
  }
  glp::Engine engine;
  const glp::Server server = glp::serve(engine, protocols::answer_1, "0", [&](auto peer) {
    agents::answer(engine, std::move(peer.end));
  });
  std::vector<glp::StreamWriter<agents::Request>> callers;
  while (callers.size() < 350) {
    callers.push_back(glp::connect(engine, kAsker, server.address()).end);
  }
  EXPECT_EQ(twice(engine, callers.front(), 1) + twice(engine, callers.back(), 2), 6);
}

TEST(Link, OutlivesItsEngine) {
  auto [near, far] = glp::Wire::make_pair();
  glp::Link link;
  EXPECT_EQ(fault_of([&] { static_cast<void>(link.status()); }), glp::Fault::Spent);
  {
    glp::Engine engine;
    link = glp::connect(engine, kAsker, std::move(near)).link;
  }
  link.close();
  EXPECT_EQ(link.wait_until_ended().reason, "the engine has been destroyed");
}

TEST(Link, ServesEncryptedCallersAndNamesTheirKeys) {
  const glp::SecretKey server_key = glp::SecretKey::generate();
  const glp::SecretKey client_key = glp::SecretKey::generate();
  glp::Engine engine;
  std::vector<std::string> ended;
  const auto on_peer = [&](glp::Linked<glp::Stream<agents::Request>> peer) {
    agents::answer(engine, std::move(peer.end));
    peer.link.when_ended([&](const glp::LinkStatus& status) { ended.push_back(status.peer_key); });
  };
  glp::Server server = glp::serve(engine, protocols::answer_1, "0", on_peer,
                                  {.key = server_key, .allowed = {client_key.public_key()}});
  const std::jthread clients([&] {
    glp::Engine own;
    const glp::LinkOptions options{.key = client_key, .allowed = {server_key.public_key()}};
    auto first = glp::connect(own, kAsker, server.address(), options);
    auto second = glp::connect(own, kAsker, server.address(), options);
    EXPECT_EQ(twice(own, first.end, 1) + twice(own, second.end, 10), 22);
    server.close();
    first.end.close();
    second.link.close();
    EXPECT_EQ(first.link.wait_until_ended().state, LinkState::Finished);
    EXPECT_EQ(second.link.wait_until_ended().state, LinkState::Closed);
  });
  engine.run();
  EXPECT_EQ(ended, std::vector(2, client_key.public_key().text()));
}

TEST(Link, ListensForOnePeerFromAnEventLoop) {
  std::atomic<bool> is_woken = false;
  glp::Engine engine({.wake = [&] { is_woken = true; }});
  auto [requests, link] = glp::listen(engine, protocols::answer_1, "0");
  agents::answer(engine, std::move(requests));
  const std::jthread client([address = link.address()] {
    glp::Engine own;
    EXPECT_EQ(glp::connect(own, protocols::count_3, address).link.wait_until_up().state,
              LinkState::Refused);
    auto linked = glp::connect(own, kAsker, address);
    EXPECT_EQ(twice(own, linked.end, 4), 8);
    linked.end.close();
    linked.link.wait_until_ended();
  });
  while (!link.status().has_ended()) {
    const glp::Clock::time_point next = engine.step().value_or(glp::Clock::now());
    while (!is_woken.exchange(false) && glp::Clock::now() < next && !link.status().has_ended()) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
  EXPECT_EQ(link.status().state, LinkState::Finished);
}

}  // namespace
