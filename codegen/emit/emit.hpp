// The steps from a compiled program to C++ statements, outermost first.
#pragma once

#include "codegen/emit/scope.hpp"

namespace glp2cpp::codegen {

// The tables that describe the program to the runtime. `symbols` has seen all the code.
void emit_enumerations(Code& code, const Plan& plan, const Symbols& symbols);
void emit_tables(Code& code, const Plan& plan, const Symbols& symbols);

// Adjacent string literals, one to a line, with `ending` after the last.
void emit_text(Code& code, std::string_view bytes, std::string_view ending);

void declare_function(Code& code, const Plan& plan, const Symbols& symbols, ProcedureId id);
void emit_function(Code& code, const Plan& plan, Symbols& symbols, const Function& function);

// Every way through these ends in a return or a jump.
void emit_tree(Code& code, Scope& scope);
void emit_clause(Code& code, Scope& scope, std::size_t clause);

}  // namespace glp2cpp::codegen
