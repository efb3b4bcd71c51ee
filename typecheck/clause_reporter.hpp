// What the reports about one clause have in common: where they go, and how they name its parts.
#pragma once

#include <string>
#include <string_view>

#include "typecheck/moded_clause.hpp"

namespace glp2cpp::typecheck {

inline constexpr std::string_view kChannelsHoldStreams =
    "both sides of a channel are streams, as in `Channel(Stream(In), Stream(Out))`";

struct ClauseReporter {
  ClauseReporter(const ModedClause& checked, std::optional<ProcedureId> owner, Diagnostics& found)
      : moded(checked),
        clause(checked.clause()),
        environment(checked.environment()),
        program(environment.program),
        automaton(environment.types.automaton),
        head(owner),
        diagnostics(found) {}

  const ModedClause& moded;
  const frontend::Clause& clause;
  Environment& environment;
  const frontend::Program& program;
  const Automaton& automaton;

  // The procedure that the clause belongs to. An initial goal has none.
  std::optional<ProcedureId> head;
  Diagnostics& diagnostics;

  bool is_full() const { return diagnostics.is_full(Severity::Error); }

  // The whole argument.
  const frontend::Term& term_at(Site site) const;

  // Whether the site is in a call of the root's procedure of this name.
  bool calls_root(Site site, std::string_view name) const;

  // `=` or `:=`.
  bool is_assignment(Site site) const { return calls_root(site, "=") || calls_root(site, ":="); }

  // The procedure or guard that the site is an argument of, as in "`merge/3`".
  std::string owner_of(Site site) const;

  // The defined guard whose unfolding brought in this term, or null.
  const frontend::Call* source_of(const frontend::Term& term) const;

  // Null for a built-in guard.
  const frontend::TypeExpr* declared_type(Site site) const;

  void note_declaration(Report& report, Site site) const;

  // Notes the types that a call has taken for its parameters, if that explains anything.
  void note_bindings(Report& report, Site site) const;

  // Offers `[T]` for a whole argument `T` that has the type of an item of the list expected.
  void fix_missing_brackets(Report& report, const frontend::Term& term, Site site, Type list) const;
};

}  // namespace glp2cpp::typecheck
