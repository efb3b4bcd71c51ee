#include "frontend/resolve/activation.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "frontend/activation.hpp"
#include "frontend/print.hpp"
#include "frontend/resolve/reserved.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kExternalCall{
    Severity::Error, "external-call",
    "`{0}` has no clauses in this program, so it cannot be called"};

// As a call would find it, or else the one qualified import of that name.
const ProcedureBinding* binding_for(const Scopes& scopes, ModuleId module, const std::string& name,
                                    std::size_t arity) {
  const Scope& scope = scopes[module];
  if (const ProcedureBinding* claim = scope.unqualified_imports.find(name, arity)) {
    return claim;
  }
  if (const ProcedureBinding* binding = scopes.find_procedure(module, name, arity)) {
    return binding;
  }
  std::vector<const ProcedureBinding*> imported;
  for (const auto& [qualifier, imports] : scope.imports) {
    if (const ProcedureBinding* binding = imports.find(name, arity)) {
      imported.push_back(binding);
    }
  }
  return imported.size() == 1 ? imported.front() : nullptr;
}

std::optional<Declared> declaration_of(const Scopes& scopes, ModuleId module, Indicator indicator) {
  const ProcedureBinding* binding =
      binding_for(scopes, module, std::string(indicator.name), indicator.arity);
  if (binding == nullptr || !binding->procedure || is_reserved_name(indicator.name)) {
    return std::nullopt;
  }
  return Declared{*binding->procedure, binding->import};
}

// In a fixed order.
std::set<std::pair<std::string_view, std::size_t>> visible_names(const Scopes& scopes,
                                                                 ModuleId module) {
  std::set<std::pair<std::string_view, std::size_t>> names;
  const auto add = [&names](const NameTable<ProcedureBinding>& table) {
    for (const auto& [name, arities] : table) {
      for (const auto& [arity, binding] : arities) {
        names.emplace(name, arity);
      }
    }
  };
  for (const Scope* scope : scopes.chain(module)) {
    add(scope->procedures);
  }
  add(scopes[module].unqualified_imports);
  for (const auto& [qualifier, imports] : scopes[module].imports) {
    add(imports);
  }
  return names;
}

std::vector<Declared> findable_by(const Scopes& scopes, ModuleId module, const Term& query) {
  std::vector<Declared> findable;
  const auto add = [&](Indicator indicator) {
    if (const std::optional<Declared> declared = declaration_of(scopes, module, indicator)) {
      findable.push_back(*declared);
    }
  };
  if (const std::optional<Indicator> indicator = indicator_in(query)) {
    add(*indicator);
    return findable;
  }
  for (const auto& [name, arity] : visible_names(scopes, module)) {
    add({name, arity});
  }
  return findable;
}

void report_external_call(const Procedure& callee, const Call& call, Diagnostics& diagnostics) {
  diagnostics.emit(kExternalCall, call.range, print_indicator(callee.name, callee.arity()))
      .note(callee.declaration.name_range, "it is imported here, and no scope defines it")
      .hint("post the goal to a module that exports it, with `run(Goal, Type?, Module?)`");
}

}  // namespace

bool activates(const Linker& linker, ModuleId module) {
  const auto is_activation = [&](const CallSyntax& call) {
    if (call.module || (call.name.text != "run" && call.name.text != "find_type")) {
      return false;
    }
    const ProcedureBinding* binding =
        linker.scopes.find_procedure(module, call.name.text, call.arguments.size());
    return binding != nullptr && binding->procedure &&
           linker.program.procedures[*binding->procedure].is_from_root();
  };
  return std::ranges::any_of(
      linker.modules[index_of(module)].clauses,
      [&](const ClauseSyntax& clause) { return std::ranges::any_of(clause.body, is_activation); });
}

ProcedureId declare_external(Linker& linker, PendingImport& import) {
  Procedure procedure;
  procedure.name = import.syntax->name.text;
  procedure.module = import.module;
  procedure.declaration = std::move(import.declaration);
  procedure.is_external = true;
  linker.declarations.add(import.syntax);
  return linker.program.procedures.add(std::move(procedure));
}

void name_declarations(const Program& program, const Scopes& scopes, ModuleId module,
                       Clause& clause, Diagnostics& diagnostics) {
  for (std::size_t index = 0; index < clause.body.size(); ++index) {
    Call& call = clause.body[index];
    if (is_find_type(program, call)) {
      call.findable = findable_by(scopes, module, call.arguments[0]);
    } else if (is_run(program, call)) {
      if (const std::optional<BodyArgument> place = authored_goal(program, clause, index)) {
        const Term& goal = clause.body[place->call].arguments[place->index];
        call.posted = declaration_of(scopes, module, *predicate_of(goal));
      }
    } else if (call.procedure && program.procedures[*call.procedure].is_external) {
      report_external_call(program.procedures[*call.procedure], call, diagnostics);
    }
  }
}

void name_declarations(Linker& linker) {
  for (Procedure& procedure : linker.program.procedures) {
    for (Clause& clause : procedure.clauses) {
      name_declarations(linker.program, linker.scopes, procedure.module, clause,
                        linker.diagnostics);
    }
  }
}

}  // namespace glp2cpp::frontend
