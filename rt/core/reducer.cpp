// Choosing a clause and committing to it.
#include "rt/core/reducer.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "rt/core/builtins.hpp"
#include "rt/core/guests.hpp"

namespace glp::detail {
namespace {

// A guard as a goal is the clause `guard(X, Y) :- guard(X?, Y?) | true`.
std::vector<Clause> guard_clauses(Guard guard) {
  Clause clause;
  clause.variable_count = operand_count(guard);
  for (const Pattern::Kind kind : {Pattern::Kind::Writer, Pattern::Kind::Reader}) {
    for (Word variable = 0; variable < clause.variable_count; ++variable) {
      const auto end = static_cast<std::uint32_t>(clause.patterns.size() + 1);
      clause.patterns.push_back({kind, end, variable});
    }
  }
  const auto first = static_cast<std::uint32_t>(clause.variable_count);
  clause.guards.push_back({Call::Kind::Guard, static_cast<std::uint32_t>(guard), first});
  return {clause};
}

}  // namespace

const std::vector<Clause>& Reducer::clauses_of(const Procedure& procedure) {
  const auto [entry, is_new] = clauses_.try_emplace(&procedure);
  if (is_new) {
    const std::optional<Guard> guard = guard_of(procedure);
    const Program home{.procedures = procedures_beside(machine_, procedure)};
    entry->second =
        guard ? guard_clauses(*guard) : read_clauses(home, procedure.clauses, procedure.arity);
  }
  return entry->second;
}

void Reducer::reduce(Term* goal, bool has_turn) {
  attempt(goal, has_turn, {});
}

void Reducer::attempt(Term* goal, bool has_turn, Timer timer) {
  const bool is_idle = has_turn && machine_.nothing_else_can_run();
  const std::optional<std::size_t> clause = choose(goal, {timer.has_fired, is_idle});
  if (!clause && some_clause_suspends_) {
    suspend(goal, timer);
    return;
  }
  if (timer.writer != kNil) {
    machine_.bind(timer.writer, kSignal);
    machine_.timers().note_cancelled();
  }
  if (clause) {
    machine_.note_reduction(Machine::view(goal), clause);
    commit(procedure_of(goal), *clause);
  } else {
    machine_.fail(Machine::view(goal));
  }
}

std::optional<std::size_t> Reducer::choose(Term* goal, const Circumstances& circumstances) {
  some_clause_suspends_ = false;
  clear(goal_needs_);
  const std::vector<Clause>& clauses = clauses_of(procedure_of(goal));
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    const Verdict verdict = try_clause(clauses[index], goal, circumstances);
    if (verdict == Verdict::Succeeds) {
      return index;
    }
    if (verdict == Verdict::Suspends) {
      some_clause_suspends_ = true;
      add(goal_needs_, clause_needs_);
    }
  }
  return std::nullopt;
}

Verdict Reducer::try_clause(const Clause& clause, Term* goal, const Circumstances& circumstances) {
  clear(clause_needs_);
  frame_.start(clause);
  if (!frame_.match(arguments_of(goal), clause_needs_.readers)) {
    return Verdict::Fails;
  }
  const Verdict head = clause_needs_.readers.empty() ? Verdict::Succeeds : Verdict::Suspends;
  if (clause.guards.empty() && frame_.twins().empty()) {
    return head;
  }
  // Guards see the head's assignments, so these are made for the while, waking nobody.
  const std::vector<Frame::Assignment>& assignments = frame_.assignments();
  overwritten_.clear();
  for (const Frame::Assignment& assignment : assignments) {
    Term* const variable = address(assignment.writer);
    overwritten_.push_back(*variable);
    const Term value = machine_.resolve(assignment.value);
    if (is_unbound(assignment.writer) && !(is_variable(value) && address(value) == variable)) {
      *variable = value;
    }
    machine_.set_speculating(true);
  }
  const Verdict guards = try_guards(clause, circumstances);
  for (std::size_t index = assignments.size(); index > 0; --index) {
    *address(assignments[index - 1].writer) = overwritten_[index - 1];
  }
  machine_.set_speculating(false);
  return std::max(head, guards);
}

// All the pairs are compared at once, since one reader may need two values.
Verdict Reducer::try_twins(const Circumstances& circumstances) {
  std::array sides{kNil, kNil};
  for (const auto& [left, right] : frame_.twins()) {
    sides = {machine_.list(left, sides[0]), machine_.list(right, sides[1])};
  }
  return try_guard(Guard::Identical, sides, circumstances);
}

