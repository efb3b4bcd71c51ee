// The state that the steps of linking share, and the steps in the order that `link` takes them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"
#include "frontend/resolve/scope.hpp"
#include "frontend/syntax/syntax.hpp"

namespace glp2cpp::frontend {

// An imported declaration whose types are resolved, but not yet its target.
struct PendingImport {
  ModuleId module{};
  const DeclarationSyntax* syntax = nullptr;

  // The module that a qualified import names.
  std::optional<ModuleId> source;
  Declaration declaration;
  bool is_faulty = false;

  // It needs no target: see activation.hpp.
  bool may_be_external = false;
};

struct Linker {
  Linker(Program& program, Diagnostics& diagnostics) : program(program), diagnostics(diagnostics) {}

  ModuleSyntax& syntax(ModuleId module) { return modules[index_of(module)]; }

  Program& program;
  Diagnostics& diagnostics;
  std::vector<ModuleSyntax> modules;
  Scopes scopes;

  // Where each type and procedure came from. `m#Procedure` has no entry.
  Store<TypeId, const DefinitionSyntax*> definitions;
  Store<ProcedureId, const DeclarationSyntax*> declarations;

  std::vector<PendingImport> imports;
};

// Makes a module and a scope for each file, and enters each module's own types and procedures.
void declare_modules(Linker& linker);

// Brings the exports of exposed modules, with their types, into the exposing scopes.
void expose_modules(Linker& linker);

// Resolves the type names in definitions and declarations, and spreads faults to what uses them.
void resolve_types(Linker& linker);

// For each clause of the module, the procedure that it belongs to, if any.
std::vector<std::optional<ProcedureId>> place_clauses(Linker& linker, ModuleId module);

// Finds the procedure that each import claims to describe.
void bind_imports(Linker& linker);

// Marks the entry points and what they reach. If there was no error, warns of unused procedures.
void mark_reachable(Linker& linker);

// The types that the declarations of a module's exports use, directly or not, in a fixed order.
std::vector<TypeId> carried_types(const Linker& linker, ModuleId module);

// A declaration that would suit an undeclared procedure's clauses and calls, as GLP text.
// Nothing if the clauses are Prolog's, which tell no modes.
std::optional<std::string> guess_declaration(const Linker& linker, ModuleId module,
                                             const CallSyntax& head);

}  // namespace glp2cpp::frontend
