// The goals that can run, and the order in which they do.
//
// Woken and newly queued goals come first, in turn; under `fifo` there are no others. Goals that
// were cut short by the end of a slice wait on a stack, so that they resume in the order of the
// calls that they stand for and a divide-and-conquer program stays depth-first. Two rules bend
// that order:
//
// - A producer sinks below consumers, which drain its batch and from then on are woken by it.
// - Now and then the bottom of the stack gets a turn, so that an endless goal starves nobody.
#pragma once

#include <vector>

#include "rt/core/heap.hpp"

namespace glp::detail {

// A double-ended queue of goals, whose contents the collector can see as two runs of terms.
class GoalQueue {
 public:
  [[nodiscard]] bool empty() const { return front_ == back_; }
  [[nodiscard]] std::size_t size() const { return back_ - front_; }

  void push_back(Term* goal) {
    if (unlikely(size() > mask_)) {
      grow();
    }
    slots_[back_++ & mask_] = tagged(goal, Tag::Object);
  }

  Term* pop_front() { return address(slots_[front_++ & mask_]); }
  Term* pop_back() { return address(slots_[--back_ & mask_]); }
  Term& operator[](std::size_t index) { return slots_[(front_ + index) & mask_]; }

  void visit_roots(const RootVisitor& visit);

 private:
  static constexpr std::size_t kFirstCapacity = 16;

  [[gnu::noinline]] void grow();

  std::vector<Term> slots_ = std::vector<Term>(kFirstCapacity);
  std::size_t mask_ = kFirstCapacity - 1;
  std::size_t front_ = 0;
  std::size_t back_ = 0;
};

class Scheduler {
 public:
  [[nodiscard]] bool empty() const {
    return ready_.empty() && deferred_.empty() && interrupted_.empty();
  }

  void enqueue(Term* goal) { ready_.push_back(goal); }
  void interrupt(Term* goal) { interrupted_.push_back(goal); }

  // Null if there is none.
  Term* next() {
    if (likely(!ready_.empty())) {
      return ready_.pop_front();
    }
    return deferred_.empty() ? nullptr : deferred_.pop_back();
  }

  // Files the goals that the slice cut short, and hands out a turn if one is due.
  void end_slice(std::size_t reductions);

  // While they are held, producers are set aside at the end of their batch.
  void hold_producers(bool hold);
  [[nodiscard]] bool has_held_goals() const { return !held_.empty(); }

  void visit_roots(const RootVisitor& visit);

 private:
  Habit habit_at(std::size_t index);
  void defer(Term* goal);
  std::size_t patience();

  GoalQueue ready_;
  GoalQueue deferred_;
  GoalQueue held_;
  bool holds_producers_ = false;
  std::vector<Term*> interrupted_;
  std::size_t reductions_since_turn_ = 0;
};

}  // namespace glp::detail
