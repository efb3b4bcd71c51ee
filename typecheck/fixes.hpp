// Fix-its that edit a term. Each is offered only where the source shows that very term, which
// is not so for one that unfolding brought in.
#pragma once

#include <string>
#include <string_view>

#include "frontend/program.hpp"
#include "typecheck/reports.hpp"

namespace glp2cpp::typecheck {

// `X` or `X?`.
std::string spell(const frontend::Term& variable, const frontend::Clause& clause);

// Whether the source starts with `text` at `range`. The text of a goal is taken on trust.
bool source_starts_with(const frontend::Program& program, SourceRange range, std::string_view text);

// Adds or removes the `?` of a variable.
void fix_reader_mark(Report& report, const frontend::Term& variable, const frontend::Clause& clause,
                     const frontend::Program& program);

}  // namespace glp2cpp::typecheck
