// The single-reader, single-writer restriction and its relaxations.
//
// It applies to the clause as written, but a repeated reader may be licensed by its type, and
// only the unfolded clause has types. So it runs after typing, and looks at both.
#pragma once

#include <vector>

#include "typecheck/moded_clause.hpp"

namespace glp2cpp::typecheck {

// Variables in `is_explained` already have an error. Those of a goal need no partners.
void check_srsw(const ModedClause& moded, const std::vector<bool>& is_explained,
                Diagnostics& diagnostics);

// For each variable, whether a built-in guard of the clause proves it ground.
std::vector<bool> grounded_variables(const frontend::Clause& clause);

}  // namespace glp2cpp::typecheck
