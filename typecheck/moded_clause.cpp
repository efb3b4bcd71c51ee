#include "typecheck/moded_clause.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

namespace glp2cpp::typecheck {
namespace {

StateId state_of_result(Numeric result, const Signature& assignment) {
  switch (result) {
    case Numeric::Integer:
      return state_of(Primitive::Integer);
    case Numeric::Real:
      return state_of(Primitive::Real);
    case Numeric::Number:
      return assignment.arguments[0].state;
    case Numeric::Pending:
      return kPending;
    default:
      return kUnknown;
  }
}

}  // namespace

ModedClause::ModedClause(Environment& environment, const frontend::Clause& clause,
                         std::span<const Type> head)
    : environment_(environment), clause_(clause), pairs_(clause.variables.size() + 1) {
  ModedTerms moded;
  moded.occurrences.reserve(2 * pairs_.size());
  add_moded_terms(environment.types.automaton, clause.head, head, {}, moded);
  head_misfits_.swap(moded.misfits);

  goals_.reserve(clause.guards.size() + clause.unfolded_guards.size() + clause.body.size());
  for (const frontend::Call& call : clause.body) {
    add_goal(call, Part::Body, moded);
  }
  for (const frontend::Call& call : clause.guards) {
    add_goal(call, Part::Guard, moded);
  }
  for (const frontend::Call& call : clause.unfolded_guards) {
    add_goal(call, Part::DefinedGuard, moded);
  }
  occurrences_ = std::move(moded.occurrences);
  is_violated_.resize(occurrences_.size());
  index_variables();

  // The guards come after the head and the body, so every supplier is known by then.
  for (std::uint32_t index = 0; index < occurrences_.size(); ++index) {
    find_supplier(index);
    narrow(index);
  }
  std::vector<std::uint32_t> assignments;
  for (std::uint32_t index = 0; index < goals_.size(); ++index) {
    if (goals_[index].kind == ModedGoal::Kind::Assignment) {
      assignments.push_back(index);
    }
  }
  evaluate(assignments);
  for (std::uint32_t index = 0; index < occurrences_.size(); ++index) {
    judge(index);
  }
}

void ModedClause::add_goal(const frontend::Call& call, Part part, ModedTerms& moded) {
  ModedGoal& goal = goals_.emplace_back();
  goal.part = part;
  goal.call = &call;
  if (call.procedure) {
    goal.signature = &environment_.signature(call);
    const std::optional<Bindings>& active = environment_.callees[*call.procedure].active;
    const std::size_t parameters = goal.signature->parameters.size();
    if (part == Part::DefinedGuard || goal.signature->is_faulty) {
      goal.bindings.assign(parameters, {kUnknown});
    } else if (call.procedure == environment_.assignment) {
      goal.kind = ModedGoal::Kind::Assignment;
    } else if (active) {
      goal.kind = ModedGoal::Kind::Recursive;
      goal.bindings = *active;
    } else if (parameters != 0) {
      goal.kind = ModedGoal::Kind::Inferred;
      goal.bindings.assign(parameters, {kPending});
    }
  }
  goal.first = moded.occurrences.size();
  type_goal(goal, goals_.size() - 1, moded);
  goal.last = moded.occurrences.size();
}

void ModedClause::type_goal(ModedGoal& goal, std::uint32_t index, ModedTerms& moded) {
  const Automaton& automaton = environment_.types.automaton;
  std::vector<Type> arguments = goal.signature != nullptr
                                    ? environment_.arguments(*goal.signature, goal.bindings)
                                    : environment_.guard_types[index_of(*goal.call->guard)];
  const bool is_faulty = goal.signature != nullptr && goal.signature->is_faulty;
  violations_ -= goal.misfits.size() + (goal.flaw ? 1 : 0);
  goal.flaw.reset();
  for (std::size_t position = 0; position < arguments.size(); ++position) {
    if (is_faulty) {
      arguments[position] = {kUnknown, own_mode(goal.call->arguments[position], goal.part)};
    } else if (!goal.flaw) {
      goal.flaw = automaton[arguments[position]].reaches.flaw;
    }
  }
  add_moded_terms(automaton, goal.call->arguments, arguments, {goal.part, index}, moded);
  goal.misfits = std::exchange(moded.misfits, {});
  violations_ += goal.misfits.size() + (goal.flaw ? 1 : 0);
}

// A counting sort of the occurrences by variable.
void ModedClause::index_variables() {
  for (const Occurrence& occurrence : occurrences_) {
    ++pairs_[index_of(occurrence.term->variable)].first;
  }
  for (std::size_t index = 1; index < pairs_.size(); ++index) {
    pairs_[index].first += pairs_[index - 1].first;
  }
  by_variable_.resize(occurrences_.size());
  for (std::uint32_t index = occurrences_.size(); index-- > 0;) {
    by_variable_[--pairs_[index_of(occurrences_[index].term->variable)].first] = index;
  }
}

std::span<const std::uint32_t> ModedClause::occurrences_of(VariableId variable) const {
  const std::uint32_t first = pairs_[index_of(variable)].first;
  return std::span(by_variable_).subspan(first, pairs_[index_of(variable) + 1].first - first);
}

const Occurrence* ModedClause::supplier(VariableId variable) const {
  const std::optional<std::uint32_t> index = pairs_[index_of(variable)].supplier;
  return index ? &occurrences_[*index] : nullptr;
}

void ModedClause::find_supplier(std::uint32_t index) {
  const Occurrence& occurrence = occurrences_[index];
  Pair& pair = pairs_[index_of(occurrence.term->variable)];
  if (occurrence.term->is_reader || occurrence.site.part == Part::DefinedGuard) {
    return;
  }
  Meets& meets = environment_.types.meets;
  if (!pair.supplier) {
    pair.supplier = index;
    pair.value = occurrence.type.state;
  } else if (occurrence.site.part == Part::Head &&
             meets.overlap(pair.value, occurrence.type.state)) {
    // A repeated head writer is a test of equality, so its value has both types.
    pair.value = meets.meet(pair.value, occurrence.type.state);
  }
}

void ModedClause::narrow(std::uint32_t index) {
  const Occurrence& occurrence = occurrences_[index];
  const Occurrence* writer = supplier(occurrence.term->variable);
  if (occurrence.site.part != Part::Guard || writer == nullptr || writer->site.part != Part::Head) {
    return;
  }
  Meets& meets = environment_.types.meets;
  StateId& value = pairs_[index_of(occurrence.term->variable)].value;
  if (meets.overlap(value, occurrence.type.state)) {
    value = meets.meet(value, occurrence.type.state);
  } else {
    empty_meets_.push_back({index, std::exchange(value, kUnknown)});
  }
}

bool ModedClause::is_too_narrow(const Occurrence& occurrence) const {
  const Pair& pair = pairs_[index_of(occurrence.term->variable)];
  const Part part = occurrence.site.part;
  return occurrence.term->is_reader && (part == Part::Head || part == Part::Body) &&
         pair.supplier &&
         !environment_.types.subtyping.is_subtype(pair.value, occurrence.type.state);
}

bool ModedClause::fits(const frontend::Term& term, Type type, Part part) const {
  ModedTerms moded;
  add_moded_terms(environment_.types.automaton, {&term, 1}, {&type, 1}, {part}, moded);
  const auto is_wrong = [&](const Occurrence& occurrence) {
    return occurrence.has_wrong_mode() || is_too_narrow(occurrence);
  };
  return moded.misfits.empty() &&
         std::none_of(moded.occurrences.begin(), moded.occurrences.end(), is_wrong);
}

bool ModedClause::calls_root(const ModedGoal& goal, std::string_view name) const {
  return environment_.program.calls_root(*goal.call, name);
}

void ModedClause::judge(std::uint32_t index) {
  const Occurrence& occurrence = occurrences_[index];
  const bool is_violated = occurrence.type.state != kPending &&
                           (occurrence.has_wrong_mode() || is_too_narrow(occurrence));
  violations_ += is_violated ? 1 : 0;
  violations_ -= is_violated_[index] ? 1 : 0;
  is_violated_[index] = is_violated;
}

bool ModedClause::is_licensed_by_type(VariableId variable) const {
  const Automaton& automaton = environment_.types.automaton;
  const Occurrence* writer = supplier(variable);
  if (writer != nullptr && (automaton[value(variable)].licenses_readers() ||
                            (writer->site.part == Part::Body && result_of(writer->site.goal)))) {
    return true;
  }
  const std::span<const std::uint32_t> all = occurrences_of(variable);
  return std::any_of(all.begin(), all.end(), [&](std::uint32_t index) {
    return automaton[occurrences_[index].type].licenses_readers();
  });
}

std::vector<std::uint32_t> ModedClause::bind(std::uint32_t goal_index, std::size_t parameter,
                                             Type type) {
  ModedGoal& goal = goals_[goal_index];
  goal.bindings[parameter] = type;
  ModedTerms moded;
  type_goal(goal, goal_index, moded);

  std::vector<std::uint32_t> affected;
  std::vector<std::uint32_t> suppliers;
  for (std::uint32_t index = goal.first; index < goal.last; ++index) {
    const Occurrence& retyped = moded.occurrences[index - goal.first];
    if (std::exchange(occurrences_[index], retyped).type == retyped.type) {
      continue;
    }
    judge(index);
    Pair& pair = pairs_[index_of(retyped.term->variable)];
    if (pair.supplier == index) {
      pair.value = retyped.type.state;
      spread(retyped.term->variable, affected);
    } else if (pair.supplier && occurrences_[*pair.supplier].site.part == Part::Body) {
      suppliers.push_back(occurrences_[*pair.supplier].site.goal);
    }
  }
  evaluate(affected);
  affected.insert(affected.end(), suppliers.begin(), suppliers.end());
  return affected;
}

// Judges the readers of a variable whose value has changed, and adds the body goals they are in.
void ModedClause::spread(VariableId variable, std::vector<std::uint32_t>& readers) {
  for (const std::uint32_t index : occurrences_of(variable)) {
    const Occurrence& occurrence = occurrences_[index];
    judge(index);
    if (occurrence.term->is_reader && occurrence.site.part == Part::Body) {
      readers.push_back(occurrence.site.goal);
    }
  }
}

// The variable whose value this goal supplies by the rule for `:=`.
std::optional<VariableId> ModedClause::result_of(std::uint32_t goal) const {
  if (goals_[goal].kind != ModedGoal::Kind::Assignment) {
    return std::nullopt;
  }
  const frontend::Term& left = goals_[goal].call->arguments[0];
  if (!left.is_writer() || pairs_[index_of(left.variable)].supplier != goals_[goal].first) {
    return std::nullopt;
  }
  return left.variable;
}

void ModedClause::add_assignments_reading(VariableId variable,
                                          std::vector<std::uint32_t>& goals) const {
  for (const std::uint32_t index : occurrences_of(variable)) {
    const Occurrence& occurrence = occurrences_[index];
    if (occurrence.term->is_reader && occurrence.site.part == Part::Body &&
        result_of(occurrence.site.goal)) {
      goals.push_back(occurrence.site.goal);
    }
  }
}

Numeric ModedClause::numeric(VariableId variable, const Signature& assignment) const {
  if (supplier(variable) == nullptr) {
    // In a clause that is an error of its own.
    return environment_.is_goal ? Numeric::Number : Numeric::Unknown;
  }
  Subtyping& subtyping = environment_.types.subtyping;
  const StateId type = value(variable);
  if (const State& state = environment_.types.automaton[type]; state.is_unknown) {
    return state.reaches.pending ? Numeric::Pending : Numeric::Unknown;
  }
  if (subtyping.is_subtype(type, state_of(Primitive::Integer))) {
    return Numeric::Integer;
  }
  if (subtyping.is_subtype(type, state_of(Primitive::Real))) {
    return Numeric::Real;
  }
  const bool is_expression = subtyping.is_subtype(type, assignment.arguments[1].state);
  return is_expression ? Numeric::Number : Numeric::Unknown;
}

// Finds the least solution for the `:=` goals among `affected` and those that they feed, and
// adds the goals that read their results.
void ModedClause::evaluate(std::vector<std::uint32_t>& affected) {
  std::vector<std::uint32_t> work;
  std::copy_if(affected.begin(), affected.end(), std::back_inserter(work),
               [&](std::uint32_t goal) { return result_of(goal).has_value(); });
  std::map<std::uint32_t, Numeric> results;
  for (std::size_t next = 0; next != work.size();) {
    const std::uint32_t goal = work[next++];
    if (results.emplace(goal, Numeric::Integer).second) {
      pairs_[index_of(*result_of(goal))].value = state_of(Primitive::Integer);
      add_assignments_reading(*result_of(goal), work);
    }
  }
  while (!work.empty()) {
    const std::uint32_t goal = work.back();
    work.pop_back();
    const Signature& assignment = *goals_[goal].signature;
    const Numeric result = numeric_result(goals_[goal].call->arguments[1], [&](VariableId operand) {
      return numeric(operand, assignment);
    });
    if (result > results[goal]) {
      results[goal] = result;
      pairs_[index_of(*result_of(goal))].value = state_of_result(result, assignment);
      add_assignments_reading(*result_of(goal), work);
    }
  }
  for (const auto& [goal, result] : results) {
    occurrences_[goals_[goal].first].type.state = value(*result_of(goal));
    spread(*result_of(goal), affected);
  }
}

}  // namespace glp2cpp::typecheck
