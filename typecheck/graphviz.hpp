// Draws type automata for Graphviz.
#pragma once

#include <span>
#include <string>

#include "typecheck/typed_program.hpp"

namespace glp2cpp::typecheck {

// The text of `--emit=automata`: one graph of these procedures and the types that they reach.
std::string print_automata(const TypedProgram& typed,
                           std::span<const frontend::ProcedureId> procedures);

}  // namespace glp2cpp::typecheck
