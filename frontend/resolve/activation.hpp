// Finds the declarations that the terms of `run` and `find_type` name, in the scope of the call.
//
// A module that activates others may import a procedure that is nowhere in the program, to declare
// the goals that it posts. Such a procedure is external.
#pragma once

#include "frontend/resolve/linker.hpp"

namespace glp2cpp::frontend {

// Whether the module calls the root's `run` or `find_type`. Its clauses must not be resolved yet.
bool activates(const Linker& linker, ModuleId module);

// Adds the procedure that an import without a target declares.
ProcedureId declare_external(Linker& linker, PendingImport& import);

// Fills in `Call::posted` and `Call::findable`, and reports direct calls of external procedures.
void name_declarations(const Program& program, const Scopes& scopes, ModuleId module,
                       Clause& clause, Diagnostics& diagnostics);

// The same for every clause of the program.
void name_declarations(Linker& linker);

}  // namespace glp2cpp::frontend
