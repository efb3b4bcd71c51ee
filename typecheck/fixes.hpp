// Fix-its that edit a clause. An edit is offered only where the source shows the very term that
// it is about, which is not so for one that unfolding brought in.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/program.hpp"
#include "typecheck/automaton.hpp"
#include "typecheck/moded_clause.hpp"
#include "typecheck/reports.hpp"

namespace glp2cpp::typecheck {

struct Edit {
  SourceRange range;
  std::string text;
};

// Adds edits as one fix. Those on one line are joined, so that the line is shown once, whole.
void add_fix(Report& report, std::vector<Edit> edits, const std::string& message,
             const frontend::Program& program);

// Whether only the unit clause of a defined guard has this variable, so the user never wrote it.
bool is_from_unfolding(frontend::VariableId variable, const frontend::Clause& clause);

// As the user wrote it, with `_` for each variable from unfolding. A long term is cut short.
std::string spell(const frontend::Term& term, const frontend::Clause& clause);

// The source at `range`. That of a goal is not at hand, so is empty.
std::string_view source_at(const frontend::Program& program, SourceRange range);

// Whether the source starts with `text` at `range`. The text of a goal is taken on trust.
bool source_starts_with(const frontend::Program& program, SourceRange range, std::string_view text);

// Adds or removes the `?` of a variable.
std::optional<Edit> flip_mode(const frontend::Term& variable, const frontend::Clause& clause,
                              const frontend::Program& program);

// Offers `red` for a lone variable `Red`, if the type of its position lists that constant.
bool fix_capital(Report& report, const frontend::Term& variable, const frontend::Clause& clause,
                 const State& type);

// Offers `:=` for the `=` of this call.
void fix_equals(Report& report, const frontend::Call& call, const frontend::Program& program);

// `X = 5` gives `X` no type of its own. Says whether that is how the variable gets its value.
bool fix_untyped_number(Report& report, const ModedClause& moded, VariableId variable);

}  // namespace glp2cpp::typecheck
