// The procedures that the runtime itself provides.
#pragma once

#include <vector>

#include "rt/core/machine.hpp"

namespace glp::detail {

inline constexpr Procedure kEquals{.name = "=", .arity = 2, .clauses = "r0 w0;"};

// `:=` with its `Site` as a third argument.
extern const Procedure kAssignment;

// The parts of a `Site` that is known.
constexpr std::size_t procedure_in(Site known) {
  return (static_cast<Word>(known) >> 28) - 1;
}

constexpr std::size_t clause_in(Site known) {
  return static_cast<Word>(known) - static_cast<Word>(site(procedure_in(known), 0));
}

GoalView assignment_view(const Term* arguments);
std::vector<Term> assignment_blockers(Machine& machine, Term expression);

// A guard that stands as a body goal.
const Procedure& guard_procedure(Guard guard);
std::optional<Guard> guard_of(const Procedure& procedure);

bool is_kernel_output(Kernel kernel, std::size_t argument);

}  // namespace glp::detail
