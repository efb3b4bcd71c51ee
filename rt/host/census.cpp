#include "rt/host/census.hpp"

namespace glp::detail {

// A hook holds either a goal or another list of waiters.
std::size_t append_waiters(Term link, std::vector<Term>& found) {
  std::size_t length = 0;
  for (Term* waiter = address_in(link); waiter != nullptr; waiter = address_in(waiter[kLink])) {
    ++length;
    const bool is_hook = mark_of(*waiter) == Mark::Hook;
    if (is_hook && !is_object(waiter[kHooked])) {
      found.push_back(waiter[kHooked]);
      continue;
    }
    Term* const goal = is_hook ? address(waiter[kHooked]) : waiter;
    if (is_waiting(goal)) {
      found.push_back(tagged(goal, Tag::Object));
    }
  }
  return length;
}

std::span<Term> parts_of(Term term) {
  if (tag_of(term) != Tag::Object) {
    return fields_of(term);
  }
  Term* const object = address(term);
  const Mark mark = mark_of(*object);
  if (mark == Mark::Box) {
    return {};
  }
  const bool is_goal = mark == Mark::Goal || mark == Mark::WaitingGoal;
  return std::span(object, object_words(object)).subspan(is_goal ? kGoalHeaderWords : 1);
}

bool Census::is_new(const Term* cell) {
  const Word index = reinterpret_cast<Word>(cell) / sizeof(Term);
  if (last_bits_ == nullptr || index / kPageWords != last_page_) {
    last_page_ = index / kPageWords;
    last_bits_ = &seen_[last_page_];
  }
  auto bit = (*last_bits_)[index % kPageWords];
  const bool was_seen = bit;
  bit = true;
  ++steps_;
  return !was_seen;
}

void Census::visit_later(Term term) {
  if (!is_plainly_ground(term)) {
    pending_.push_back(term);
  }
}

void Census::visit_waiters(Term link) {
  steps_ += append_waiters(link, pending_);
}

void Census::visit_object(Term object) {
  if (has_mark(object, Mark::Box) || !is_new(address(object))) {
    return;
  }
  wakeable_ += has_mark(object, Mark::WaitingGoal) ? 1 : 0;
  for (const Term part : parts_of(object)) {
    visit_later(part);
  }
}

void Census::visit(Term term) {
  std::size_t items = 0;
  term = machine_.resolve(term);
  for (; tag_of(term) == Tag::List && is_new(address(term)); term = machine_.resolve(tail(term))) {
    visit_later(head(term));
    ++items;
  }
  if (mark_of(term) == Mark::Waiters) {
    visit_waiters(term);
  } else if (tag_of(term) == Tag::Object) {
    visit_object(term);
  } else if (is_writer(term) && is_new(address(term))) {
    visit_waiters(*address(term));
  } else if (is_reader(term) && !streams_.empty()) {
    if (const auto stream = streams_.find(address(term)); stream != streams_.end()) {
      stream->second = std::max(stream->second.value_or(0), items);
    }
  }
}

void Census::take() {
  const auto visit_roots = [this](std::span<Term> roots) {
    steps_ += roots.size() / 8;
    for (const Term root : roots) {
      visit_later(root);
    }
  };
  machine_.visit_roots(visit_roots);
  visit_roots(machine_.heap().weak_roots());
  while (!pending_.empty()) {
    const Term term = pending_.back();
    pending_.pop_back();
    visit(term);
  }
}

std::optional<std::size_t> Census::unread_items(Term writer) const {
  return streams_.at(address(writer));
}

std::vector<Term*> Census::stranded_goals() {
  if (wakeable_ == machine_.heap().waiting_count()) {
    return {};
  }
  steps_ += machine_.heap().used_words() / 8;
  std::vector<Term*> goals = machine_.heap().waiting_goals();
  std::erase_if(goals, [this](const Term* goal) { return !is_new(goal); });
  return goals;
}

}  // namespace glp::detail
