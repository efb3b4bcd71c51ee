// Checks the clauses of one procedure at one instance, taking its callees' verdicts as known.
#pragma once

#include <set>
#include <vector>

#include "typecheck/environment.hpp"

namespace glp2cpp::typecheck {

struct ProcedureCheck {
  Diagnostics found;

  // All but its cause.
  Verdict verdict;

  // From a whole check only.
  std::vector<TypedClause> clauses;

  // The arguments at which a head or a recursive call has a variable of the wrong mode.
  std::set<std::size_t> suspect_arguments;
};

enum class Extent : std::uint8_t {
  // What depends on the instance: clauses and coverage.
  Types,

  // Also SRSW and warnings, which do not.
  Whole,
};

ProcedureCheck check_procedure(Environment& environment, const Instance& instance, Extent extent);

}  // namespace glp2cpp::typecheck
