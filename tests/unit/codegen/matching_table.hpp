// The paper's matching table and the guards, applied clause by clause, with nothing clever.
// It shares no code with the compiler or the runtime, so that it can judge them.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "frontend/guards.hpp"
#include "frontend/program.hpp"

namespace glp2cpp::matching_table {

using frontend::BuiltinGuard;
using frontend::Term;
using frontend::TermKind;
using frontend::VariableId;
using Readers = std::set<VariableId>;

enum class Verdict : std::uint8_t { Succeeds, Suspends, Fails };

struct Choice {
  std::optional<std::size_t> clause;

  // For each clause tried that suspends, the goal's readers that it waits on.
  std::vector<Readers> waits;

  // For each of those, whether it has `otherwise` and so needs all before it to fail.
  std::vector<bool> comes_last;
};

Choice choose(const std::vector<frontend::Clause>& clauses, const std::vector<Term>& goal);

// A list has two: its first item and the rest.
std::vector<Term> fields_of(const Term& term);

// Nothing if a divisor is zero. `operation` is one of + - // mod.
std::optional<std::int64_t> calculate(std::string_view operation, std::int64_t left,
                                      std::int64_t right);

bool compare(std::string_view relation, std::int64_t left, std::int64_t right);

// What a guard that does not calculate says of these terms of a goal.
Verdict judge(std::string_view guard, const std::vector<Term>& operands);

}  // namespace glp2cpp::matching_table
