// Describes to the runtime the type of a variable that a link joins to another engine.
#pragma once

#include <string>

#include "typecheck/identity.hpp"

namespace glp2cpp::typecheck {

// The table that rt/link/protocol.hpp reads: printable ASCII that needs no escape in C++.
// `type` is as the local goal sees it: consumed if the goal has the reader.
std::string protocol_table(const Automaton& automaton, Type type, const Identity& program);

}  // namespace glp2cpp::typecheck
