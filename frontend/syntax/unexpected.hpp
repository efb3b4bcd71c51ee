// Explains a token that the parser cannot use: a lexical fault, a habit from another language, or
// plainly the wrong thing.
#pragma once

#include <string_view>

#include "frontend/syntax/cursor.hpp"

namespace glp2cpp::frontend {

// Reports the next token. `expected` finishes the phrase "expected ...".
Report& report_unexpected(const Cursor& cursor, std::string_view expected);

// Reports the next token and abandons the statement.
[[noreturn]] void fail_expecting(const Cursor& cursor, std::string_view expected);

// Takes the bracket that closes `open`, or reports its absence and abandons the statement.
void expect_closing(Cursor& cursor, Token open);

// Reports `is`, `==` or the like, with a fix-it, and gives GLP's operator for it.
std::string_view report_foreign_operator(const Cursor& cursor);

}  // namespace glp2cpp::frontend
