#include "rt/core/scheduler.hpp"

#include <algorithm>
#include <utility>

namespace glp::detail {
namespace {

// Goals out of order get one reduction for every so many of the others.
constexpr std::ptrdiff_t kTurnRatio = 6;
constexpr std::ptrdiff_t kPatience = kTurnRatio * kSliceFuel;

// What even the shortest turn is charged.
constexpr std::ptrdiff_t kCheapestTurn = 2 * kBatchSize;

// The turn of a producer that nobody waits for. More would only lengthen a backlog.
constexpr std::ptrdiff_t kTokenFuel = 64;

// Bounds the work of looking for a goal to run before a producer.
constexpr std::size_t kDeepestSearch = 256;

// A goal's arguments, and the ends of the channels among them.
std::vector<Term> holdings_of(Term* goal) {
  constexpr std::size_t kWidestChannel = 4;
  std::vector<Term> terms;
  for (const Term argument : arguments_of(goal)) {
    terms.push_back(argument);
    if (const std::span<Term> fields = fields_of(argument);
        is_structure(argument) && fields.size() <= kWidestChannel) {
      terms.insert(terms.end(), fields.begin(), fields.end());
    }
  }
  return terms;
}

// What follows a batch or so of a stream.
Term end_of_batch(Term stream) {
  for (int step = 0; step < 4 * kBatchSize; ++step) {
    if (is_list(stream)) {
      stream = tail(stream);
    } else if (is_reader(stream) && !is_unbound(stream)) {
      stream = *address(stream);
    } else {
      break;
    }
  }
  return stream;
}

bool feeds(Term* producer, Term* goal) {
  const std::vector<Term> outputs = holdings_of(producer);
  const std::vector<Term> inputs = holdings_of(goal);
  return std::any_of(inputs.begin(), inputs.end(), [&outputs](Term input) {
    const Term end = end_of_batch(input);
    return is_reader(end) &&
           std::count(outputs.begin(), outputs.end(), tagged(address(end), Tag::Writer)) > 0;
  });
}

bool is_unheeded_producer(Term* goal) {
  const std::vector<Term> terms = holdings_of(goal);
  const auto is_heeded = [](Term term) { return is_open(term) && *address(term) != kUnbound; };
  return procedure_of(goal).habit == Habit::Producer &&
         std::any_of(terms.begin(), terms.end(), is_open) &&
         std::none_of(terms.begin(), terms.end(), is_heeded);
}

}  // namespace

// Moves to the top a goal that can use the backlog of the producer there, or that is waited for.
// Looking no further than a caller keeps a loop from starting all its rounds at once. A divider
// counts as one, since on half-made input it would wait at every node of its recursion.
void Scheduler::overtake_producer() {
  const std::size_t top = deferred_.size() - 1;
  Term* const producer = address(deferred_[top]);
  for (std::size_t index = top; index > 0 && top - index < kDeepestSearch; --index) {
    Term* const goal = address(deferred_[index - 1]);
    const Habit habit = procedure_of(goal).habit;
    if (habit == Habit::Divider ||
        (habit == Habit::Plain && (batches_in_a_row_ > 1 || !feeds(producer, goal)))) {
      return;
    }
    if (!is_unheeded_producer(goal)) {
      for (; index <= top; ++index) {
        std::swap(deferred_[index - 1], deferred_[index]);
      }
      return;
    }
  }
}

Term* Scheduler::next_deferred() {
  if (deferred_.empty()) {
    return served_.empty() ? nullptr : served_.pop_back();
  }
  if (std::exchange(ended_batch_, false) &&
      is_unheeded_producer(address(deferred_[deferred_.size() - 1]))) {
    overtake_producer();
  }
  return deferred_.pop_back();
}

void Scheduler::file_interrupted(GoalQueue& stack) {
  for (; !interrupted_.empty(); interrupted_.pop_back()) {
    Term* const goal = interrupted_.back();
    const bool is_held = holds_producers_ && procedure_of(goal).habit == Habit::Producer;
    (is_held ? held_ : stack).push_back(goal);
  }
}

// A producer that was cut short together with its callers may be about to finish.
void Scheduler::end_slice(std::ptrdiff_t reductions) {
  if (!interrupted_.empty()) {
    ended_batch_ =
        interrupted_.size() == 1 && procedure_of(interrupted_[0]).habit == Habit::Producer;
    batches_in_a_row_ = ended_batch_ ? batches_in_a_row_ + 1 : 0;
  }
  file_interrupted(deferred_);
  owed_ = deferred_.empty() && served_.empty() ? 0 : owed_ + reductions;
}

// A sweep covers the goals that were there at its start, so it ends even if the stack grows.
void Scheduler::start_sweep() {
  while (!served_.empty()) {
    deferred_.push_front(served_.pop_back());
  }
  turns_left_in_sweep_ = deferred_.size();
}

std::optional<Scheduler::Turn> Scheduler::take_turn() {
  if (owed_ < kPatience) {
    return std::nullopt;
  }
  if (turns_left_in_sweep_ == 0 || deferred_.empty()) {
    start_sweep();
  }
  if (deferred_.empty()) {
    return std::nullopt;
  }
  --turns_left_in_sweep_;
  Term* const goal = deferred_.pop_front();
  return Turn{goal, is_unheeded_producer(goal) ? kTokenFuel : kSliceFuel};
}

void Scheduler::end_turn(std::ptrdiff_t reductions) {
  file_interrupted(served_);
  owed_ -= kTurnRatio * std::max(reductions, kCheapestTurn);
}

void Scheduler::hold_producers(bool hold) {
  holds_producers_ = hold;
  while (!hold && !held_.empty()) {
    deferred_.push_back(held_.pop_back());
  }
}

void Scheduler::visit_roots(const RootVisitor& visit) {
  for (GoalQueue* const queue : {&ready_, &served_, &deferred_, &held_}) {
    queue->visit_roots(visit);
  }
}

}  // namespace glp::detail
