#include "driver/app/explain/origins.hpp"

#include <algorithm>
#include <utility>

#include "driver/app/explain/guests.hpp"
#include "rt/core/builtins.hpp"

namespace glp2cpp::app {
namespace {

constexpr std::size_t kMostCallers = 8;

bool meets_anything(const frontend::Term& /*occurrence*/, rt::Term /*term*/) {
  return true;
}

bool is_assignment(const frontend::Procedure* procedure) {
  return procedure != nullptr && procedure->is_builtin && procedure->name == ":=";
}

// An operand that was written as an expression has become its value, or a reader of it.
bool is_same_operation(rt::Machine& machine, const frontend::Term& written, rt::Term operation) {
  const std::span<const rt::Term> operands = fields_of(operation);
  if (written.text != machine.text_of(name_of(operation)) ||
      written.arguments.size() != operands.size()) {
    return false;
  }
  for (std::size_t index = 0; index < operands.size(); ++index) {
    const frontend::Term& operand = written.arguments[index];
    if (!operand.is_compound() &&
        find_mismatch(machine, {&operand, 1}, operands.subspan(index, 1), meets_anything)) {
      return false;
    }
  }
  return true;
}

const frontend::Term* find_operation(rt::Machine& machine, const frontend::Term& written,
                                     rt::Term operation) {
  if (written.kind != frontend::TermKind::Structure || !is_structure(operation)) {
    return nullptr;
  }
  if (is_same_operation(machine, written, operation)) {
    return &written;
  }
  for (const frontend::Term& operand : written.arguments) {
    if (const frontend::Term* const found = find_operation(machine, operand, operation)) {
      return found;
    }
  }
  return nullptr;
}

}  // namespace

// The runtime has its own records for `:=`, `=` and the kernels, under the root's names.
const frontend::Procedure* Origins::procedure_of(const rt::GoalView& goal) const {
  if (goal.procedure->guest != nullptr) {
    return nullptr;
  }
  const rt::Program& tables = machine_.program();
  const std::less<> is_before;
  if (!is_before(goal.procedure, tables.procedures) &&
      is_before(goal.procedure, tables.procedures + tables.procedure_count)) {
    return &program_
                .procedures[static_cast<frontend::ProcedureId>(goal.procedure - tables.procedures)];
  }
  const auto id = program_.root_procedure(goal.procedure->name, goal.arguments.size());
  return id ? &program_.procedures[*id] : nullptr;
}

const frontend::Procedure* Origins::public_procedure_of(const rt::GoalView& goal) {
  survey();
  const frontend::Procedure* const procedure = procedure_of(goal);
  const auto served = served_.find(procedure);
  return served == served_.end() ? procedure : served->second;
}

std::vector<Caller> Origins::callers_of(const rt::GoalView& goal) {
  if (!place_in_module(machine_, goal).empty()) {
    return {};
  }
  const frontend::Procedure* const procedure = procedure_of(goal);
  if (is_assignment(procedure)) {
    return assignments_like(goal);
  }
  const std::vector<Caller>& calls = calls_of(goal);
  std::vector<Caller> callers;
  const bool is_public = procedure == public_procedure_of(goal);
  for (const Caller& caller : calls) {
    if (is_public && callers.size() < kMostCallers &&
        !find_mismatch(machine_, caller.call->arguments, goal.arguments, meets_anything)) {
      callers.push_back(caller);
    }
  }
  // The root may have gone on from any of the user's calls.
  if (callers.empty() && procedure != nullptr && procedure->is_from_root()) {
    callers = calls;
    callers.resize(std::min(callers.size(), kMostCallers));
  }
  return callers;
}

frontend::SourceRange Origins::place_of(const rt::GoalView& goal) {
  const frontend::Procedure* const procedure = procedure_of(goal);
  if (procedure == nullptr || procedure->is_from_root()) {
    const std::vector<Caller> callers = callers_of(goal);
    return callers.empty() ? whole_goal() : callers.front().range;
  }
  for (const frontend::Clause& clause : procedure->clauses) {
    if (!find_mismatch(machine_, clause.head, goal.arguments, meets_anything)) {
      return clause.head_range;
    }
  }
  return procedure->declaration.range;
}

const std::vector<frontend::ProcedureId>& Origins::reachable() {
  survey();
  return reachable_;
}

frontend::SourceRange Origins::whole_goal() const {
  return {frontend::kGoalFile, 0, static_cast<std::uint32_t>(goal_.text.size())};
}

void Origins::survey() {
  if (std::exchange(is_surveyed_, true)) {
    return;
  }
  survey_clause(goal_.clause, nullptr);
  // The list grows as it is read.
  for (std::size_t next = 0; next < reachable_.size();) {
    const frontend::Procedure& procedure = program_.procedures[reachable_[next++]];
    for (const frontend::Clause& clause : procedure.clauses) {
      survey_clause(clause, &procedure);
    }
  }
  for (auto& [procedure, calls] : calls_) {
    std::ranges::stable_sort(calls, {}, &Caller::is_recursive);
  }
}

void Origins::survey_clause(const frontend::Clause& clause, const frontend::Procedure* owner) {
  for (const frontend::Call& call : clause.body) {
    if (call.guard) {
      guard_calls_[call.guard].push_back({&clause, &call, call.range});
      continue;
    }
    const frontend::Procedure& callee = program_.procedures[*call.procedure];
    std::vector<Caller>& calls = calls_[&callee];
    calls.push_back({&clause, &call, call.range, &callee == owner});
    if (calls.size() == 1 && callee.is_from_root()) {
      survey_root(callee, callee);
    } else if (calls.size() == 1) {
      reachable_.push_back(*call.procedure);
    }
  }
}

// The root's calls are only a few deep.
void Origins::survey_root(const frontend::Procedure& served, const frontend::Procedure& procedure) {
  for (const frontend::Clause& clause : procedure.clauses) {
    for (const frontend::Call& call : clause.body) {
      const frontend::Procedure* const callee =
          call.procedure ? &program_.procedures[*call.procedure] : nullptr;
      if (callee != nullptr && !callee->is_public() && served_.emplace(callee, &served).second) {
        survey_root(served, *callee);
      }
    }
  }
}

const std::vector<Caller>& Origins::calls_of(const rt::GoalView& goal) {
  if (const frontend::Procedure* const procedure = public_procedure_of(goal)) {
    return calls_[procedure];
  }
  return guard_calls_[frontend::find_guard(goal.procedure->name, goal.arguments.size())];
}

// A `:=` does know its clause, unless that is the initial goal.
std::vector<Caller> Origins::assignments_like(const rt::GoalView& goal) {
  const frontend::Clause* clause = &goal_.clause;
  if (goal.site != rt::Site::Unknown) {
    const auto procedure = static_cast<frontend::ProcedureId>(procedure_in(goal.site));
    clause = &program_.procedures[procedure].clauses[clause_in(goal.site)];
  }
  std::vector<Caller> alike;
  std::vector<Caller> others;
  for (const frontend::Call& call : clause->body) {
    if (!call.procedure || !is_assignment(&program_.procedures[*call.procedure])) {
      continue;
    }
    const frontend::Term* const operation =
        find_operation(machine_, call.arguments[1], machine_.resolve(goal.arguments[1]));
    if (operation == nullptr) {
      others.push_back({clause, &call, call.range});
    } else {
      alike.push_back(
          {clause, &call, operation == &call.arguments[1] ? call.range : operation->range});
    }
  }
  return alike.empty() ? others : alike;
}

}  // namespace glp2cpp::app
