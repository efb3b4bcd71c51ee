#include "typecheck/instantiations.hpp"

#include <fmt/core.h>

#include <set>

namespace glp2cpp::typecheck {
namespace {

constexpr Diagnostic1 kNeverInstantiated{
    Severity::Warning, "never-instantiated",
    "{0} inspects its type parameter and no call instantiates it, so it is left out"};
constexpr Diagnostic1 kUninstantiatedEntryPoint{
    Severity::Error, "uninstantiated-entry-point",
    "the entry point {0} inspects its type parameter, and no call instantiates it"};

std::set<ProcedureId> defined_guards(const frontend::Program& program) {
  std::set<ProcedureId> guards;
  for (const frontend::Procedure& procedure : program.procedures) {
    for (const frontend::Clause& clause : procedure.clauses) {
      for (const frontend::Call& call : clause.unfolded_guards) {
        guards.insert(*call.procedure);
      }
    }
  }
  return guards;
}

// Whether errors have kept some calls from being seen.
bool has_unchecked_calls(const Environment& environment) {
  for (const ProcedureId id : environment.program.procedures.ids()) {
    if (environment.program.procedures[id].is_incomplete ||
        environment.callees[id].signature.is_faulty) {
      return true;
    }
  }
  return false;
}

}  // namespace

void record_instantiations(Environment& environment, std::vector<Instance> uses) {
  std::set<Instance> seen;
  for (std::size_t next = 0; next != uses.size();) {
    const auto [instance, is_new] = seen.insert(std::move(uses[next++]));
    if (!is_new) {
      continue;
    }
    const Signature& signature = environment.callees[instance->procedure].signature;
    environment.procedures[instance->procedure].instantiations.push_back(
        {instance->bindings, environment.arguments(signature, instance->bindings)});
    if (const auto found = environment.verdicts.find(*instance);
        found != environment.verdicts.end()) {
      uses.insert(uses.end(), found->second.uses.begin(), found->second.uses.end());
    }
  }
}

void drop_uninstantiated(Environment& environment, Diagnostics& diagnostics) {
  if (diagnostics.has_errors() && has_unchecked_calls(environment)) {
    return;
  }
  const std::set<ProcedureId> guards = defined_guards(environment.program);
  for (const ProcedureId id : environment.program.procedures.ids()) {
    const frontend::Procedure& procedure = environment.program.procedures[id];
    const Callee& callee = environment.callees[id];
    TypedProcedure& typed = environment.procedures[id];
    typed.is_dropped = !typed.is_parametric && typed.instantiations.empty();

    // A defined guard has been checked where it was unfolded.
    if (!typed.is_dropped || callee.has_errors || guards.contains(id)) {
      continue;
    }
    const Report& cause = *environment.verdicts.at({id, callee.signature.parameters}).cause;
    Report& report =
        diagnostics.emit(procedure.is_entry_point ? kUninstantiatedEntryPoint : kNeverInstantiated,
                         procedure.declaration.name_range, environment.describe(id));
    report.note(cause.range, cause.message);
    hint_at_implicit_parameters(report, procedure.declaration);
    report.hint("a value whose type is a parameter may only be passed on, not tested or built");
    report.hint(callee.forced.empty()
                    ? "declare it at the type that it needs, or call it where the types are known"
                    : fmt::format("its clauses suggest `{}` in place of `{}`",
                                  environment.types.automaton.name(callee.forced[0].type),
                                  environment.types.automaton.name(callee.forced[0].parameter)));
  }
}

}  // namespace glp2cpp::typecheck
