// An imported declaration must have the same automaton as its export, or as an instance of it.
#pragma once

#include "typecheck/environment.hpp"

namespace glp2cpp::typecheck {

// Reports the first argument that differs, and says whether there was none.
bool check_import(Environment& environment, const Signature& import, Diagnostics& diagnostics);

}  // namespace glp2cpp::typecheck
