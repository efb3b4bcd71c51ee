// Two machines with different atom tables, linked in one thread.
#include <gtest/gtest.h>

#include <array>
#include <bit>
#include <random>

#include "tests/unit/link/side.hpp"

namespace glp::detail::link {
namespace {

constexpr LinkLimits kTightLimits{.message_bytes = 256 << 10, .depth = 16, .variables = 64};

struct Conversation {
  explicit Conversation(const LinkOptions& options = {}, std::size_t nursery = 0)
      : client(kManyAtomsProgram, nursery), server(kFewAtomsProgram, nursery) {
    auto [one, other] = LocalPipe::make_pair();
    out = client.open(writer_table(), std::move(one));
    in = server.open(reader_table(), std::move(other), options);
    settle();
  }

  void settle(int turns = 6) {
    for (; turns > 0; --turns) {
      client.turn();
      server.turn();
    }
  }

  void collect() {
    client.machine.collect();
    server.machine.collect();
    settle();
  }

  void send(Term item) { client.append(out.root, item); }

  // Gives the item as the server sees it.
  std::string pass(Term item) {
    server.wait_for(in.root);
    server.turn();
    send(item);
    settle(1);
    return server.text(server.take(in.root));
  }

  Side client;
  Side server;
  Side::End out;
  Side::End in;
};

Term random_term(Side& side, std::mt19937_64& random, int depth) {
  const std::array names{"add", "low", "stranger", "", "[]", "+", "caf\xC3\xA9"};
  const std::string_view name = names[random() % names.size()];
  switch (random() % (depth == 0 ? 5 : 8)) {
    case 0:
      return kNil;
    case 1:
      return side.machine.integer(static_cast<Int>(random()) >> (random() % 64));
    case 2:
      return side.machine.real(std::bit_cast<double>(random()));
    case 3:
      return side.machine.string(name);
    case 4:
      return side.machine.string(std::string(random() % 300, 'x'));
    case 5: {
      const Term first = random_term(side, random, depth - 1);
      return side.machine.list(first, random_term(side, random, depth - 1));
    }
    default:
      std::vector<Term> fields(random() % 4);
      for (Term& field : fields) {
        field = random_term(side, random, depth - 1);
      }
      return side.make(name, fields);
  }
}

TEST(Conversation, RandomTermsArriveAsTheyWereSent) {
  Conversation talk({}, 1024);
  std::mt19937_64 random(1);
  for (int round = 0; round < 500; ++round) {
    const Term term = talk.client.make("data", {random_term(talk.client, random, 5)});
    const std::string sent = talk.client.text(term);
    ASSERT_EQ(talk.pass(term), sent);
  }
}

TEST(Conversation, NamesBecomeTheReceiversAtoms) {
  Conversation talk;
  talk.send(talk.client.make("data", {talk.client.machine.string("read")}));
  talk.settle();
  EXPECT_EQ(field(talk.server.take(talk.in.root), 1), talk.server.machine.string("read"));
}

TEST(Conversation, MoreNamesThanAreRememberedStillArrive) {
  Conversation talk;
  for (std::size_t index = 0; index < kMostNames + 10; ++index) {
    const std::string name = "f" + std::to_string(index);
    const Term item = talk.client.make("data", {talk.client.make(name, {kNil})});
    ASSERT_EQ(talk.pass(item), "data(" + name + "([]))");
  }
}

TEST(Conversation, RepliesComeBackAndFreeTheirVariables) {
  Conversation talk({.limits = kTightLimits}, 4096);
  for (Int round = 0; round < 1000; ++round) {
    const Term reply = talk.client.machine.new_writer();
    const Root answer = talk.client.machine.add_root(reader_of(reply));
    talk.send(talk.client.make("read", {reply}));
    talk.server.wait_for(talk.in.root);
    talk.server.turn();
    talk.settle(2);
    talk.server.machine.bind(field(talk.server.take(talk.in.root), 1), small(round));
    talk.settle(2);
    ASSERT_EQ(talk.client.text(answer), std::to_string(round));
    talk.client.machine.remove_root(answer);
  }
  talk.client.machine.bind(talk.client.machine[talk.out.root], kNil);
  talk.settle();
  EXPECT_EQ(talk.out.link->status().state, LinkState::Finished);
  EXPECT_EQ(talk.in.link->status().state, LinkState::Finished);
}

TEST(Conversation, DroppedWritersAndReadersAreFreedOnBothSides) {
  Conversation talk({.limits = kTightLimits});
  for (int round = 0; round < 100; ++round) {
    // Nobody will assign the first, and nobody reads the second, whose writer lives on.
    const Term kept =
        talk.client.machine[talk.client.machine.add_root(talk.client.machine.new_writer())];
    const Term reply = talk.client.machine.new_writer();
    talk.client.machine.add_root(reader_of(reply));
    talk.send(talk.client.make("read", {reply}));
    talk.send(talk.client.make("add", {reader_of(kept)}));
    talk.settle();
    ASSERT_NE(talk.server.take(talk.in.root), kNothing);
    ASSERT_NE(talk.server.take(talk.in.root), kNothing);
    talk.collect();
  }
  talk.server.machine.remove_root(talk.in.root);
  talk.collect();
  EXPECT_EQ(talk.out.link->status().state, LinkState::Finished);
  EXPECT_EQ(talk.out.link->status().unassigned + talk.out.link->status().undelivered, 0U);
}

TEST(Conversation, ALateReleaseSparesTheNextVariableOfThatNumber) {
  Conversation talk;
  Machine& machine = talk.client.machine;
  const Root first = machine.add_root(machine.new_writer());
  talk.send(talk.client.make("add", {reader_of(machine[first])}));
  talk.settle();
  talk.server.take(talk.in.root);

  // The client assigns the variable and uses its number again, while the server releases it.
  machine.bind(machine[first], small(1));
  talk.client.turn();
  const Root second = machine.add_root(machine.new_writer());
  talk.send(talk.client.make("add", {reader_of(machine[second])}));
  talk.client.turn();
  talk.server.machine.collect();
  talk.server.hub.send();
  talk.settle();

  machine.bind(machine[second], small(2));
  talk.settle();
  EXPECT_EQ(talk.server.text(talk.server.take(talk.in.root)), "add(2)");
}

TEST(Conversation, TermsPastThePeersLimitsAreSentInPieces) {
  Conversation talk({.limits = kTightLimits});
  Term deep = kNil;
  for (int level = 0; level < 5000; ++level) {
    deep = talk.client.make("f", {deep, small(level)});
  }
  const std::vector<Term> strings(20, talk.client.machine.string(std::string(50'000, 's')));
  const std::vector<Term> numbers(100'000, small(1 << 20));
  const Term term =
      talk.client.make("data", {talk.client.make("t", {deep, talk.client.make("wide", strings),
                                                       talk.client.machine.list(numbers)})});
  const std::string sent = talk.client.text(term);
  talk.send(term);

  // A server that waits for something gives credit.
  talk.settle();
  const Root item = talk.server.machine.add_root(talk.server.take(talk.in.root));
  talk.server.wait_for(talk.in.root);
  talk.settle(100);
  EXPECT_EQ(talk.in.link->status().state, LinkState::Up) << talk.in.link->status().reason;
  EXPECT_TRUE(talk.server.text(item) == sent);
}

void expect_unsendable(const std::function<Term(Side&)>& make, const std::string& reason) {
  Conversation talk({.limits = kTightLimits});
  talk.send(make(talk.client));
  talk.settle();
  EXPECT_EQ(talk.out.link->status().reason, "a term could not be sent: " + reason);
  EXPECT_EQ(talk.in.link->status().reason, "the peer says: a term could not be sent: " + reason);
  EXPECT_EQ(talk.in.link->status().state, LinkState::Lost);
}

TEST(Conversation, WhatCannotCrossEndsTheLinkWithAReason) {
  expect_unsendable([](Side& side) { return side.make("add", {kNil}); },
                    "[] stands where the type is Integer");
  expect_unsendable([](Side& side) { return side.make("read", {small(5)}); },
                    "5 stands where the type is Integer?");
  expect_unsendable([](Side& side) { return side.make("any", {side.machine.module(1)}); },
                    "a module cannot cross a link");
  expect_unsendable(
      [](Side& side) { return side.make("any", {side.machine.string(std::string(300'000, 'x'))}); },
      "a term needs a message of 300021 bytes, and the peer's limit is 262144");
  expect_unsendable(
      [](Side& side) {
        std::vector<Term> writers(64);
        std::generate(writers.begin(), writers.end(), [&] { return side.machine.new_writer(); });
        return side.make("any", {side.make("f", writers)});
      },
      "more than 64 variables would be outstanding");
}

TEST(Conversation, ClosingDeliversWhatWasAssigned) {
  Conversation talk;
  talk.send(talk.client.make("add", {small(7)}));
  talk.out.link->close();
  talk.settle();
  EXPECT_EQ(talk.server.text(talk.in.root), "[add(7) | X1?]");
  EXPECT_EQ(talk.out.link->status().state, LinkState::Closed);
  EXPECT_EQ(talk.in.link->status().state, LinkState::Closed);
  EXPECT_EQ(talk.in.link->status().unassigned, 1U);
}

TEST(Conversation, ASenderWhoseDataIsNotTakenIsPausedAndResumes) {
  Conversation talk;
  const std::string text(1000, 'x');
  std::size_t sent = 0;
  for (; !talk.client.hub.is_paused(); ++sent) {
    ASSERT_LT(sent, 100'000U);
    talk.send(talk.client.make("any", {talk.client.machine.string(text)}));
    talk.client.turn();
  }
  talk.server.turn();
  EXPECT_LT(talk.client.machine.heap_bytes(), std::size_t{32} << 20);
  EXPECT_LT(talk.server.machine.heap_bytes(), std::size_t{1} << 20);

  for (std::size_t taken = 0; taken < sent;) {
    for (; talk.server.take(talk.in.root) != kNothing; ++taken) {
    }
    talk.server.wait_for(talk.in.root);
    talk.server.hub.send();
    talk.settle(1);
    ASSERT_EQ(talk.in.link->status().state, LinkState::Up);
  }
  EXPECT_FALSE(talk.client.hub.is_paused());
}

}  // namespace
}  // namespace glp::detail::link
