// Explains a procedure name that did not resolve, and says what was probably meant.
#pragma once

#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"
#include "frontend/resolve/scope.hpp"
#include "frontend/syntax/syntax.hpp"

namespace glp2cpp::frontend {

class UnknownNames {
 public:
  UnknownNames(const Program& program, const Scopes& scopes, ModuleId module,
               Diagnostics& diagnostics)
      : program_(program), scopes_(scopes), module_(module), diagnostics_(diagnostics) {}

  void report_call(const CallSyntax& call, bool is_guard);
  void report_qualified_call(const CallSyntax& call);
  void report_unqualified_import(const Name& name, std::size_t arity);

  // The procedure that `source` exports under the name; reports it if there is none.
  std::optional<ProcedureId> require_export(ModuleId source, const Name& qualifier,
                                            const Name& name, std::size_t arity);

 private:
  bool report_other_arity(const CallSyntax& call);
  bool explain_habit(const CallSyntax& call, Report& report) const;
  bool suggest_neighbour(const CallSyntax& call, Report& report);
  void suggest_spelling(const Name& name, std::size_t arity, bool is_guard, Report& report) const;
  void note_hidden(const Name& name, std::size_t arity, Report& report) const;

  std::optional<std::pair<std::string, ProcedureId>> exporting_neighbour(const Name& name,
                                                                         std::size_t arity) const;
  void offer_import(const std::string& qualifier, ProcedureId id, Report& report);
  void qualify(TypeExpr& type, const std::string& qualifier) const;

  const Program& program_;
  const Scopes& scopes_;
  ModuleId module_;
  Diagnostics& diagnostics_;

  // The procedures for which a fix-it has offered an import already.
  std::unordered_set<ProcedureId> offered_;
};

}  // namespace glp2cpp::frontend
