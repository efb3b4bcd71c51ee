#include "rt/core/goal_queue.hpp"

#include <algorithm>
#include <utility>

namespace glp::detail {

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

void GoalQueue::grow_and_push_back(Term* goal) {
  grow();
  slots_[back_++] = tagged(goal, Tag::Object);
}

void GoalQueue::push_front(Term* goal) {
  if (size() > mask_) {
    grow();
  }
  slots_[--front_ & mask_] = tagged(goal, Tag::Object);
}

void GoalQueue::visit_roots(const RootVisitor& visit) {
  const std::size_t start = front_ & mask_;
  const std::size_t before_wrap = std::min(size(), slots_.size() - start);
  visit(std::span(slots_).subspan(start, before_wrap));
  visit(std::span(slots_).first(size() - before_wrap));
}

}  // namespace glp::detail
