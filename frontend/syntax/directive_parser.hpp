// Parses `-mode(system)` and `-expose(a#b)`, and explains the directives of older GLP and Prolog.
#pragma once

#include "frontend/syntax/cursor.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/syntax/term_parser.hpp"

namespace glp2cpp::frontend {

bool at_directive(const Cursor& cursor);

// Stops before the full stop. `is_late` says that other statements have come before it.
void parse_directive(Cursor& cursor, TermParser& terms, ModuleSyntax& module, bool is_late);

}  // namespace glp2cpp::frontend
