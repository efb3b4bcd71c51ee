// Finds the entry points, what they reach, and the procedures that nothing uses.

#include <algorithm>

#include "frontend/print.hpp"
#include "frontend/resolve/linker.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<> kNoEntryPoints{
    Severity::Error, "no-entry-points",
    "this directory is not a program: its `self.glp` exports no procedure"};
constexpr Diagnostic<std::string> kUnusedProcedure{Severity::Warning, "unused-procedure",
                                                   "`{0}` is never used"};

void add_declared(const std::vector<Call>& calls, std::vector<ProcedureId>& procedures) {
  for (const Call& call : calls) {
    if (call.posted) {
      procedures.push_back(call.posted->procedure);
    }
    for (const Declared& declared : call.findable) {
      procedures.push_back(declared.procedure);
    }
  }
}

// For each procedure, whether `roots` lead to it through bodies and, if asked, through defined
// guards and the terms of `run` and `find_type`.
std::vector<bool> reached_from(const Program& program, std::vector<ProcedureId> roots,
                               bool through_guards) {
  std::vector<bool> is_reached(program.procedures.size());
  const auto add_callees = [&](const std::vector<Call>& calls) {
    for (const Call& call : calls) {
      if (call.procedure && !is_reached[index_of(*call.procedure)]) {
        roots.push_back(*call.procedure);
      }
    }
  };
  while (!roots.empty()) {
    const ProcedureId id = roots.back();
    roots.pop_back();
    if (is_reached[index_of(id)]) {
      continue;
    }
    is_reached[index_of(id)] = true;
    for (const Clause& clause : program.procedures[id].clauses) {
      add_callees(clause.body);
      if (through_guards) {
        add_callees(clause.unfolded_guards);
        add_declared(clause.body, roots);
      }
    }
  }
  return is_reached;
}

void require_entry_points(Linker& linker, ModuleId main) {
  const ModuleSyntax& syntax = linker.syntax(main);
  const auto is_faulty = [](const DeclarationSyntax& declaration) { return declaration.is_faulty; };
  if (linker.scopes.may_hide_names(main) ||
      std::any_of(syntax.declarations.begin(), syntax.declarations.end(), is_faulty)) {
    return;
  }
  Report& report = linker.diagnostics.emit(kNoEntryPoints, {linker.program.sources.main, 0, 0});
  report.hint("the entry points are declared there with `exported procedure`");
  if (!syntax.exposes.empty()) {
    report.hint("`-expose` makes no entry point; export a procedure that calls the exposed one");
  }
}

// An export may be meant for another program, and so may anything outside the program's directory.
void warn_of_unused(Linker& linker, ModuleId main) {
  const Program& program = linker.program;
  std::vector<ProcedureId> roots;
  for (const ProcedureId id : program.procedures.ids()) {
    const Procedure& procedure = program.procedures[id];
    if (procedure.is_exported || procedure.is_from_root() ||
        !linker.scopes[procedure.module].directory.starts_with(linker.scopes[main].directory)) {
      roots.push_back(id);
    }
  }
  const std::vector<bool> is_used = reached_from(program, std::move(roots), true);
  for (const ProcedureId id : program.procedures.ids()) {
    const Procedure& procedure = program.procedures[id];
    if (!is_used[index_of(id)]) {
      linker.diagnostics.emit(kUnusedProcedure, procedure.declaration.name_range,
                              print_indicator(procedure.name, procedure.arity()));
    }
  }
}

}  // namespace

void mark_reachable(Linker& linker) {
  Program& program = linker.program;
  const auto main = static_cast<ModuleId>(program.sources.main);
  const bool is_directory = program.sources.is_directory;
  for (const ProcedureId id : program.procedures.ids()) {
    Procedure& procedure = program.procedures[id];
    procedure.is_entry_point = procedure.module == main && !procedure.is_from_root() &&
                               !procedure.is_external && (procedure.is_exported || !is_directory);
    if (procedure.is_entry_point) {
      program.entry_points.push_back(id);
    }
  }
  const std::vector<bool> is_reached = reached_from(program, program.entry_points, false);
  for (const ProcedureId id : program.procedures.ids()) {
    program.procedures[id].is_reachable = is_reached[index_of(id)];
  }
  if (is_directory && program.entry_points.empty()) {
    require_entry_points(linker, main);
  } else if (is_directory && !linker.diagnostics.has_errors()) {
    warn_of_unused(linker, main);
  }
}

}  // namespace glp2cpp::frontend
