#include "rt/core/goal_queue.hpp"

#include <algorithm>

namespace glp::detail {

void GoalQueue::grow_and_push_back(Term* goal) {
  std::rotate(slots_.begin(), slots_.begin() + static_cast<std::ptrdiff_t>(front_ & mask_),
              slots_.end());
  front_ = 0;
  back_ = slots_.size();
  slots_.resize(2 * slots_.size());
  mask_ = slots_.size() - 1;
  slots_[back_++] = tagged(goal, Tag::Object);
}

void GoalQueue::visit_roots(const RootVisitor& visit) {
  const std::size_t start = front_ & mask_;
  const std::size_t before_wrap = std::min(size(), slots_.size() - start);
  visit(std::span(slots_).subspan(start, before_wrap));
  visit(std::span(slots_).first(size() - before_wrap));
}

}  // namespace glp::detail
