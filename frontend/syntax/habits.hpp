// What people write who come from Prolog, older GLP or elsewhere, and how GLP writes it.
//
// These are looked for only once the parser has failed, so they take nothing from the language.
#pragma once

#include <optional>
#include <string_view>

#include "frontend/syntax/cursor.hpp"
#include "frontend/term.hpp"

namespace glp2cpp::frontend {

struct ForeignOperator {
  std::string_view spelling;

  // GLP's operator for it, if there is one.
  std::string_view replacement;
  std::string_view advice;
};

struct FoundOperator {
  ForeignOperator foreign;
  SourceRange range;
};

// The foreign operator that the next token is, or is a part of.
std::optional<FoundOperator> find_foreign_operator(const Cursor& cursor);

// Advice for a parser that cannot use the next token, or nothing.
std::string_view find_advice(const Cursor& cursor);

// Whether the term is plainly meant as a number. `=?=` does not evaluate, so a fix-it must not
// offer it for such an operand.
bool looks_numeric(const Term& term);

// Whether a comment has just started at a `%` that was meant as `mod`.
bool follows_percent_operator(const Cursor& cursor);

}  // namespace glp2cpp::frontend
