// Parses a module or an initial goal. After an error it resumes at the next statement, so one slip
// does not hide the rest of a file.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "frontend/diagnostics.hpp"
#include "frontend/syntax/syntax.hpp"

namespace glp2cpp::frontend {

// `term_budget` is what is left of `kMaxTerms`. It is zero afterwards if the limit was reached.
ModuleSyntax parse_module(FileId file, std::string_view text, std::size_t& term_budget,
                          Diagnostics& diagnostics);

// A clause with only a body, or nothing after an error.
std::optional<ClauseSyntax> parse_conjunction(std::string_view text, Diagnostics& diagnostics);

}  // namespace glp2cpp::frontend
