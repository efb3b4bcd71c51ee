// The instantiations of a program, and the procedures that are left with none.
#pragma once

#include <vector>

#include "typecheck/environment.hpp"

namespace glp2cpp::typecheck {

// Records these instances in their procedures, and all that checking them has led to.
void record_instantiations(Environment& environment, std::vector<Instance> uses);

// A procedure that inspects a parameter and has no instantiation has not been checked. It is
// dropped with a warning, or refused if it is an entry point.
void drop_uninstantiated(Environment& environment, Diagnostics& diagnostics);

}  // namespace glp2cpp::typecheck
