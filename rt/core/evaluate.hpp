// Arithmetic on terms.
#pragma once

#include <optional>
#include <vector>

#include "rt/core/machine.hpp"

namespace glp::detail {

inline bool has_value(Number number) {
  return number.kind == Number::Kind::Integer || number.kind == Number::Kind::Real;
}

// `number` must have a value.
double as_real(Number number);
Term term_of(Core& core, Number number);

// The operation that a structure stands for, if any.
std::optional<Op> operation_of(Term term);

// Evaluates an expression of any depth, and appends the unbound readers in it to `readers`.
Number evaluate(Machine& machine, Term expression, std::vector<Term>& readers);

}  // namespace glp::detail
