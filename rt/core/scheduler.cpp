#include "rt/core/scheduler.hpp"

#include <algorithm>
#include <utility>

namespace glp::detail {
namespace {

// Reductions between two turns for the bottom of the stack: about a millisecond.
constexpr std::size_t kPatience = std::size_t{1} << 19;

// A divider that starts on half-made input leaves a waiting goal at every node of its recursion,
// so it gives the loop that may be making that input this many times longer to finish.
constexpr std::size_t kDividerPatience = 64;

// Bounds the work of filing one producer.
constexpr std::size_t kDeepestSink = 256;

}  // namespace

void GoalQueue::grow() {
  std::vector<Term> larger(2 * slots_.size());
  for (std::size_t index = 0; index < size(); ++index) {
    larger[index] = (*this)[index];
  }
  back_ = size();
  front_ = 0;
  mask_ = larger.size() - 1;
  slots_ = std::move(larger);
}

void GoalQueue::visit_roots(const RootVisitor& visit) {
  const std::size_t start = front_ & mask_;
  const std::size_t before_wrap = std::min(size(), slots_.size() - start);
  visit(std::span(slots_).subspan(start, before_wrap));
  visit(std::span(slots_).first(size() - before_wrap));
}

Habit Scheduler::habit_at(std::size_t index) {
  return procedure_of(address(deferred_[index])).habit;
}

void Scheduler::hold_producers(bool hold) {
  holds_producers_ = hold;
  while (!hold && !held_.empty()) {
    defer(held_.pop_front());
  }
}

void Scheduler::defer(Term* goal) {
  if (holds_producers_ && procedure_of(goal).habit == Habit::Producer) {
    held_.push_back(goal);
    return;
  }
  deferred_.push_back(goal);
  if (procedure_of(goal).habit != Habit::Producer) {
    return;
  }
  const std::size_t top = deferred_.size() - 1;
  for (std::size_t index = top; index > 0 && top - index < kDeepestSink; --index) {
    const Habit below = habit_at(index - 1);
    if (below != Habit::Consumer && below != Habit::Producer) {
      return;
    }
    std::swap(deferred_[index], deferred_[index - 1]);
  }
}

std::size_t Scheduler::patience() {
  const Habit top = habit_at(deferred_.size() - 1);
  const bool may_feed = top == Habit::Producer || top == Habit::Consumer;
  return may_feed && habit_at(0) == Habit::Divider ? kDividerPatience * kPatience : kPatience;
}

void Scheduler::end_slice(std::size_t reductions) {
  while (!interrupted_.empty()) {
    defer(interrupted_.back());
    interrupted_.pop_back();
  }
  reductions_since_turn_ = deferred_.empty() ? 0 : reductions_since_turn_ + reductions;
  if (!deferred_.empty() && reductions_since_turn_ >= patience()) {
    reductions_since_turn_ = 0;
    ready_.push_back(deferred_.pop_front());
  }
}

void Scheduler::visit_roots(const RootVisitor& visit) {
  ready_.visit_roots(visit);
  deferred_.visit_roots(visit);
  held_.visit_roots(visit);
}

}  // namespace glp::detail
