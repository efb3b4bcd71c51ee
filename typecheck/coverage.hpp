// Input coverage: every path of every input argument is accepted by some clause.
//
// Paths are examined one by one, not in combination, down to a mode inversion. Guards are
// ignored, and primitives need no clause.
#pragma once

#include <span>

#include "frontend/program.hpp"
#include "typecheck/automaton.hpp"
#include "typecheck/reports.hpp"

namespace glp2cpp::typecheck {

void check_coverage(const Automaton& automaton, const frontend::Procedure& procedure,
                    std::span<const Type> arguments, std::size_t argument,
                    Diagnostics& diagnostics);

}  // namespace glp2cpp::typecheck