Verdict Reducer::try_guards(const Clause& clause, const Circumstances& circumstances) {
  Verdict verdict = frame_.twins().empty() ? Verdict::Succeeds : try_twins(circumstances);
  for (const Call& call : clause.guards) {
    if (verdict == Verdict::Fails) {
      break;
    }
    const auto guard = static_cast<Guard>(call.callee);
    std::array<Term, 2> storage{};
    const std::span<Term> operands = std::span(storage).first(operand_count(guard));
    frame_.build(call.first, operands);
    verdict = std::max(verdict, try_guard(guard, operands, circumstances));
  }
  return verdict;
}

Verdict Reducer::try_guard(Guard guard, std::span<const Term> operands,
                           const Circumstances& circumstances) {
  if (guard == Guard::Otherwise) {
    return some_clause_suspends_ ? Verdict::Suspends : Verdict::Succeeds;
  }
  const Term first = operands.empty() ? kNil : machine_.resolve(operands[0]);
  if (guard == Guard::Unknown && is_reader(first) &&
      frame_.owner_of(first) == Frame::Owner::Hidden) {
    return Verdict::Suspends;
  }
  clear(guard_needs_);
  const Verdict verdict = judge(machine_, guard, operands, circumstances, guard_needs_);
  if (verdict != Verdict::Suspends) {
    return verdict;
  }
  bool can_succeed = keep_goal_readers(guard_needs_.readers);
  for (Frontier& frontier : guard_needs_.frontiers) {
    // `=?\=` may yet find a clash elsewhere.
    const bool is_whole = keep_goal_readers(frontier.readers);
    can_succeed = is_whole || (guard == Guard::Different && !frontier.readers.empty());
    for (const Frame::Assignment& assignment : frame_.assignments()) {
      frontier.tentative.push_back(assignment.writer);
    }
  }
  std::erase_if(guard_needs_.frontiers, [](const Frontier& one) { return one.readers.empty(); });
  add(clause_needs_, guard_needs_);
  return can_succeed ? Verdict::Suspends : Verdict::Fails;
}

// A clause waits only on readers that the goal holds. False if it needs one of its own.
bool Reducer::keep_goal_readers(std::vector<Term>& readers) {
  bool needs_own = false;
  std::erase_if(readers, [&](Term reader) {
    const Frame::Owner owner = frame_.owner_of(reader);
    needs_own = needs_own || owner == Frame::Owner::Own;
    return owner != Frame::Owner::Goal;
  });
  return !needs_own;
}

void Reducer::commit(const Procedure& procedure, std::size_t clause_index) {
  const Clause& clause = clauses_of(procedure)[clause_index];
  if (!frame_.share(clause.shared)) {
    machine_.forbid_recycling();
  }
  for (const Frame::Assignment& assignment : frame_.assignments()) {
    machine_.bind(assignment.writer, assignment.value);
  }
  const Visit visit(machine_, procedure.guest);
  const Procedure* const procedures = procedures_beside(machine_, procedure);
  for (const Call& call : clause.body) {
    if (call.kind == Call::Kind::Assignment) {
      std::array<Term, 2> sides{};
      frame_.build(call.first, sides);
      const auto index = site_number(machine_, procedure);
      machine_.enqueue_assignment(site(index, static_cast<std::uint32_t>(clause_index)), sides[0],
                                  sides[1]);
      continue;
    }
    const Procedure& callee = call.kind == Call::Kind::GuardGoal
                                  ? guard_procedure(static_cast<Guard>(call.callee))
                                  : procedures[call.callee];
    if (callee.kernel != Kernel::None) {
      call_kernel(callee, call.first);
      continue;
    }
    Term* const goal = machine_.allocate(kGoalHeaderWords + callee.arity);
    goal[0] = marked(Mark::Goal, reinterpret_cast<Word>(&callee));
    goal[kLink] = kUnbound;
    frame_.build(call.first, arguments_of(goal));
    machine_.enqueue(goal);
  }
}

void Reducer::call_kernel(const Procedure& kernel, std::uint32_t first) {
  std::vector<Term> written(kernel.arity);
  frame_.build(first, written);
  std::vector<Term> results = written;
  machine_.run_kernel(kernel.kernel, results.data());
  for (std::size_t index = 0; index < written.size(); ++index) {
    if (is_kernel_output(kernel.kernel, index)) {
      machine_.bind(written[index], results[index]);
    }
  }
}

std::vector<Term> Reducer::blockers(Term* goal) {
  choose(goal, {});
  return needed_readers();
}

Term Reducer::build_literal(std::size_t index) {
  const Program& program = machine_.program();
  const std::vector<Clause> holder = read_clauses(program, program.literals[index], 1);
  Term term{};
  Frame frame(machine_);
  frame.start(holder.front());
  frame.build(0, {&term, 1});
  return machine_.share(term);
}

Term Core::build_literal(std::size_t index) {
  literals_[index] = Machine::of(*this).reducer().build_literal(index);
  return literals_[index];
}

}  // namespace glp::detail
