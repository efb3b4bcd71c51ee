// Explains text that makes no token of GLP: stray characters, open quotes and foreign numbers.
#pragma once

#include <string_view>

#include "frontend/syntax/cursor.hpp"

namespace glp2cpp::frontend {

// `token` must be one for which `is_lexical_fault` holds.
Report& report_lexical_fault(const Cursor& cursor, Token token);

// A forgotten quote pairs with the one that opens the next string, whose text then comes next.
bool follows_runaway_quote(const Cursor& cursor);
Report& report_runaway_quote(const Cursor& cursor);

// A character that looks like layout, such as a no-break space. The cursor reads past these.
bool is_foreign_space(std::string_view text);

// One report for all that the cursor read past, since a pasted text has them on every line.
void report_foreign_spaces(const Cursor& cursor);

}  // namespace glp2cpp::frontend
