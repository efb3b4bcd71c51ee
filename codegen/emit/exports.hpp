// The table of a program's exports, which `run` reads, and what makes a file a loadable module.
#pragma once

#include "codegen/emit/code.hpp"
#include "codegen/plan.hpp"

namespace glp2cpp::codegen {

// `Program::exports`, if the program is a module or calls `self_module`.
void emit_exports_field(Code& code, const Plan& plan);

// The symbols that the loader looks for. `space` holds the program's tables.
void emit_module_symbols(Code& code, const Plan& plan, const std::string& space);

}  // namespace glp2cpp::codegen
