// The rule for `:=`: the type of its result follows from its expression.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "frontend/term.hpp"

namespace glp2cpp::typecheck {

// In this order, the result of `+` is the greater of its operands: a real operand makes it real,
// whatever the other is. So the rule is monotonic, and a cycle of `:=` has a least solution.
enum class Numeric : std::uint8_t { Integer, Number, Pending, Unknown, Real };

Numeric numeric_result(const frontend::Term& expression,
                       const std::function<Numeric(frontend::VariableId)>& of_variable);

// Whether a term has an arithmetic operation at its top.
bool is_operation(const frontend::Term& term);

// Their names, for a message.
std::string list_operations();

}  // namespace glp2cpp::typecheck
