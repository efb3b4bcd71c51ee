// Reports what is wrong with a moded clause: modes, terms, variable pairs, guards and calls.
#pragma once

#include <vector>

#include "typecheck/moded_clause.hpp"

namespace glp2cpp::typecheck {

constexpr Diagnostic3 kWrongMode{Severity::Error, "wrong-mode",
                                 "`{0}` is a {1}, but this position {2}"};

// `declaration` is that of the head; a goal has none. Gives, for each variable, whether it had a
// mode error, which explains whatever else is wrong with it.
std::vector<bool> report_clause_errors(const ModedClause& moded,
                                       const frontend::Declaration* declaration,
                                       Diagnostics& diagnostics);

}  // namespace glp2cpp::typecheck
