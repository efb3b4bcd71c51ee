#include "rt/core/timers.hpp"

#include <algorithm>
#include <tuple>

namespace glp::detail {

bool Timers::is_later(const Entry& left, const Entry& right) {
  return std::tie(left.deadline, left.order) > std::tie(right.deadline, right.order);
}

void Timers::start(Clock::time_point deadline, Term writer) {
  entries_.push_back({deadline, started_++, writer});
  std::push_heap(entries_.begin(), entries_.end(), is_later);
}

// Sweeping when half are dead keeps both the memory and the cost of a cancellation constant.
void Timers::note_cancelled() {
  if (2 * ++cancelled_ < entries_.size()) {
    return;
  }
  std::erase_if(entries_, [](const Entry& entry) { return !is_open(entry.writer); });
  std::make_heap(entries_.begin(), entries_.end(), is_later);
  cancelled_ = 0;
}

bool Timers::has(Term reader) const {
  return std::any_of(entries_.rbegin(), entries_.rend(),
                     [reader](const Entry& entry) { return reader_of(entry.writer) == reader; });
}

Term Timers::pop() {
  std::pop_heap(entries_.begin(), entries_.end(), is_later);
  const Term writer = entries_.back().writer;
  entries_.pop_back();
  return writer;
}

std::optional<Clock::time_point> Timers::next_deadline() {
  while (!entries_.empty() && !is_open(entries_.front().writer)) {
    pop();
    --cancelled_;
  }
  if (entries_.empty()) {
    return std::nullopt;
  }
  return entries_.front().deadline;
}

std::optional<Term> Timers::take_due(Clock::time_point now) {
  const std::optional<Clock::time_point> deadline = next_deadline();
  if (!deadline || *deadline > now) {
    return std::nullopt;
  }
  return pop();
}

void Timers::visit_roots(const RootVisitor& visit) {
  for (Entry& entry : entries_) {
    visit({&entry.writer, 1});
  }
}

Int epoch_milliseconds() {
  const auto elapsed = std::chrono::system_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::milliseconds>(elapsed).count();
}

}  // namespace glp::detail
