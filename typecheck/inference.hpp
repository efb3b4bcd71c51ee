// Binds the parameters of a clause's calls, from the whole clause and in no order of goals.
#pragma once

#include "typecheck/moded_clause.hpp"

namespace glp2cpp::typecheck {

// Finds candidates under which the clause and its callees are well typed. Where there are none,
// it binds those that leave the fewest errors to report.
void infer_bindings(ModedClause& moded);

}  // namespace glp2cpp::typecheck
