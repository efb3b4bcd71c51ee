// Arithmetic as C++ expressions.
//
// Each is computed on unboxed numbers, if its leaves hold the kinds that their types promise and
// no operation would abort. Otherwise the runtime takes it one operation at a time.
#pragma once

#include "codegen/emit/symbols.hpp"
#include "codegen/match/matrix.hpp"

namespace glp2cpp::codegen {

// An operand of an expression: the text of its term, and its source if it is a constant.
struct Leaf {
  std::string text;
  const Term* constant = nullptr;

  // The `Term` or `LazyReal` that holds it, if a variable does.
  std::string variable;

  // The `Int` that holds its value, if it has been tested.
  std::string integer;
};

// The term that a `:=` gives, or the `LazyReal`. It may mention the clause's site, as `kHere`.
std::string computation_text(const Expression& expression, const std::vector<Leaf>& leaves,
                             bool is_unboxed);

// For a `Comparison` or a `NonZero`, whose leaves are known to be the numbers that they promise.
std::string condition_text(const Condition& condition, const std::vector<Leaf>& leaves);

}  // namespace glp2cpp::codegen
