// Warnings for clauses that are well typed, and yet hardly what their author meant.
#pragma once

#include "typecheck/moded_clause.hpp"

namespace glp2cpp::typecheck {

// A clause that an earlier one, with no guard, always commits before.
void warn_of_unreachable_clauses(const Automaton& automaton, const frontend::Procedure& procedure,
                                 std::span<const Type> arguments, Diagnostics& diagnostics);

// An output that no clause produces, or that one clause leaves to a plain `_?`.
void warn_of_unproduced_outputs(const frontend::Procedure& procedure, ProcedureId id,
                                std::span<const Type> arguments, Diagnostics& diagnostics);

// A guard that needs a value which only the body of its own clause supplies.
void warn_of_premature_guards(const ModedClause& moded, Diagnostics& diagnostics);

// `N? mod 2 =?= 0`, for `=:=`.
void warn_of_unevaluated_operands(const ModedClause& moded, Diagnostics& diagnostics);

// Plain uses of the loopholes that let a value of the wrong type or mode through.
void warn_of_loopholes(const ModedClause& moded, Diagnostics& diagnostics);

}  // namespace glp2cpp::typecheck
