// An engine learns its program from the first entry point that is called, and may hold terms by
// then. A name that the program knows must always be its atom, so those terms are rewritten.
#pragma once

#include "rt/core/machine.hpp"

namespace glp::detail {

// The machine must have run no program before.
void adopt(Machine& machine, const Program& program);

// The same for the atoms that a module has brought.
void intern_strings(Machine& machine);

}  // namespace glp::detail
