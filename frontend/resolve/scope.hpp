// What each module can see: its own names, then those of each self.glp above it, then the root's.
//
// A name whose definition was at fault is bound to nothing, so that its uses are dropped in
// silence.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"
#include "frontend/resolve/name_table.hpp"
#include "frontend/syntax/syntax.hpp"

namespace glp2cpp::frontend {

constexpr std::string_view kSelfFile = "self.glp";

struct ProcedureBinding {
  std::optional<ProcedureId> procedure;
  std::optional<ImportId> import;
};

struct TypeBinding {
  std::optional<TypeId> type;

  // Another type of the same name that is exposed here too, which makes the name ambiguous.
  std::optional<TypeId> rival;
};

struct Scope {
  std::optional<ModuleId> parent;

  // The directory of the module's file, as "" or "app/lib/".
  std::string directory;

  // The module's own definitions and those that it exposes.
  NameTable<ProcedureBinding> procedures;
  NameTable<TypeBinding> types;

  // Imports serve only the module that declares them.
  NameTable<ProcedureBinding> unqualified_imports;
  std::map<std::string, NameTable<ProcedureBinding>> imports;

  std::vector<ProcedureId> exports;

  // Where a fix-it may add an import.
  SourceRange first_statement;

  bool is_system = false;
  bool is_initial_goal = false;

  // An error may have hidden some of its names.
  bool is_damaged = false;
};

class Scopes {
 public:
  ModuleId add(Scope scope, const std::string& file_name);

  Scope& operator[](ModuleId module) { return scopes_[module]; }
  const Scope& operator[](ModuleId module) const { return scopes_[module]; }

  // The module's scope and those around it, nearest first.
  std::vector<const Scope*> chain(ModuleId module) const;
  bool encloses(ModuleId outer, ModuleId module) const;
  bool may_hide_names(ModuleId module) const;

  const ProcedureBinding* find_procedure(ModuleId module, const std::string& name,
                                         std::size_t arity) const;
  const TypeBinding* find_type(ModuleId module, const std::string& name, std::size_t arity) const;

  std::optional<ModuleId> find_file(const std::string& name) const;

  // The module m.glp, or else m/self.glp, below the directory of `from`.
  std::optional<ModuleId> find_module(ModuleId from, const ModulePath& path) const;

  // The same, but reports a path that names no module, or two.
  std::optional<ModuleId> require_module(ModuleId from, const ModulePath& path,
                                         Diagnostics& diagnostics) const;

  // The modules that a qualifier in `from` may name, by that name.
  std::map<std::string, ModuleId> neighbours(ModuleId from) const;

  // A procedure whose declaration was at fault. Its clauses and its callers' are left out.
  void mark_faulty(ProcedureId procedure);
  bool is_faulty(ProcedureId procedure) const;

 private:
  std::map<std::string, ModuleId> modules_in(const std::string& directory) const;

  Store<ModuleId, Scope> scopes_;
  std::map<std::string, ModuleId> files_;
  std::vector<bool> faulty_;
};

// The names of a path, joined by `separator`.
std::string join_path(const ModulePath& path, std::string_view separator);

}  // namespace glp2cpp::frontend
