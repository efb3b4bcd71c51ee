// Assigning variables, and waiting for them.
//
// An unbound variable holds a list of waiters, latest first. A goal that waits on one variable is
// linked in directly. A goal that waits on several hangs on each by a hook, and the hooks that did
// not wake it go stale.
#include <algorithm>
#include <array>
#include <utility>

#include "rt/core/builtins.hpp"
#include "rt/core/machine.hpp"
#include "rt/core/reducer.hpp"

namespace glp::detail {
namespace {

bool is_assigned_variable(Term term) {
  return is_variable(term) && !is_unbound(term);
}

// Guards see what the head assigns, which only the whole matching table takes into account.
bool may_feed_itself(Term* goal, Term reader) {
  const std::span<Term> arguments = arguments_of(goal);
  const Term writer = tagged(address(reader), Tag::Writer);
  return std::find(arguments.begin(), arguments.end(), writer) != arguments.end() &&
         *procedure_of(goal).clauses != '\0';
}

}  // namespace

Term Core::resolve(Term term) {
  if (!is_assigned_variable(term)) {
    return term;
  }
  Term value = *address(term);
  if (likely(!is_assigned_variable(value))) {
    return value;
  }
  while (is_assigned_variable(value)) {
    value = *address(value);
  }
  Machine& machine = Machine::of(*this);
  while (!machine.speculating_ && *address(term) != value) {
    const Term next = *address(term);
    machine.heap_.store(address(term), value);
    term = next;
  }
  return value;
}

Term Core::resolve_rarely(Term term) {
  return resolve(term);
}

// Waking.

GLP_INLINE void Machine::wake(Term* goal) {
  set_waiting(goal, false);
  goal[kLink] = kUnbound;
  heap_.count_waiting(goal, -1);
  scheduler_.enqueue(goal);
}

[[gnu::noinline]] void Machine::wake_all(Term waiters) {
  while (waiters != kUnbound || !nested_waiters_.empty()) {
    if (waiters == kUnbound) {
      waiters = nested_waiters_.back();
      nested_waiters_.pop_back();
      continue;
    }
    Term* const waiter = address_in(waiters);
    waiters = waiter[kLink];
    const bool is_hook = mark_of(*waiter) == Mark::Hook;
    if (is_hook && !is_object(waiter[kHooked])) {
      nested_waiters_.push_back(std::exchange(waiters, waiter[kHooked]));
      continue;
    }
    Term* const goal = is_hook ? address(waiter[kHooked]) : waiter;
    if (is_waiting(goal)) {
      wake(goal);
      if (tracing_ && &procedure_of(goal) != &kWatch) {
        observer_.woken(view(goal));
      }
    }
  }
}

// Most often this is the one hook of a goal that merges streams.
[[gnu::noinline]] void Machine::wake_several(Term waiters) {
  Term* const first = address_in(waiters);
  if (mark_of(*first) != Mark::Hook || first[kLink] != kUnbound || !is_object(first[kHooked]) ||
      tracing_) {
    wake_all(waiters);
  } else if (Term* const goal = address(first[kHooked]); is_waiting(goal)) {
    wake(goal);
  }
}

GLP_INLINE void Machine::wake_waiters(Term waiters) {
  if (waiters == kUnbound) {
    return;
  }
  Term* const first = address_in(waiters);
  if (likely(is_waiting(first) && first[kLink] == kUnbound && !tracing_)) {
    wake(first);
  } else {
    wake_several(waiters);
  }
}

// A direct call learns only now, from its result, that it was waiting for its own output. It is
// then the latest waiter. Gives the waiters that are left.
Term Machine::retry_self_feeder(Term waiters, Term reader) {
  if (waiters == kUnbound) {
    return waiters;
  }
  Term* const first = address_in(waiters);
  const bool is_hook = mark_of(*first) == Mark::Hook;
  if (is_hook && !is_object(first[kHooked])) {
    return waiters;
  }
  Term* const goal = is_hook ? address(first[kHooked]) : first;
  if (!is_waiting(goal) || likely(!may_feed_itself(Reducer::unwrap(goal), reader))) {
    return waiters;
  }
  const Term rest = first[kLink];
  set_waiting(goal, false);
  heap_.count_waiting(goal, -1);
  enqueue(reducer_->wrap(goal));
  return rest;
}

// Assigning an unbound reader wakes nobody: the waiters move on, in constant time.
void Machine::alias(Term* variable, Term reader) {
  Term* const target = address(reader);
  if (target == variable) {
    return;
  }
  Term waiters = *variable;
  heap_.store(variable, reader);
  waiters = retry_self_feeder(waiters, reader);
  if (waiters == kUnbound) {
    return;
  }
  if (*target == kUnbound) {
    heap_.store(target, waiters);
  } else {
    const Term joined = structure_in(allocate(kHookWords), marked(Mark::Hook), *target, waiters);
    heap_.store(target, pointing_to(address(joined), Mark::Waiters));
  }
}

[[gnu::noinline]] void Machine::bind_specially(Term writer, Term value) {
  value = resolve(value);
  if (!is_open(writer) || is_writer(value)) {
    const std::array arguments{writer, value};
    fail({&kEquals, arguments}, is_open(writer) ? "a writer cannot be assigned a writer"
                                                : "the variable is assigned a second time");
  } else if (is_reader(value)) {
    alias(address(writer), value);
  } else {
    const Term waiters = *address(writer);
    heap_.store(address(writer), value);
    wake_waiters(waiters);
  }
}

void Core::bind(Term writer, Term value) {
  Machine& machine = Machine::of(*this);
  if (likely(is_open(writer) && !is_variable(value) && machine.heap_.is_young(address(writer)))) {
    machine.wake_waiters(std::exchange(*address(writer), value));
  } else {
    machine.bind_specially(writer, value);
  }
}

// Waiting.

GLP_INLINE void Machine::begin_waiting(Term* goal) {
  set_waiting(goal, true);
  heap_.count_waiting(goal, 1);
  if (unlikely(++statistics_.suspensions == last_suspension_)) {
    interrupt();
  }
}

GLP_INLINE void Machine::wait_on(Term* goal, Term reader) {
  Term* const variable = address(reader);
  goal[kLink] = *variable;
  heap_.store(variable, pointing_to(goal, Mark::Waiters));
}

// Dropping stale hooks here keeps the list of an idle stream at one waiter.
GLP_INLINE void Machine::hook(Term* goal, Term reader) {
  Term* const variable = address(reader);
  Term rest = *variable;
  while (rest != kUnbound && is_stale_hook(address_in(rest))) {
    rest = address_in(rest)[kLink];
  }
  const Term added =
      structure_in(allocate(kHookWords), marked(Mark::Hook), rest, tagged(goal, Tag::Object));
  heap_.store(variable, pointing_to(address(added), Mark::Waiters));
}

void Machine::suspend(Term* goal, std::span<const Term> readers) {
  begin_waiting(goal);
  if (readers.size() == 1) {
    wait_on(goal, readers[0]);
  } else {
    for (const Term reader : readers) {
      hook(goal, reader);
    }
  }
  if (unlikely(tracing_) && &procedure_of(goal) != &kWatch) {
    observer_.suspended(view(goal), readers);
  }
}

[[gnu::noinline]] void Machine::postpone_on_several(Term* goal, Term why) {
  begin_waiting(goal);
  for (const Term reader : std::span(readers_, std::exchange(reader_count_, 0))) {
    hook(goal, reader);
  }
  hook(goal, why);
}

[[gnu::noinline]] void Machine::postpone_specially(Term* goal, Term why) {
  if (why == kOutOfTurn) {
    interrupt();
    scheduler_.interrupt(goal);
    return;
  }
  also_wait_on(why);
  const std::span<const Term> readers(readers_, std::exchange(reader_count_, 0));
  const auto feeds = [goal](Term reader) { return may_feed_itself(goal, reader); };
  if (!is_reader(why) || std::any_of(readers.begin(), readers.end(), feeds)) {
    reducer_->reduce(goal, takes_turns());
  } else {
    suspend(goal, readers);
  }
}

void Core::postpone(Term* goal, Term why) {
  Machine& machine = Machine::of(*this);
  if (unlikely(!is_reader(why) || machine.program_.schedule == Schedule::Fifo)) {
    machine.postpone_specially(goal, why);
  } else if (reader_count_ > 0) {
    machine.postpone_on_several(goal, why);
  } else {
    machine.begin_waiting(goal);
    machine.wait_on(goal, why);
  }
}

void Core::reduce_irregular(Term* arguments) {
  Machine::of(*this).reducer_->reduce(arguments - kGoalHeaderWords, true);
}

}  // namespace glp::detail
