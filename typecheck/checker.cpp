#include "typecheck/checker.hpp"

#include <algorithm>
#include <utility>

#include "typecheck/activation.hpp"
#include "typecheck/clause_errors.hpp"
#include "typecheck/graph.hpp"
#include "typecheck/imports.hpp"
#include "typecheck/inference.hpp"
#include "typecheck/instantiations.hpp"
#include "typecheck/srsw.hpp"

namespace glp2cpp::typecheck {
namespace {

bool has_parameters(const frontend::Procedure& procedure) {
  return !procedure.declaration.parameters.empty();
}

Graph call_graph(const frontend::Program& program, bool parameterised_only) {
  Graph graph(program.procedures.size());
  for (const ProcedureId id : program.procedures.ids()) {
    for (const frontend::Clause& clause : program.procedures[id].clauses) {
      for (const frontend::Call& call : clause.body) {
        const std::optional<ProcedureId> callee =
            call.posted ? call.posted->procedure : call.procedure;
        if (callee && (!parameterised_only || has_parameters(program.procedures[*callee]))) {
          graph[index_of(id)].push_back(index_of(*callee));
        }
      }
    }
  }
  return graph;
}

// Replaces each report by one of the same kind and place in `named`, if there is one.
Diagnostics with_names_from(const Diagnostics& found, const Diagnostics& named) {
  Diagnostics result;
  for (const Report& report : found.reports()) {
    const auto twin =
        std::find_if(named.reports().begin(), named.reports().end(), [&](const Report& other) {
          return other.name == report.name && other.range == report.range;
        });
    emit_copy(twin != named.reports().end() ? *twin : report, result);
  }
  return result;
}

}  // namespace

void Checker::check_program(Diagnostics& diagnostics) {
  check_procedures(declare_program(diagnostics), diagnostics);
  if (!diagnostics.has_errors()) {
    embed_identities(environment_, program_);
  }
}

// A goal that calls a procedure which inspects its parameter needs all the instantiations that the
// program makes. Any other needs only declarations, and to know that its callees are parametric.
void Checker::prepare_for_goals() {
  Diagnostics ignored;
  const std::vector<ProcedureId> parameterised = declare_program(ignored);
  for (const ProcedureId id : parameterised) {
    classify(id);
    if (program_.procedures[id].is_public() && !environment_.procedures[id].is_parametric) {
      check_procedures(parameterised, ignored);
      return;
    }
  }
}

// Gives the procedures that have parameters, callees first.
std::vector<ProcedureId> Checker::declare_program(Diagnostics& diagnostics) {
  environment_.types.expander.check_definitions(diagnostics);
  declare_procedures(diagnostics);
  declare_imports(diagnostics);

  const Components cycles = find_components(call_graph(program_, true));
  std::vector<ProcedureId> parameterised;
  for (const std::uint32_t index : cycles.order) {
    const auto id = static_cast<ProcedureId>(index);
    environment_.callees[id].cycle = cycles.component[index];
    if (has_parameters(program_.procedures[id])) {
      parameterised.push_back(id);
    }
  }
  return parameterised;
}

// A call needs to know whether its callee is parametric, so those with parameters come first.
void Checker::check_procedures(const std::vector<ProcedureId>& parameterised,
                               Diagnostics& diagnostics) {
  for (const ProcedureId id : parameterised) {
    check(id, diagnostics);
  }
  for (const std::uint32_t index : find_components(call_graph(program_, false)).order) {
    if (const auto id = static_cast<ProcedureId>(index); !has_parameters(program_.procedures[id])) {
      check(id, diagnostics);
    }
  }
  check_imported_instances(diagnostics);
  record_instantiations(environment_, std::exchange(uses_, {}));
  if (!is_past_limit()) {
    drop_uninstantiated(environment_, diagnostics);
  }
}

Signature Checker::declare(ProcedureId id, const frontend::Declaration& declaration,
                           Diagnostics& diagnostics) {
  Types& types = environment_.types;
  Signature signature{id, &declaration, types.expander.abstract(declaration.parameters), {}};
  signature.arguments = types.expander.expand(declaration.arguments, signature.parameters);
  types.expander.report_limit(declaration.name_range, diagnostics);
  for (std::size_t index = 0; index < signature.arguments.size(); ++index) {
    const Reach& reaches = types.automaton[signature.arguments[index]].reaches;
    signature.is_faulty = signature.is_faulty || reaches.unknown || reaches.flaw;
    if (reaches.flaw) {
      types.expander.report_new_flaw(*reaches.flaw, declaration.arguments[index].range,
                                     diagnostics);
    }
  }
  return signature;
}

void Checker::declare_procedures(Diagnostics& diagnostics) {
  environment_.assignment = program_.root_procedure(":=", 2);
  for (std::size_t guard = 0; guard < frontend::kBuiltinGuardCount; ++guard) {
    environment_.guard_types[guard] =
        environment_.types.expander.expand(program_.guard_types[guard], {});
  }
  for (const ProcedureId id : program_.procedures.ids()) {
    Callee callee;
    callee.signature = declare(id, program_.procedures[id].declaration, diagnostics);
    TypedProcedure typed;
    typed.arguments = callee.signature.arguments;
    for (const Type parameter : callee.signature.parameters) {
      typed.parameters.push_back(parameter.state);
    }
    environment_.callees.add(std::move(callee));
    environment_.procedures.add(std::move(typed));
  }
}

void Checker::declare_imports(Diagnostics& diagnostics) {
  for (const frontend::Import& import : program_.imports) {
    Signature signature = declare(import.target, import.declaration, diagnostics);
    signature.is_import = true;
    signature.is_faulty = signature.is_faulty ||
                          environment_.callees[import.target].signature.is_faulty ||
                          !check_import(environment_, signature, diagnostics);
    environment_.imports.add(std::move(signature));
    report_limits(import.declaration.name_range, diagnostics);
  }
}

// Finds whether a procedure with parameters is well typed by its abstract instance.
void Checker::classify(ProcedureId id) {
  Callee& callee = environment_.callees[id];
  const Verdict& verdict = verdicts_.of({id, callee.signature.parameters});
  environment_.procedures[id].is_parametric = !verdict.cause;
  callee.is_sensitive = verdict.is_sensitive;
  callee.forced = verdict.forced;
}

// A procedure that is not parametric is checked with its parameters unknown instead. What is
// wrong then is wrong at every instantiation, and is its own error rather than a caller's.
void Checker::check(ProcedureId id, Diagnostics& diagnostics) {
  Callee& callee = environment_.callees[id];
  TypedProcedure& typed = environment_.procedures[id];
  if (callee.signature.is_faulty || is_past_limit()) {
    return;
  }
  Instance instance{id, callee.signature.parameters};
  if (!instance.bindings.empty()) {
    classify(id);
  }
  if (!typed.is_parametric) {
    std::fill(instance.bindings.begin(), instance.bindings.end(), Type{kUnknown});
  }

  ProcedureCheck check = check_whole(instance);
  callee.has_errors = check.found.has_errors();
  if (callee.has_errors && !typed.is_parametric) {
    // The abstract instance has the same errors and more, and names the parameters in them.
    check.found =
        with_names_from(check.found, check_whole({id, callee.signature.parameters}).found);
  }
  if (!check.suspect_arguments.empty() && !diagnostics.is_full(Severity::Error)) {
    blame_.consider_declaration(id, check,
                                [&] { return !check_whole(instance).found.has_errors(); });
  }
  emit_copies(check.found, diagnostics);
  typed.clauses = std::move(check.clauses);
  if (typed.is_parametric || callee.has_errors) {
    uses_.insert(uses_.end(), check.verdict.uses.begin(), check.verdict.uses.end());
  }
  report_limits(callee.signature.declaration->name_range, diagnostics);
}

ProcedureCheck Checker::check_whole(const Instance& instance) {
  Callee& callee = environment_.callees[instance.procedure];
  ProcedureCheck check;
  verdicts_.until_settled([&] {
    if (!instance.bindings.empty()) {
      callee.active = instance.bindings;
      environment_.active_cycle = callee.cycle;
    }
    check = check_procedure(environment_, instance, Extent::Whole);
    callee.active.reset();
    environment_.active_cycle.reset();
  });
  return check;
}

void Checker::check_imported_instances(Diagnostics& diagnostics) {
  for (const Signature& import : environment_.imports) {
    if (import.is_faulty || !import.parameters.empty() ||
        !has_parameters(program_.procedures[import.procedure])) {
      continue;
    }
    const Instance& instance = uses_.emplace_back(environment_.instance(import, {}));
    bool is_accepted = false;
    verdicts_.until_settled([&] { is_accepted = environment_.accepts(instance); });
    if (!is_accepted) {
      environment_.report_refusal(instance, import.declaration->name_range, diagnostics);
    }
    report_limits(import.declaration->name_range, diagnostics);
  }
}

void Checker::report_limits(SourceRange use, Diagnostics& diagnostics) {
  environment_.types.expander.report_limit(use, diagnostics);
  environment_.types.subtyping.report_limit(use, diagnostics);
  verdicts_.report_limit(use, diagnostics);
}

std::vector<Type> Checker::goal_variable_types(const frontend::Clause& goal) {
  const std::optional<frontend::Clause> posting = with_posted_goals(program_, goal);
  std::vector<Type> types(goal.variables.size());
  verdicts_.until_settled([&] {
    environment_.is_goal = true;
    ModedClause moded(environment_, posting ? *posting : goal, {});
    infer_bindings(moded);
    environment_.is_goal = false;
    for (const VariableId id : goal.variables.ids()) {
      if (moded.supplier(id) != nullptr) {
        types[index_of(id)] = {moded.value(id)};
      } else if (!moded.occurrences_of(id).empty()) {
        types[index_of(id)] = moded.occurrences()[moded.occurrences_of(id).front()].type;
      }
    }
  });
  return types;
}

bool Checker::check_goal(const frontend::Clause& goal, Diagnostics& diagnostics) {
  const std::optional<frontend::Clause> posting = with_posted_goals(program_, goal);
  Diagnostics found;
  verdicts_.until_settled([&] {
    found = {};
    environment_.is_goal = true;
    ModedClause moded(environment_, posting ? *posting : goal, {});
    infer_bindings(moded);
    check_srsw(moded, report_clause_errors({moded, std::nullopt, found}), found);
    environment_.is_goal = false;
  });
  check_identities(environment_, goal, found);

  // Past a limit nothing more is checked, so every later goal is refused too.
  environment_.types.expander.forget_limit_report();
  environment_.types.subtyping.forget_limit_report();
  verdicts_.forget_limit_report();
  report_limits(goal.range, found);
  emit_copies(found, diagnostics);
  return !found.has_errors();
}

}  // namespace glp2cpp::typecheck
