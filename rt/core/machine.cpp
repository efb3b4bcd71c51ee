// Slices, collections and what the owner sees of them.
#include "rt/core/machine.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "rt/core/builtins.hpp"
#include "rt/core/guests.hpp"
#include "rt/core/reducer.hpp"
#include "rt/core/traversal.hpp"

namespace glp::detail {
namespace {

// No goal is started with less fuel than this, so that a brief one is never cut short.
constexpr std::ptrdiff_t kFuelMargin = kSliceFuel / 32;

constexpr std::size_t kMostAbandonedShown = 1000;

void resume_forward(Core& core, Term* arguments) {
  core.enqueue(address(arguments[0]));
}

constexpr Procedure kForward{.name = "forward", .arity = 1, .resume = resume_forward};

bool is_awaited(Term signal) {
  const Term* const waiter = address_in(*address(signal));
  return waiter != nullptr && !is_stale_hook(waiter);
}

}  // namespace

const Procedure Machine::kWatch{.name = "watch", .arity = 2, .resume = resume_watch};

Machine::Machine(const Program& program, Observer& observer, const MachineOptions& options)
    : observer_(observer),
      options_(options),
      heap_(*this, options.nursery, options.max_heap),
      reducer_(std::make_unique<Reducer>(*this)),
      traversal_(std::make_unique<Traversal>(*this)) {
  load(program);
}

Machine::~Machine() = default;

void Machine::load(const Program& program) {
  program_ = program;
  literal_slots_.assign(program.literal_count, kNothing);
  literals_ = literal_slots_.data();
  heap_.allow_recycling(program.marks_all_sharing);
  if (guests_ != nullptr) {
    guests_->settle();
  }
}

Term* Machine::new_goal(const Procedure& procedure, std::span<const Term> arguments) {
  Term* const record = allocate(kGoalHeaderWords + arguments.size());
  record[0] = marked(Mark::Goal, reinterpret_cast<Word>(&procedure));
  record[kLink] = kUnbound;
  std::copy(arguments.begin(), arguments.end(), record + kGoalHeaderWords);
  return record;
}

void Machine::post(const Procedure& procedure, std::span<const Term> arguments) {
  enqueue(new_goal(procedure, arguments));
}

void Machine::post_entry(const Procedure& procedure, std::span<const Term> arguments) {
  Term* const entry = new_goal(procedure, arguments);
  enqueue(takes_turns() ? goal(kForward, tagged(entry, Tag::Object)) : entry);
}

void Core::enqueue(Term* goal) {
  Machine::of(*this).scheduler_.enqueue(goal);
}

// Slices.

void Machine::begin_slice(std::ptrdiff_t fuel, std::ptrdiff_t suspensions) {
  fuel_granted_ = fuel;
  fuel_ = fuel;
  last_suspension_ = statistics_.suspensions + static_cast<std::size_t>(suspensions);
  stack_limit_ = stack_pointer() - options_.stack_allowance;
}

std::ptrdiff_t Machine::count_reductions() {
  interrupt();
  statistics_.reductions += static_cast<std::size_t>(fuel_granted_);
  return fuel_granted_;
}

Term* Core::allocate_past_limit(std::size_t words) {
  Machine::of(*this).interrupt();
  return Machine::of(*this).heap_.allocate_past_limit(words);
}

template <bool kTracing>
GLP_INLINE void Machine::run_goal(Term* goal) {
  const Procedure& procedure = procedure_of(goal);
  if (unlikely(procedure.resume == nullptr) || (kTracing && *procedure.clauses != '\0')) {
    reducer_->reduce(goal, true);
  } else {
    procedure.resume(*this, goal + kGoalHeaderWords);
  }
}

template <bool kTracing>
void Machine::run_slice() {
  const Term* const nearly_full = heap_.nearly_full();
  begin_slice(kSliceFuel, 0);
  while (true) {
    if (Term* const goal = scheduler_.next(); likely(goal != nullptr)) {
      run_goal<kTracing>(goal);
      if (unlikely(--fuel_ < kFuelMargin || top_ > nearly_full)) {
        break;
      }
    } else if (!wake_idle_waiter()) {
      break;
    }
  }
  scheduler_.end_slice(count_reductions());
}

void Machine::run_turn(const Scheduler::Turn& turn) {
  begin_slice(turn.fuel, turn.suspensions);
  run_goal<false>(turn.goal);
  const std::ptrdiff_t reductions = count_reductions();
  scheduler_.end_turn(turn, reductions, statistics_.suspensions >= last_suspension_);
}

Progress Machine::step() {
  fire_timers();
  scheduler_.begin_step();
  if (tracing_) {
    run_slice<true>();
  } else if (const std::optional<Scheduler::Turn> turn = scheduler_.take_turn()) {
    run_turn(*turn);
  } else {
    run_slice<false>();
  }
  return tidy();
}

Progress Machine::trim() {
  heap_.begin_trim();
  collect(true);
  heap_.end_trim();
  return heap_.over_limit() ? Progress::HeapLimit : tidy();
}

Progress Machine::tidy() {
  if (heap_.wants_collection()) {
    collect(false);
    if (heap_.over_limit()) {
      collect(true);
    }
    if (heap_.over_limit()) {
      return Progress::HeapLimit;
    }
  }
  return has_work() ? Progress::Busy : Progress::Idle;
}

void Machine::fire_timers() {
  if (timers_.empty()) {
    return;
  }
  const Clock::time_point now = Clock::now();
  while (const std::optional<Term> writer = timers_.take_due(now)) {
    bind(*writer, kSignal);
  }
}

Term Machine::idle_signal() {
  idle_signals_.push_back(new_writer());
  return reader_of(idle_signals_.back());
}

bool Machine::wake_idle_waiter() {
  while (!idle_signals_.empty() && nothing_else_can_run()) {
    bind(idle_signals_.front(), kSignal);
    idle_signals_.pop_front();
  }
  return !scheduler_.empty();
}

// Watches and roots.

void Machine::watch(Term reader, Int token) {
  const Term value = resolve(reader);
  Term* const record = goal(kWatch, value, small(token));
  ++watch_count_;
  if (is_variable(value)) {
    suspend(record, {&value, 1});
  } else {
    enqueue(record);
  }
}

void Machine::resume_watch(Core& core, Term* arguments) {
  Machine& machine = Machine::of(core);
  --machine.watch_count_;
  machine.observer_.assigned(small_value(arguments[1]), machine.resolve(arguments[0]));
}

Root Machine::add_root(Term term) {
  if (free_roots_.empty()) {
    roots_.push_back(term);
    return static_cast<Root>(roots_.size() - 1);
  }
  const Root root = free_roots_.back();
  free_roots_.pop_back();
  (*this)[root] = term;
  return root;
}

void Machine::remove_root(Root root) {
  (*this)[root] = kNothing;
  free_roots_.push_back(root);
}

// Collections.

void Machine::visit_roots(const RootVisitor& visit) {
  scheduler_.visit_roots(visit);
  timers_.visit_roots(visit);
  visit(literal_slots_);
  visit(roots_);
  for (Term& signal : idle_signals_) {
    visit({&signal, 1});
  }
}

void Machine::collect(bool whole) {
  std::erase_if(idle_signals_, [](Term signal) { return !is_awaited(signal); });
  std::vector<Int> orphans;
  std::size_t count = 0;
  const auto filter = [&](std::vector<Term*>& goals) { count = sort_out(goals, orphans); };
  const auto roots = [this](const RootVisitor& visit) { visit_roots(visit); };
  const std::vector<Term*> abandoned = heap_.collect(whole, roots, filter);
  report_lost(abandoned, count, orphans);
}

void Machine::give_up(std::vector<Term*> goals) {
  for (Term* const goal : goals) {
    set_waiting(goal, false);
    heap_.count_waiting(goal, -1);
  }
  std::vector<Int> orphans;
  const std::size_t count = sort_out(goals, orphans);
  report_lost(goals, count, orphans);
}

// Turns the watches into their tokens. Counts the other goals, and keeps the first of them.
std::size_t Machine::sort_out(std::vector<Term*>& goals, std::vector<Int>& orphans) {
  std::size_t count = 0;
  std::erase_if(goals, [&](Term* goal) {
    if (&procedure_of(goal) != &kWatch) {
      return ++count > kMostAbandonedShown;
    }
    orphans.push_back(small_value(arguments_of(goal)[1]));
    return true;
  });
  return count;
}

void Machine::report_lost(std::span<Term* const> goals, std::size_t count,
                          std::span<const Int> orphans) {
  abandoned_count_ += count;
  watch_count_ -= orphans.size();
  if (count > 0) {
    observer_.abandoned(goals, count);
  }
  for (const Int token : orphans) {
    observer_.orphaned(token);
  }
}

// Looking at a run.

std::size_t Machine::waiting_count() const {
  // A watch that has been woken but has not run yet is still in its count.
  return heap_.waiting_count() - std::min(watch_count_, heap_.waiting_count()) + abandoned_count_;
}

std::vector<Term*> Machine::waiting_goals() const {
  std::vector<Term*> goals = heap_.waiting_goals();
  std::erase_if(goals, [](Term* goal) { return &procedure_of(goal) == &kWatch; });
  return goals;
}

GoalView Machine::view(Term* goal) {
  goal = Reducer::unwrap(goal);
  const std::span<const Term> arguments = arguments_of(goal);
  if (&procedure_of(goal) == &kAssignment) {
    return assignment_view(arguments.data());
  }
  return {&procedure_of(goal), arguments};
}

std::vector<Term> Machine::blockers(Term* goal) {
  goal = Reducer::unwrap(goal);
  if (procedure_of(goal).resume == kAssignment.resume ||
      procedure_of(goal).resume == resume_assignment) {
    return assignment_blockers(*this, arguments_of(goal)[1]);
  }
  return reducer_->blockers(goal);
}

void Machine::fail(const GoalView& goal, std::string_view reason) {
  ++statistics_.failures;
  observer_.failed(goal, reason);
}

void Machine::note_reduction(const GoalView& goal, std::optional<std::size_t> clause) {
  if (tracing_) {
    observer_.reduced(goal, clause);
  }
}

// Where every goal takes its own turn, the fuel counts tries, of which some did not reduce.
Statistics Machine::statistics() const {
  Statistics result = statistics_;
  if (takes_turns()) {
    result.reductions -= std::min(result.reductions, result.suspensions + result.failures);
  }
  result.collections = heap_.collections();
  result.peak_heap = heap_.peak_bytes();
  return result;
}

}  // namespace glp::detail
