#include "rt/core/scheduler.hpp"

#include <algorithm>
#include <utility>

namespace glp::detail {
namespace {

// Goals out of order get one reduction for every so many of the others.
constexpr std::ptrdiff_t kTurnRatio = 6;
constexpr std::ptrdiff_t kPatience = kTurnRatio * kSliceFuel;

// What even the shortest turn is charged.
constexpr std::ptrdiff_t kCheapestTurn = kSliceFuel / 64;

// The turn of a producer that nobody waits for. More would only lengthen a backlog.
constexpr std::ptrdiff_t kTokenFuel = 8;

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

bool is_producer(const Term* goal) {
  return procedure_of(goal).habit == Habit::Producer;
}

bool is_unheeded_producer(Term* goal) {
  if (!is_producer(goal)) {
    return false;
  }
  const std::vector<Term> terms = holdings_of(goal);
  const auto is_heeded = [](Term term) { return is_open(term) && *address(term) != kUnbound; };
  return std::any_of(terms.begin(), terms.end(), is_open) &&
         std::none_of(terms.begin(), terms.end(), is_heeded);
}

}  // namespace

// Moves to the top a goal that can use the backlog of the producer there, or that is waited for.
// Looking no further than a caller keeps a loop from starting all its rounds at once. A divider
// counts as one, since on half-made input it would wait at every node of its recursion.
void Scheduler::overtake_producer() {
  const auto top = deferred_.rbegin();
  const auto end = top + static_cast<std::ptrdiff_t>(std::min(deferred_.size(), kDeepestSearch));
  for (auto below = top + 1; below != end; ++below) {
    Term* const goal = address(*below);
    const Habit habit = procedure_of(goal).habit;
    if (habit == Habit::Divider ||
        (habit == Habit::Plain && (batches_in_a_row_ > 1 || !feeds(address(*top), goal)))) {
      return;
    }
    if (!is_unheeded_producer(goal)) {
      std::rotate(top, below, below + 1);
      return;
    }
  }
}

Term* Scheduler::next_deferred() {
  if (deferred_.empty()) {
    return nullptr;
  }
  if (std::exchange(ended_batch_, false) && is_unheeded_producer(address(deferred_.back()))) {
    overtake_producer();
  }
  Term* const goal = address(deferred_.back());
  deferred_.pop_back();
  top_runs_ = true;
  return goal;
}

// Gives how many goals went on the stack.
std::size_t Scheduler::file_interrupted(std::size_t height) {
  std::erase_if(interrupted_, [this](Term goal) {
    const bool is_held = holds_producers_ && is_producer(address(goal));
    if (is_held) {
      held_.push_back(goal);
    }
    return is_held;
  });
  const std::size_t count = interrupted_.size();
  deferred_.insert(deferred_.begin() + static_cast<std::ptrdiff_t>(height), interrupted_.rbegin(),
                   interrupted_.rend());
  interrupted_.clear();
  return count;
}

void Scheduler::file_at_bottom() {
  const std::size_t count = file_interrupted(0);
  for (std::size_t* const height : {&sweep_, &focus_}) {
    *height += *height > 0 ? count : 0;
  }
}

// A producer that was cut short together with its callers may be about to finish.
void Scheduler::file_on_top() {
  ended_batch_ = interrupted_.size() == 1 && is_producer(address(interrupted_[0]));
  batches_in_a_row_ = ended_batch_ ? batches_in_a_row_ + 1 : 0;
  file_interrupted(deferred_.size());
}

void Scheduler::begin_step() {
  has_news_ = has_news_ || ready_.size() > left_ready_;
}

void Scheduler::end_slice(std::ptrdiff_t reductions) {
  const bool ran_news = std::exchange(has_news_, false) && !top_runs_ && !deferred_.empty();
  if (!interrupted_.empty() && ran_news && !is_producer(address(interrupted_[0]))) {
    file_at_bottom();
  } else if (!interrupted_.empty()) {
    file_on_top();
  }
  top_has_run_ = std::exchange(top_runs_, false);
  owed_ = deferred_.empty() ? 0 : owed_ + reductions;
  left_ready_ = ready_.size();
}

std::optional<Scheduler::Turn> Scheduler::take_turn() {
  if (owed_ < kPatience) {
    return std::nullopt;
  }
  const std::size_t starved = deferred_.size() - (top_has_run_ && !deferred_.empty() ? 1 : 0);
  if (starved == 0) {
    owed_ = 0;
    return std::nullopt;
  }
  focus_ = focus_ > starved ? 0 : focus_;
  sweep_ = sweep_ == 0 ? starved : std::min(sweep_, starved);
  turn_is_focused_ = !turn_is_focused_ && focus_ > 0;
  const std::size_t height = turn_is_focused_ ? focus_ : sweep_;
  Term* const goal = address(deferred_[height - 1]);
  deferred_.erase(deferred_.begin() + static_cast<std::ptrdiff_t>(height - 1));
  return Turn{goal, is_unheeded_producer(goal) ? kTokenFuel : kSliceFuel};
}

void Scheduler::end_turn(const Turn& turn, std::ptrdiff_t reductions, bool piled_up) {
  const bool ran_ahead = piled_up || turn.fuel == kTokenFuel;
  const std::size_t place = (turn_is_focused_ ? focus_ : sweep_) - 1;
  const std::size_t count = file_interrupted(place);
  for (std::size_t* const height : {&sweep_, &focus_}) {
    *height = *height > place ? *height - 1 + count : *height;
  }
  if (turn_is_focused_) {
    focus_ = ran_ahead ? 0 : focus_;
  } else {
    sweep_ = place;
    focus_ = ran_ahead || count == 0 ? focus_ : place + count;
  }
  owed_ -= kTurnRatio * (piled_up ? kSliceFuel : std::max(reductions, kCheapestTurn));
  left_ready_ = ready_.size();
}

void Scheduler::hold_producers(bool hold) {
  holds_producers_ = hold;
  if (!hold) {
    deferred_.insert(deferred_.end(), held_.rbegin(), held_.rend());
    held_.clear();
  }
}

void Scheduler::visit_roots(const RootVisitor& visit) {
  ready_.visit_roots(visit);
  visit(deferred_);
  visit(held_);
}

}  // namespace glp::detail
