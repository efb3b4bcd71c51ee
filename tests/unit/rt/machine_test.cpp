#include <limits>

#include "rt/core/traversal.hpp"
#include "tests/unit/rt/bare_machine.hpp"

namespace glp::detail {
namespace {

using Variables = BareMachine;
using Collection = BareMachine;
using Terms = BareMachine;

TEST_F(Variables, WakeEveryWaiter) {
  const Root in = variable();
  const std::array outs{variable(), variable()};
  for (const Root out : outs) {
    machine.post(kEither, std::array{reader(in), kNil, machine[out]});
  }
  run();
  EXPECT_EQ(machine.waiting_count(), 2U);
  machine.bind(machine[in], machine.share(machine.list(small(7), kNil)));
  run();
  EXPECT_EQ(text(machine[outs[0]]) + text(machine[outs[1]]), "77");
}

TEST_F(Variables, WakeAGoalOnceWhicheverComes) {
  const std::array ins{variable(), variable()};
  const Root out = variable();
  machine.post(kEither, std::array{reader(ins[0]), reader(ins[1]), machine[out]});
  run();
  machine.bind(machine[ins[1]], machine.list(small(2), kNil));
  machine.bind(machine[ins[0]], machine.list(small(1), kNil));
  run();
  EXPECT_EQ(text(machine[out]), "1");
  EXPECT_TRUE(failures.empty());
}

TEST_F(Variables, PassTheirWaitersToAReader) {
  const Root first = variable();
  const Root second = variable();
  const Root out = variable();
  machine.post(kCopy, std::array{reader(first), machine[out]});
  run();
  machine.bind(machine[first], reader(second));
  EXPECT_FALSE(machine.has_work());
  machine.bind(machine[second], kNil);
  run();
  EXPECT_EQ(text(machine[out]), "[]");
}

TEST_F(Variables, RefuseASecondAssignment) {
  const Term writer = machine.new_writer();
  machine.bind(writer, small(1));
  machine.bind(writer, small(2));
  EXPECT_EQ(text(writer), "1");
  EXPECT_EQ(failures, std::vector<std::string>{"the variable is assigned a second time"});
}

TEST_F(Collection, KeepsEveryKindOfTerm) {
  const std::array fields{machine.integer(std::numeric_limits<Int>::min()), machine.real(0.5),
                          machine.string("nine bytes"), machine.list(small(-3), kNil)};
  const Root root = machine.add_root(machine.structure(machine.string("new name"), fields));
  for (int round = 0; round < 3; ++round) {
    machine.collect();
  }
  EXPECT_EQ(text(machine[root]), "'new name'(-9223372036854775808, 0.5, 'nine bytes', [-3])");
}

TEST_F(Collection, KeepsLongListsThatShareATail) {
  constexpr std::size_t kLength = 300'000;
  const std::vector<Term> items(kLength, small(1));
  const Term rest = machine.share(machine.list(items));
  const Root first = machine.add_root(machine.list(items, rest));
  const Root second = machine.add_root(machine.list(machine.real(0.5), rest));
  machine.collect();
  machine.collect();
  Term cell = machine[first];
  for (std::size_t index = 0; index < kLength; ++index) {
    ASSERT_EQ(tag_of(cell), Tag::List);
    cell = tail(cell);
  }
  EXPECT_EQ(cell, tail(machine[second]));
  EXPECT_EQ(tag_of(cell), Tag::GroundList);
  EXPECT_EQ(real_value(head(machine[second])), 0.5);
  EXPECT_EQ(machine.heap_bytes(), (4 * kLength + 4) * sizeof(Term));
}

TEST_F(Collection, KeepsACyclicList) {
  const Term writer = machine.new_writer();
  machine.bind(writer, machine.list(small(1), machine.list(small(2), reader_of(writer))));
  const Root root = machine.add_root(reader_of(writer));
  machine.collect();
  EXPECT_EQ(tail(tail(machine[root])), machine[root]);
  EXPECT_EQ(head(tail(machine[root])), small(2));
}

TEST_F(Collection, FollowsAStreamFromOldCellsToYoungOnes) {
  const Root in = variable();
  const Root out = variable();
  machine.post(kCopy, std::array{reader(in), machine[out]});
  for (Int item = 1; item <= 1000; ++item) {
    const Term next = machine.new_writer();
    machine.bind(std::exchange(machine[in], next), machine.list(small(item), reader_of(next)));
    run();
  }
  Int sum = 0;
  for (Term rest = machine.resolve(machine[out]); is_list(rest);
       rest = machine.resolve(tail(rest))) {
    sum += small_value(machine.resolve(head(rest)));
  }
  EXPECT_EQ(sum, 500500);
  EXPECT_GT(machine.statistics().collections, 10U);
}

TEST_F(Collection, RemovesAChainOfAssignedVariables) {
  Term end = machine.new_writer();
  const Root start = machine.add_root(reader_of(end));
  for (int link = 0; link < 200'000; ++link) {
    const Term next = machine.new_writer();
    machine.bind(std::exchange(end, next), reader_of(next));
  }
  machine.bind(end, small(5));
  machine.collect();
  EXPECT_EQ(machine[start], small(5));
  EXPECT_EQ(machine.heap_bytes(), 0U);
}

TEST_F(Collection, FindsGoalsThatNothingCanWake) {
  const Root kept = variable();
  machine.post(kCopy, std::array{reader(kept), machine.new_writer()});
  machine.post(kCopy, std::array{reader_of(machine.new_writer()), machine.new_writer()});
  run();
  machine.collect();
  EXPECT_EQ(lost, 1U);
  EXPECT_EQ(machine.waiting_goals().size(), 1U);
  EXPECT_EQ(machine.waiting_count(), 2U);
}

TEST_F(Collection, DropsTheHooksOfAnIdleInput) {
  const Root idle = variable();
  for (int round = 0; round < 1000; ++round) {
    const Root busy = variable();
    machine.post(kEither, std::array{reader(idle), reader(busy), machine.new_writer()});
    run();
    machine.bind(machine[busy], machine.list(small(1), kNil));
    machine.remove_root(busy);
    run();
  }
  machine.collect();
  EXPECT_EQ(machine.heap_bytes(), sizeof(Term));
}

TEST_F(Terms, AreRecycledUnlessShared) {
  const Term cell = machine.list(small(1), machine.list(small(2), kNil));
  EXPECT_EQ(machine.recycle(cell, 2), address(cell));
  const Term shared = machine.share(cell);
  EXPECT_NE(machine.recycle(shared, 2), address(shared));
  EXPECT_NE(machine.recycle(tail(shared), 2), address(tail(shared)));
}

TEST_F(Terms, AreRecentUntilMuchElseIsMade) {
  Machine roomy(kBareProgram, *this, {.nursery = std::size_t{1} << 20});
  const Term cell = roomy.list(small(1), kNil);
  EXPECT_EQ(roomy.recycle_recent(cell, 2), address(cell));
  roomy.list(std::vector(10'000, small(0)));
  EXPECT_NE(roomy.recycle_recent(cell, 2), address(cell));
  EXPECT_EQ(roomy.recycle(cell, 2), address(cell));
}

TEST_F(Terms, CompareAtAnyLength) {
  for (const std::size_t length : {1, 50, 5000}) {
    const std::vector items(length, machine.real(0.5));
    const Term whole = machine.list(items);
    EXPECT_EQ(machine.identical(whole, machine.list(items)), Glance::Yes);
    EXPECT_EQ(machine.identical(whole, machine.list(items, whole)), Glance::No);
    EXPECT_EQ(machine.identical(whole, machine.list(items, reader(variable()))), Glance::Unsure);
  }
}

TEST_F(Terms, AreGroundOnlyWithoutVariables) {
  for (const int length : {1, 100, 100'000}) {
    const Term writer = machine.new_writer();
    Term list = reader_of(writer);
    for (int index = 0; index < length; ++index) {
      list = machine.list(machine.list(small(index), kNil), list);
    }
    EXPECT_FALSE(machine.holds_ground(list));
    machine.bind(writer, kNil);
    EXPECT_TRUE(machine.holds_ground(list));
  }
}

TEST_F(Terms, CompareEvenIfCyclic) {
  const auto ones = [this](Int last) {
    const Term writer = machine.new_writer();
    machine.bind(writer, machine.list(small(1), machine.list(small(last), reader_of(writer))));
    return reader_of(writer);
  };
  EXPECT_EQ(machine.identical(ones(1), ones(1)), Glance::Yes);
  EXPECT_EQ(machine.identical(ones(1), ones(2)), Glance::No);
}

TEST_F(Terms, OrderStringsByTheirBytes) {
  const std::array<std::string_view, 8> ordered{"",          "a", {"a\0", 2}, "abcdefgh",
                                                "abcdefgha", "b", "mod",      "\xC3\xA9"};
  for (std::size_t left = 0; left < ordered.size(); ++left) {
    for (std::size_t right = 0; right < ordered.size(); ++right) {
      EXPECT_EQ(machine.precedes(machine.string(ordered[left]), machine.string(ordered[right])),
                left < right);
    }
  }
}

TEST_F(Terms, AddPastTheSmallRange) {
  constexpr Int kLargestSmall = (Int{1} << 60) - 1;
  const Term sum = machine.add(Site::Unknown, small(kLargestSmall), small(1));
  EXPECT_EQ(integer_value(sum), kLargestSmall + 1);
  EXPECT_EQ(machine.subtract(Site::Unknown, sum, small(1)), small(kLargestSmall));
}

TEST(Arithmetic, NeverTraps) {
  constexpr Int kLeast = std::numeric_limits<Int>::min();
  EXPECT_EQ(quotient(kLeast, -1), kLeast);
  EXPECT_EQ(modulo(kLeast, -1), 0);
  EXPECT_EQ(modulo(-1, kLeast), std::numeric_limits<Int>::max());
  EXPECT_EQ(modulo(-7, -3), 2);
  EXPECT_EQ(magnitude(kLeast), kLeast);
  EXPECT_EQ(power(2, 64), 0);
}

}  // namespace
}  // namespace glp::detail
