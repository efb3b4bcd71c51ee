// Explains a token that the parser cannot use: a lexical fault, a habit from another language, or
// plainly the wrong thing.
#pragma once

#include <string_view>

#include "frontend/syntax/cursor.hpp"
#include "frontend/syntax/habits.hpp"

namespace glp2cpp::frontend {

// Reports the next token. `expected` finishes the phrase "expected ...".
Report& report_unexpected(const Cursor& cursor, std::string_view expected);

// The same, but with no guess at the cause: the caller knows it.
Report& report_expected(const Cursor& cursor, std::string_view expected);

// These report the next token and abandon the statement.
[[noreturn]] void fail_expecting(const Cursor& cursor, std::string_view expected);
[[noreturn]] void fail_expecting(const Cursor& cursor, std::string_view expected,
                                 std::string_view advice);
[[noreturn]] void fail_if_then_else(const Cursor& cursor);

// Refuses `a#b#p`, and abandons the statement.
[[noreturn]] void fail_long_qualifier(const Cursor& cursor, SourceRange range);
[[noreturn]] void fail_qualifier(const Cursor& cursor, SourceRange range, std::string_view why);

// Whether a qualifier comes next: `m #`, or by a slip `m:` or `m::`.
bool at_qualifier(const Cursor& cursor);

// Takes the `#` of a qualifier, or reports and takes the colons that stand for it.
void take_qualifier_mark(Cursor& cursor);

// Takes the bracket that closes `open`, or reports its absence and abandons the statement.
void expect_closing(Cursor& cursor, Token open);

Report& report_foreign_operator(const Cursor& cursor, const FoundOperator& found);

}  // namespace glp2cpp::frontend
