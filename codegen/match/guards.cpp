// Reading guards.
#include <algorithm>

#include "codegen/match/row_builder.hpp"

namespace glp2cpp::codegen {
namespace {

// C++ compilers limit how deeply an expression may nest.
constexpr std::size_t kLargestGuardExpression = 64;

Expect expectation_of(ValueKind kind) {
  if (kind == ValueKind::Other) {
    return Expect::Number;
  }
  return kind == ValueKind::Integer ? Expect::Integer : Expect::Real;
}

bool is_implied(Guard guard, Expect expect) {
  const bool is_numeric = guard == Guard::Number || guard == Guard::Constant;
  return guard == Guard::Known ||
         (expect == Expect::Integer && (guard == Guard::Integer || is_numeric)) ||
         (expect == Expect::Real && (guard == Guard::Real || is_numeric));
}

bool is_division(Op op) {
  return op == Op::Divide || op == Op::Quotient || op == Op::Mod;
}

// Whether it has a value whenever its leaves keep their promises and no divisor is zero.
bool is_total(const Expression& expression) {
  const bool needs_integers = expression.op == Op::Quotient || expression.op == Op::Mod;
  return kind_of(expression) != ValueKind::Other && expression.op != Op::Pow &&
         (expression.op <= Op::Abs || expression.op == Op::Real) &&
         std::all_of(expression.parts.begin(), expression.parts.end(), [&](const Expression& part) {
           return is_total(part) && (!needs_integers || kind_of(part) == ValueKind::Integer);
         });
}

// Whether it has a value whenever its leaves are numbers.
bool never_aborts(const Expression& expression) {
  return (expression.op < Op::Divide || expression.op == Op::Abs) &&
         std::all_of(expression.parts.begin(), expression.parts.end(), never_aborts);
}

// A copy of the expression that numbers only its own operands.
Expression extracted(Expression expression, const std::vector<Operand>& all,
                     std::vector<Operand>& own) {
  if (expression.is_leaf()) {
    own.push_back(all[expression.operand]);
    expression.operand = own.size() - 1;
  }
  for (Expression& part : expression.parts) {
    part = extracted(std::move(part), all, own);
  }
  return expression;
}

// On integers every comparison is `<` or `=:=`, or the negation of one. Gives the outcome wanted.
bool make_canonical(Condition& comparison) {
  const Guard guard = comparison.guard;
  if (guard == Guard::Greater || guard == Guard::AtMost) {
    std::swap(comparison.sides[0], comparison.sides[1]);
  }
  comparison.guard = guard == Guard::Equal || guard == Guard::Unequal ? Guard::Equal : Guard::Less;
  return guard == Guard::Less || guard == Guard::Greater || guard == Guard::Equal;
}

}  // namespace

std::optional<Operand> RowBuilder::operand_for(const Term& term) const {
  if (term.is_variable()) {
    const std::optional<PositionId> source = row_.sources[index_of(term.variable)];
    return source ? std::optional(Operand::of(*source)) : std::nullopt;
  }
  return is_ground(term) ? std::optional(Operand::of(term)) : std::nullopt;
}

bool RowBuilder::read_guard(const frontend::Call& call) {
  const Guard guard = runtime_guard(*call.guard);
  switch (guard) {
    case Guard::Otherwise:
      row_.has_otherwise = true;
      return true;
    case Guard::Wait:
    case Guard::WaitUntil:
    case Guard::WhenIdle:
      row_.involves_scheduler = true;
      return false;
    case Guard::Ground:
    case Guard::NoReaders:
      return read_ground(call.arguments[0]);
    case Guard::Precedes:
    case Guard::Identical:
    case Guard::Different:
      return read_pair(guard, call.arguments);
    default:
      return frontend::is_arithmetic(*call.guard) ? read_comparison(guard, call.arguments)
                                                  : read_type_guard(guard, call.arguments[0]);
  }
}

bool RowBuilder::read_type_guard(Guard guard, const Term& argument) {
  const std::optional<Operand> operand = operand_for(argument);
  if (!operand || operand->constant != nullptr) {
    return false;
  }
  const Expect expect = expectation_of(state_at(operand->position));
  if (guard != Guard::Unknown) {
    need_bound(operand->position, expect);
  }
  if (!is_implied(guard, expect)) {
    need({Condition::Kind::TypeGuard, guard, {*operand}, {}});
  }
  return true;
}

bool RowBuilder::read_ground(const Term& argument) {
  bool is_regular = true;
  for_each_variable(argument, [&](const Term& variable) {
    const std::optional<Operand> operand = operand_for(variable);
    if (!operand) {
      is_regular = false;
      return;
    }
    const Expect expect = expectation_of(state_at(operand->position));
    need_bound(operand->position, expect);
    if (expect == Expect::Value) {
      need(Condition::Kind::Ground, operand->position);
    }
  });
  return is_regular;
}

std::optional<Expression> RowBuilder::expression_for(const Term& term,
                                                     std::vector<Operand>& operands) {
  Expression expression;
  if (const std::optional<Op> op = operation_of(term)) {
    expression.op = *op;
    for (const Term& argument : term.arguments) {
      std::optional<Expression> part = expression_for(argument, operands);
      if (!part) {
        return std::nullopt;
      }
      expression.parts.push_back(std::move(*part));
    }
    return expression;
  }
  const std::optional<Operand> operand = operand_for(term);
  if (!operand || (!term.is_variable() && literal_kind(term) == ValueKind::Other)) {
    return std::nullopt;
  }
  expression.promised =
      term.is_variable() ? typed_->variables[term.variable].kind : literal_kind(term);
  expression.operand = operands.size();
  operands.push_back(*operand);
  return expression;
}

void RowBuilder::need_divisors(const Expression& expression, const std::vector<Operand>& operands) {
  for (const Expression& part : expression.parts) {
    need_divisors(part, operands);
  }
  if (!is_division(expression.op)) {
    return;
  }
  Condition condition{Condition::Kind::NonZero, {}, {}, {}};
  condition.sides.push_back(extracted(expression.parts[1], operands, condition.operands));
  const Term* const literal =
      condition.sides[0].is_leaf() ? condition.operands[0].constant : nullptr;
  if (literal == nullptr || (literal->integer == 0 && literal->real == 0)) {
    need(std::move(condition));
  }
}

bool RowBuilder::read_comparison(Guard guard, const std::vector<Term>& sides) {
  Condition comparison{Condition::Kind::Comparison, guard, {}, {}};
  for (const Term& side : sides) {
    std::optional<Expression> expression = expression_for(side, comparison.operands);
    if (!expression || size_of(*expression) > kLargestGuardExpression) {
      return false;
    }
    comparison.sides.push_back(std::move(*expression));
  }
  for (const Term& side : sides) {
    for_each_variable(side, [this](const Term& variable) {
      const PositionId position = operand_for(variable)->position;
      need_bound(position, expectation_of(typed_->variables[variable.variable].kind));
    });
  }
  const std::vector<Expression>& both = comparison.sides;
  bool outcome = true;
  if (is_total(both[0]) && is_total(both[1])) {
    comparison.is_total = true;
    need_divisors(both[0], comparison.operands);
    need_divisors(both[1], comparison.operands);
    if (kind_of(both[0]) == ValueKind::Integer && kind_of(both[1]) == ValueKind::Integer) {
      outcome = make_canonical(comparison);
    }
  } else {
    comparison.is_subtle = !never_aborts(both[0]) || !never_aborts(both[1]);
  }
  need(std::move(comparison), outcome);
  return true;
}

// Between constants the answer waits for both. Between other terms a clash or a writer anywhere
// decides it early.
void RowBuilder::need_identical(Operand left, Operand right, bool outcome) {
  Condition condition{Condition::Kind::Identical, Guard::Identical, {left, right}, {}};
  for (const Operand& operand : condition.operands) {
    if (operand.constant == nullptr) {
      const typecheck::State& state = state_at(operand.position);
      condition.is_subtle = condition.is_subtle || !state.licenses_readers() ||
                            state.has(typecheck::Primitive::MutualRef);
    }
  }
  for (const Operand& operand : condition.operands) {
    if (operand.constant == nullptr && (outcome || !condition.is_subtle)) {
      need_bound(operand.position, expectation_of(state_at(operand.position)));
    }
  }
  need(std::move(condition), outcome);
}

bool RowBuilder::read_pair(Guard guard, const std::vector<Term>& arguments) {
  const std::optional<Operand> left = operand_for(arguments[0]);
  const std::optional<Operand> right = operand_for(arguments[1]);
  if (!left || !right) {
    return false;
  }
  if (guard != Guard::Precedes) {
    need_identical(*left, *right, guard == Guard::Identical);
    return true;
  }
  for (const Operand& operand : {*left, *right}) {
    if (operand.constant == nullptr) {
      need_bound(operand.position, Expect::Value);
    }
  }
  need({Condition::Kind::Precedes, guard, {*left, *right}, {}, true});
  return true;
}

}  // namespace glp2cpp::codegen
