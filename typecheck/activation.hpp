// The compile-time half of dynamic activation.
//
// At run time only identities are compared. That is sound if the clause that writes out a goal and
// runs it has it well typed by the declaration in scope, and passes that declaration's identity.
#pragma once

#include <optional>
#include <string>

#include "typecheck/environment.hpp"

namespace glp2cpp::typecheck {

// The clause as it is checked, with each such goal moved out of its `run` to be a body goal.
// Nothing if there is none.
std::optional<frontend::Clause> with_posted_goals(const frontend::Program& program,
                                                  const frontend::Clause& clause);

// Reports each `run/3` of such a goal whose identity is not found by `find_type` in the clause.
void check_identities(const Environment& environment, const frontend::Clause& clause,
                      Diagnostics& diagnostics);

// Gives each `find_type` of an accepted program the identities that it may answer with, in the form
// that rt/core/activation.hpp describes.
void embed_identities(const Environment& environment, frontend::Program& program);

// The same for a goal that `check_goal` has accepted.
void embed_identities(TypedProgram& typed, frontend::Clause& goal);

// A line for the program's identity, then one for each entry point, as docs/modules.md gives them.
std::string export_table(const TypedProgram& typed);

}  // namespace glp2cpp::typecheck
