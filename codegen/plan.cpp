#include "codegen/plan.hpp"

#include <algorithm>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

// A bit of one word marks each output.
constexpr std::size_t kMostFunctionArguments = 64;

Kernel kernel_named(const std::string& name) {
  const auto& names = glp::detail::kKernelNames;
  const auto* const found = std::find(std::begin(names), std::end(names), name);
  return found == std::end(names) ? Kernel::None : static_cast<Kernel>(found - std::begin(names));
}

Role role_of(const Plan& plan, ProcedureId id, const Options& options) {
  const frontend::Procedure& procedure = plan.program().procedures[id];
  if (procedure.is_builtin) {
    return procedure.is_kernel() ? Role::Kernel : Role::Assignment;
  }
  if (procedure.is_from_root() && procedure.name == "=" && plan.schedule == Schedule::Fast) {
    return Role::Equals;
  }
  if (procedure.is_reachable && !plan.typed.procedure(id).is_dropped) {
    return procedure.arity() <= kMostFunctionArguments ? Role::Function : Role::Table;
  }
  return procedure.is_from_root() && options.main ? Role::Table : Role::Unused;
}

ProcedurePlan plan_procedure(const Plan& plan, ProcedureId id, const Options& options) {
  ProcedurePlan planned;
  planned.role = role_of(plan, id, options);
  if (planned.role == Role::Kernel) {
    planned.kernel = kernel_named(plan.program().procedures[id].name);
  }
  const bool returns = plan.schedule == Schedule::Fast || planned.role == Role::Kernel;
  for (const typecheck::Type type : plan.typed.procedure(id).arguments) {
    planned.is_output.push_back(returns && !type.is_consumed());
  }
  return planned;
}

// SRSW is checked before defined guards are unfolded, and unfolding can copy any term.
bool marks_its_sharing(const frontend::Clause& clause, const typecheck::TypedClause& typed) {
  if (!clause.before_unfolding) {
    return true;
  }
  const std::vector<std::size_t> uses = count_uses(clause);
  const std::vector<bool> grounded = grounded_variables(clause);
  for (const frontend::VariableId id : typed.variables.ids()) {
    if (uses[index_of(id)] > 1 && !grounded[index_of(id)] &&
        !typed.variables[id].is_licensed_by_type) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::vector<std::size_t> count_uses(const frontend::Clause& clause) {
  std::vector<std::size_t> uses(clause.variables.size());
  std::vector<bool> is_written(clause.variables.size());
  const auto count = [&](const Term& variable) {
    const std::size_t index = index_of(variable.variable);
    uses[index] += variable.is_reader || is_written[index] ? 1 : 0;
    is_written[index] = is_written[index] || !variable.is_reader;
  };
  for (const Term& argument : clause.head) {
    for_each_variable(argument, count);
  }
  for (const frontend::Call& call : clause.body) {
    for (const Term& argument : call.arguments) {
      for_each_variable(argument, count);
    }
  }
  return uses;
}

std::vector<bool> grounded_variables(const frontend::Clause& clause) {
  std::vector<bool> grounded(clause.variables.size());
  for (const frontend::Call& guard : clause.guards) {
    for (const Term& argument : guard.arguments) {
      for_each_variable(argument, [&](const Term& variable) {
        if (frontend::guard_info(*guard.guard).grounds) {
          grounded[index_of(variable.variable)] = true;
        }
      });
    }
  }
  return grounded;
}

Plan plan_program(const typecheck::TypedProgram& typed, const Options& options) {
  Plan plan{typed, options.schedule, {}};
  plan.is_module = options.is_module;
  for (const ProcedureId id : plan.program().procedures.ids()) {
    plan.procedures.add(plan_procedure(plan, id, options));
    const std::vector<frontend::Clause>& clauses = plan.program().procedures[id].clauses;
    for (std::size_t index = 0; index < clauses.size(); ++index) {
      if (plan.procedures[id].role != Role::Unused &&
          !marks_its_sharing(clauses[index], typed.procedure(id).clauses[index])) {
        plan.marks_all_sharing = false;
      }
    }
  }
  study_recursion(plan);
  return choose_inlining(std::move(plan));
}

}  // namespace glp2cpp::codegen
