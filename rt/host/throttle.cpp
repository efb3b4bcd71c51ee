#include "rt/host/throttle.hpp"

#include <algorithm>
#include <glp/stream.hpp>
#include <set>

#include "rt/host/census.hpp"

namespace glp::detail {
namespace {

// A look for full streams that stops nobody is followed by so many reductions for each of its
// steps.
constexpr std::size_t kReductionsPerStep = 2;
constexpr std::size_t kLeastSteps = 512;

// Who a producer feeds shows only when the other goals have come to rest, and they may never.
constexpr std::size_t kMostBusySlices = 8;

constexpr std::size_t kMostTraceSteps = 4096;

// Moves `rest` on by at most `most` items, and counts them.
std::size_t skip_items(Machine& machine, Term& rest, std::size_t most) {
  std::size_t count = 0;
  for (rest = machine.resolve(rest); is_list(rest) && count < most; ++count) {
    rest = machine.resolve(tail(rest));
  }
  return count;
}

// Only a circular stream is longer than the heap is large.
std::size_t skip_to_end(Machine& machine, Term& rest) {
  return skip_items(machine, rest, machine.heap().used_words());
}

bool is_bounded_stream(const Slot& slot) {
  return slot.is_owned && slot.reads_stream && slot.capacity != kUnbounded;
}

// Follows goals through their writers to the goals that wait for those, for a bounded time.
class Trace {
 public:
  Trace(Machine& machine, std::vector<Term> goals, std::vector<Term> ends)
      : machine_(machine), pending_(std::move(goals)), ends_(std::move(ends)) {}

  // Whether every way leads to one of the ends, which are readers.
  bool leads_only_to_ends() {
    while (!pending_.empty()) {
      const Term next = pending_.back();
      pending_.pop_back();
      if (mark_of(next) == Mark::Waiters) {
        steps_ += append_waiters(next, pending_);
      } else if (seen_.insert(address(next)).second && !follow_goal(address(next))) {
        return false;
      }
    }
    return true;
  }

 private:
  // A goal without a writer works for its effect: it prints, or is a watch of the host.
  bool follow_goal(Term* goal) {
    const std::span<Term> arguments = arguments_of(goal);
    std::vector<Term> parts(arguments.begin(), arguments.end());
    std::vector<Term> writers;
    for (; !parts.empty() && steps_ < kMostTraceSteps; ++steps_) {
      const Term part = machine_.resolve(parts.back());
      parts.pop_back();
      if (is_writer(part)) {
        writers.push_back(part);
      } else if (!is_reader(part) && !is_plainly_ground(part)) {
        std::ranges::copy(parts_of(part), std::back_inserter(parts));
      }
    }
    return parts.empty() && !writers.empty() &&
           std::ranges::all_of(writers, [this](Term writer) { return follow_writer(writer); });
  }

  bool follow_writer(Term writer) {
    const std::size_t before = pending_.size();
    steps_ += append_waiters(*address(writer), pending_);
    return pending_.size() > before || std::ranges::count(ends_, reader_of(writer)) > 0;
  }

  Machine& machine_;
  std::vector<Term> pending_;
  std::vector<Term> ends_;
  std::set<const Term*> seen_;
  std::size_t steps_ = 0;
};

}  // namespace

bool is_full(Machine& machine, const Slot& slot) {
  if (!is_bounded_stream(slot)) {
    return false;
  }
  Term rest = machine[slot.term];
  skip_items(machine, rest, slot.capacity);
  return is_list(rest);
}

void Throttle::review(Machine& machine, std::deque<Slot>& slots) {
  if (!is_closed()) {
    close_if_full(machine, slots);
    return;
  }
  for (const Backlog& backlog : backlogs_) {
    backlog.slot->excess += skip_to_end(machine, machine[backlog.end]);
  }
  if (machine.has_work()) {
    if (++busy_slices_ > kMostBusySlices) {
      open(machine);
    }
  } else if (feeds_only_backlogs(machine)) {
    busy_slices_ = 0;
    next_look_ = 0;
  } else {
    open(machine);
  }
}

void Throttle::close_if_full(Machine& machine, std::deque<Slot>& slots) {
  const std::size_t now = machine.statistics().reductions;
  if (now < next_look_) {
    return;
  }
  std::size_t steps = slots.size() + kLeastSteps;
  for (Slot& slot : slots) {
    Term end = is_bounded_stream(slot) ? machine[slot.term] : kNil;
    const std::size_t unread = skip_to_end(machine, end);
    steps += unread;
    if (unread > slot.capacity && is_reader(end)) {
      backlogs_.push_back({&slot, machine.add_root(end)});
      slot.excess = unread - slot.capacity;
    }
  }
  next_look_ = now + kReductionsPerStep * steps;
  busy_slices_ = 0;
  machine.hold_producers(is_closed());
}

// No goal can run, so the goals among the roots are those that have been set aside. While there are
// any, a `when_idle` goal would wait too.
bool Throttle::feeds_only_backlogs(Machine& machine) const {
  std::vector<Term> held;
  bool awaits_idleness = false;
  machine.visit_roots([&](std::span<Term> roots) {
    for (const Term root : roots) {
      if (has_mark(root, Mark::Goal)) {
        held.push_back(root);
      }
      awaits_idleness |= is_writer(root) && machine.is_latest_idle_signal(reader_of(root));
    }
  });
  std::vector<Term> ends;
  for (const Backlog& backlog : backlogs_) {
    ends.push_back(machine[backlog.end]);
  }
  return !held.empty() && !awaits_idleness &&
         Trace(machine, std::move(held), std::move(ends)).leads_only_to_ends();
}

void Throttle::open(Machine& machine) {
  if (!is_closed()) {
    return;
  }
  for (const Backlog& backlog : std::exchange(backlogs_, {})) {
    backlog.slot->excess = 0;
    machine.remove_root(backlog.end);
  }
  machine.hold_producers(false);
}

}  // namespace glp::detail
