// Resolves the guards and goals of a module's clauses, or of an initial goal.
#pragma once

#include <optional>
#include <vector>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"
#include "frontend/resolve/scope.hpp"
#include "frontend/resolve/unknown_names.hpp"
#include "frontend/syntax/syntax.hpp"

namespace glp2cpp::frontend {

class ClauseResolver {
 public:
  ClauseResolver(const Program& program, const Scopes& scopes, ModuleId module,
                 Diagnostics& diagnostics)
      : program_(program),
        scopes_(scopes),
        module_(module),
        diagnostics_(diagnostics),
        unknown_(program, scopes, module, diagnostics) {}

  // The clause as written, with its terms moved out of the syntax. Nothing if a call failed.
  std::optional<Clause> resolve(ClauseSyntax& syntax);

 private:
  bool resolve_guard(const ClauseSyntax& clause, const CallSyntax& syntax, Call& call);
  bool resolve_goal(const ClauseSyntax& clause, const CallSyntax& syntax, Call& call);
  bool resolve_name(const CallSyntax& syntax, bool is_guard, Call& call);
  const ProcedureBinding* find_binding(const CallSyntax& syntax) const;
  void report_guard_in_body(const ClauseSyntax& clause, const CallSyntax& syntax);

  const Program& program_;
  const Scopes& scopes_;
  ModuleId module_;
  Diagnostics& diagnostics_;
  UnknownNames unknown_;

  // The clause's goals before this one have been reported as guards in its body.
  const CallSyntax* reported_up_to_ = nullptr;
};

}  // namespace glp2cpp::frontend
