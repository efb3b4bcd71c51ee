// Removes the calls of defined guards from clauses, by matching them at compile time.
#pragma once

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"

namespace glp2cpp::frontend {

// Takes each clause as written and leaves it unfolded. One that cannot be unfolded is left out.
void unfold_defined_guards(Program& program, Diagnostics& diagnostics);

}  // namespace glp2cpp::frontend
