#include "typecheck/arithmetic.hpp"

#include <algorithm>
#include <array>
#include <string_view>

namespace glp2cpp::typecheck {
namespace {

struct Operation {
  std::string_view functor;

  // The least result, which is the only one unless the operands raise it.
  Numeric result;
  bool follows_operands;
};

constexpr std::array<Operation, 23> kOperations = {{
    {"+", Numeric::Integer, true},      {"-", Numeric::Integer, true},
    {"*", Numeric::Integer, true},      {"abs", Numeric::Integer, true},
    {"pow", Numeric::Number, true},     {"//", Numeric::Integer, false},
    {"mod", Numeric::Integer, false},   {"integer", Numeric::Integer, false},
    {"round", Numeric::Integer, false}, {"floor", Numeric::Integer, false},
    {"ceil", Numeric::Integer, false},  {"/", Numeric::Real, false},
    {"real", Numeric::Real, false},     {"sqrt", Numeric::Real, false},
    {"exp", Numeric::Real, false},      {"ln", Numeric::Real, false},
    {"log", Numeric::Real, false},      {"sin", Numeric::Real, false},
    {"cos", Numeric::Real, false},      {"tan", Numeric::Real, false},
    {"asin", Numeric::Real, false},     {"acos", Numeric::Real, false},
    {"atan", Numeric::Real, false},
}};

const Operation* find_operation(const frontend::Term& term) {
  const auto* found =
      std::find_if(kOperations.begin(), kOperations.end(),
                   [&](const Operation& known) { return known.functor == term.text; });
  return found != kOperations.end() ? found : nullptr;
}

}  // namespace

bool is_operation(const frontend::Term& term) {
  return term.kind == frontend::TermKind::Structure && find_operation(term) != nullptr;
}

std::string list_operations() {
  std::string names;
  for (const Operation& operation : kOperations) {
    names += names.empty() ? "`" : " ";
    names += operation.functor;
  }
  return names + '`';
}

Numeric numeric_result(const frontend::Term& expression,
                       const std::function<Numeric(frontend::VariableId)>& of_variable) {
  switch (expression.kind) {
    case frontend::TermKind::Variable:
      return of_variable(expression.variable);
    case frontend::TermKind::Integer:
      return Numeric::Integer;
    case frontend::TermKind::Real:
      return Numeric::Real;
    case frontend::TermKind::Structure:
      break;
    default:
      return Numeric::Unknown;
  }
  const Operation* operation = find_operation(expression);
  if (operation == nullptr) {
    return Numeric::Unknown;
  }
  Numeric result = operation->result;
  if (operation->follows_operands) {
    for (const frontend::Term& operand : expression.arguments) {
      result = std::max(result, numeric_result(operand, of_variable));
    }
  }
  return result;
}

}  // namespace glp2cpp::typecheck
