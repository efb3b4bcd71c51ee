#include "frontend/link.hpp"

#include <utility>

#include "frontend/limits.hpp"
#include "frontend/resolve/activation.hpp"
#include "frontend/resolve/clause_resolver.hpp"
#include "frontend/resolve/linker.hpp"
#include "frontend/resolve/unfold.hpp"
#include "frontend/syntax/parser.hpp"

namespace glp2cpp::frontend {
namespace {

// Once a limit is passed, in loading or here, only the root is kept: the rest would be noise.
std::vector<ModuleSyntax> parse_modules(const Sources& sources, Diagnostics& diagnostics) {
  const bool is_loaded = !diagnostics.has_errors();
  std::size_t budget = kMaxTerms;
  std::vector<ModuleSyntax> modules(sources.files.size());
  for (const FileId file : sources.files.ids()) {
    if (file == kRootFile || (is_loaded && budget > 0)) {
      modules[index_of(file)] = parse_module(file, sources.files[file].text(), budget, diagnostics);
    }
  }
  if (!is_loaded || budget == 0) {
    for (std::size_t i = 1; i < modules.size(); ++i) {
      modules[i] = {};
      modules[i].is_damaged = true;
    }
  }
  return modules;
}

using ClauseOwners = std::vector<std::optional<ProcedureId>>;

// Uses up the clauses' syntax as it goes, so that a large program is not held twice.
void resolve_module(Linker& linker, ModuleId module, const ClauseOwners& owners) {
  ClauseResolver resolver(linker.program, linker.scopes, module, linker.diagnostics);
  std::deque<ClauseSyntax>& clauses = linker.syntax(module).clauses;
  for (const std::optional<ProcedureId>& owner : owners) {
    std::optional<Clause> clause =
        clauses.front().is_faulty ? std::nullopt : resolver.resolve(clauses.front());
    clauses.pop_front();
    if (owner && clause && !linker.scopes.is_faulty(*owner)) {
      linker.program.procedures[*owner].clauses.push_back(std::move(*clause));
    } else if (owner) {
      linker.program.procedures[*owner].is_incomplete = true;
    }
  }
}

void resolve_clauses(Linker& linker) {
  Store<ModuleId, ClauseOwners> owners;
  for (const ModuleId module : linker.program.modules.ids()) {
    owners.add(place_clauses(linker, module));
  }
  bind_imports(linker);
  for (const ModuleId module : owners.ids()) {
    resolve_module(linker, module, owners[module]);
  }
}

// The entry points, around which are the root's procedures.
ModuleId add_goal_scope(const Program& program, Scopes& scopes) {
  Scope root;
  Scope goal;
  for (const ProcedureId id : program.procedures.ids()) {
    const Procedure& procedure = program.procedures[id];
    if (procedure.is_public()) {
      Scope& scope = procedure.is_entry_point ? goal : root;
      scope.procedures.insert(procedure.name, procedure.arity(), {id, {}});
    }
  }
  goal.parent = scopes.add(std::move(root), "<root>");
  goal.is_initial_goal = true;
  return scopes.add(std::move(goal), "<goal>");
}

}  // namespace

Program link(Sources sources, Diagnostics& diagnostics) {
  Program program{std::move(sources), {}, {}, {}, {}, {}, {}};
  Linker linker(program, diagnostics);
  linker.modules = parse_modules(program.sources, diagnostics);
  declare_modules(linker);
  expose_modules(linker);
  resolve_types(linker);
  resolve_clauses(linker);
  unfold_defined_guards(program, diagnostics);
  name_declarations(linker);
  mark_reachable(linker);
  return program;
}

std::optional<Clause> parse_goal(const Program& program, std::string_view text,
                                 Diagnostics& diagnostics) {
  std::optional<ClauseSyntax> syntax = parse_conjunction(text, diagnostics);
  if (!syntax) {
    return std::nullopt;
  }
  syntax->head.range = syntax->range.start();
  Scopes scopes;
  const ModuleId scope = add_goal_scope(program, scopes);
  std::optional<Clause> goal = ClauseResolver(program, scopes, scope, diagnostics).resolve(*syntax);
  if (goal) {
    name_declarations(program, scopes, scope, *goal, diagnostics);
  }
  return goal;
}

}  // namespace glp2cpp::frontend
