// How the reducer leaves a goal waiting. A goal that needs only readers waits as it is. One that
// has a timer, waits for idleness or has a guard on whole terms waits inside a wrapper.
#include <algorithm>
#include <array>

#include "rt/core/reducer.hpp"

namespace glp::detail {
namespace {

enum WrapperArgument : std::uint8_t { Wrapped, TimerWriter, HasFired, Readers, Frontiers, Count };

std::vector<Term> items_of(Term list) {
  std::vector<Term> items;
  for (; is_list(list); list = tail(list)) {
    items.push_back(head(list));
  }
  return items;
}

Term frontier_term(Machine& machine, const Frontier& frontier) {
  const std::array parts{machine.list(frontier.readers), machine.list(frontier.lefts),
                         machine.list(frontier.rights), small(frontier.allows_writers ? 1 : 0),
                         machine.list(frontier.tentative)};
  return machine.list(parts);
}

Frontier frontier_from(Term term) {
  const std::vector<Term> parts = items_of(term);
  return {items_of(parts[0]), items_of(parts[1]), items_of(parts[2]), parts[3] == small(1),
          items_of(parts[4])};
}

Clock::time_point deadline_after(double milliseconds) {
  constexpr double kCentury = 3.2e12;
  const std::chrono::duration<double, std::milli> delay(std::min(milliseconds, kCentury));
  return Clock::now() + std::chrono::ceil<Clock::duration>(delay);
}

}  // namespace

const Procedure Reducer::kWrapper{.name = "retry", .arity = Count, .resume = resume_wrapper};

// A wrapper keeps its timer, but no longer trusts its frontiers.
Term* Reducer::wrap(Term* goal) {
  if (&procedure_of(goal) == &kWrapper) {
    arguments_of(goal)[Frontiers] = kNil;
    return goal;
  }
  return machine_.goal(kWrapper, tagged(goal, Tag::Object), kNil, small(0), kNil, kNil);
}

Term* Reducer::unwrap(Term* goal) {
  return &procedure_of(goal) == &kWrapper ? address(arguments_of(goal)[Wrapped]) : goal;
}

// Several clauses often need the same reader, and a goal on one variable needs no hook.
std::vector<Term> Reducer::needed_readers() const {
  constexpr std::size_t kFew = 8;
  std::vector<Term> readers;
  const auto add_all = [&readers](const std::vector<Term>& more) {
    for (const Term reader : more) {
      if (readers.size() > kFew || std::count(readers.begin(), readers.end(), reader) == 0) {
        readers.push_back(reader);
      }
    }
  };
  add_all(goal_needs_.readers);
  for (const Frontier& frontier : goal_needs_.frontiers) {
    add_all(frontier.readers);
  }
  return readers;
}

void Reducer::suspend(Term* goal, Timer timer) {
  if (goal_needs_.milliseconds && timer.writer == kNil) {
    timer.writer = machine_.new_writer();
    machine_.timers().start(deadline_after(*goal_needs_.milliseconds), timer.writer);
  }
  if (timer.writer != kNil) {
    goal_needs_.readers.push_back(reader_of(timer.writer));
  }
  if (goal_needs_.idleness) {
    goal_needs_.readers.push_back(machine_.idle_signal());
  }
  Term* record = machine_.new_goal(procedure_of(goal), arguments_of(goal));
  if (timer.writer != kNil || timer.has_fired || goal_needs_.idleness ||
      !goal_needs_.frontiers.empty()) {
    Term frontiers = kNil;
    for (const Frontier& frontier : goal_needs_.frontiers) {
      frontiers = machine_.list(frontier_term(machine_, frontier), frontiers);
    }
    record = machine_.goal(kWrapper, tagged(record, Tag::Object), timer.writer,
                           small(timer.has_fired ? 1 : 0), machine_.list(goal_needs_.readers),
                           frontiers);
  }
  machine_.suspend(record, needed_readers());
}

// True if only frontiers have moved, and none has reached a verdict. Their needs are then current.
bool Reducer::still_waits(Term readers, Term frontiers) {
  clear(goal_needs_);
  for (const Term reader : items_of(readers)) {
    goal_needs_.readers.push_back(machine_.resolve(reader));
    if (!is_reader(goal_needs_.readers.back())) {
      return false;
    }
  }
  for (const Term frontier : items_of(frontiers)) {
    if (!advance(machine_, goal_needs_.frontiers.emplace_back(frontier_from(frontier)))) {
      return false;
    }
  }
  return true;
}

void Reducer::resume_wrapper(Core& core, Term* arguments) {
  Reducer& reducer = Machine::of(core).reducer();
  Term* const goal = address(arguments[Wrapped]);
  Timer timer{arguments[TimerWriter], arguments[HasFired] == small(1)};
  if (arguments[Frontiers] != kNil &&
      reducer.still_waits(arguments[Readers], arguments[Frontiers])) {
    if (timer.writer != kNil) {
      std::erase(reducer.goal_needs_.readers, reader_of(timer.writer));
    }
    reducer.suspend(goal, timer);
    return;
  }
  if (timer.writer != kNil && !is_open(timer.writer)) {
    timer = {kNil, true};
  }
  reducer.attempt(goal, true, timer);
}

}  // namespace glp::detail
