// A queue of goals, whose contents the collector can see as two runs of terms.
#pragma once

#include <vector>

#include "rt/core/heap.hpp"

namespace glp::detail {

class GoalQueue {
 public:
  [[nodiscard]] bool empty() const { return front_ == back_; }
  [[nodiscard]] std::size_t size() const { return back_ - front_; }

  GLP_INLINE void push_back(Term* goal) {
    if (unlikely(size() > mask_)) {
      return grow_and_push_back(goal);
    }
    slots_[back_++ & mask_] = tagged(goal, Tag::Object);
  }

  Term* pop_front() { return address(slots_[front_++ & mask_]); }

  void visit_roots(const RootVisitor& visit);

 private:
  static constexpr std::size_t kFirstCapacity = 16;

  [[gnu::noinline]] void grow_and_push_back(Term* goal);

  std::vector<Term> slots_ = std::vector<Term>(kFirstCapacity);
  std::size_t mask_ = kFirstCapacity - 1;
  std::size_t front_ = 0;
  std::size_t back_ = 0;
};

}  // namespace glp::detail
