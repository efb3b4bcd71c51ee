// The type checker's entry points, for a program and for its initial goal.
#pragma once

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"
#include "typecheck/typed_program.hpp"

namespace glp2cpp::typecheck {

// Checks every type, import and procedure, also after errors in linking. The result owns the
// program. If there was an error, only its `program()` is of use.
TypedProgram check(frontend::Program program, frontend::Diagnostics& diagnostics);

// For a program that `check` has accepted before, does only what `check_goal` needs. The result has
// the types of all declarations, but may lack `clauses` and `instantiations`.
TypedProgram prepare_for_goals(frontend::Program program);

// Checks a goal from `frontend::parse_goal` against an accepted program, and says whether it may
// run. It reports errors only, and may add states to the automaton.
bool check_goal(TypedProgram& typed, const frontend::Clause& goal,
                frontend::Diagnostics& diagnostics);

// The type of each variable of a goal that has passed: its writer's, or else its first reader's.
std::vector<Type> goal_variable_types(TypedProgram& typed, const frontend::Clause& goal);

}  // namespace glp2cpp::typecheck
