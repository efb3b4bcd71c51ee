#include "rt/core/scheduler.hpp"

#include <gtest/gtest.h>

#include <array>

namespace glp::detail {
namespace {

constexpr Procedure kWork{.name = "work"};
constexpr Procedure kSource{.name = "source", .habit = Habit::Producer};

class Order : public testing::Test {
 public:
  using Record = std::array<Term, kGoalHeaderWords>;

  static Record record_of(const Procedure& procedure) {
    return {pointing_to(reinterpret_cast<const Term*>(&procedure), Mark::Goal), kUnbound};
  }

  // A slice that the next goal outlasts, after it has woken `woken`.
  void run_slice(Term* woken = nullptr) {
    scheduler.begin_step();
    scheduler.interrupt(scheduler.next());
    if (woken != nullptr) {
      scheduler.enqueue(woken);
    }
    scheduler.end_slice(1);
  }

  Scheduler scheduler;
  Record older = record_of(kWork);
  Record newer = record_of(kWork);
};

TEST_F(Order, LongWorkFromOutsideWaitsForOlderWork) {
  scheduler.enqueue(older.data());
  run_slice();
  scheduler.enqueue(newer.data());
  run_slice();
  EXPECT_EQ(scheduler.next(), older.data());
  EXPECT_EQ(scheduler.next(), newer.data());
}

TEST_F(Order, WorkThatAGoalHasWokenStaysOnTop) {
  scheduler.enqueue(older.data());
  run_slice(newer.data());
  run_slice();
  EXPECT_EQ(scheduler.next(), newer.data());
}

TEST_F(Order, AProducerFromOutsideStaysOnTop) {
  Record source = record_of(kSource);
  scheduler.enqueue(older.data());
  run_slice();
  scheduler.enqueue(source.data());
  run_slice();
  EXPECT_EQ(scheduler.next(), source.data());
}

}  // namespace
}  // namespace glp::detail
