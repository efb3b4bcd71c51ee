// Every operation on every kind of number.
#include <cmath>
#include <limits>

#include "rt/core/evaluate.hpp"

namespace glp::detail {
namespace {

using Kind = Number::Kind;

Int as_integer(Number number) {
  return static_cast<Int>(number.word);
}

bool is_surely_real(Number number) {
  return number.kind == Kind::Real || number.kind == Kind::PendingReal;
}

bool is_zero(Number number) {
  return has_value(number) && as_real(number) == 0;
}

bool is_refused(Op op, Number left, Number right) {
  if (op == Op::Quotient || op == Op::Mod) {
    return is_surely_real(left) || is_surely_real(right) || is_zero(right);
  }
  return op == Op::Divide && is_zero(right);
}

bool gives_real(Op op, Number left, Number right) {
  if (op >= Op::Integer) {
    return false;
  }
  return op == Op::Divide || op >= Op::Sqrt || is_surely_real(left) || is_surely_real(right);
}

Number on_reals(Op op, double left, double right) {
  switch (op) {
    case Op::Add:
      return number(left + right);
    case Op::Subtract:
      return number(left - right);
    case Op::Multiply:
      return number(left * right);
    case Op::Divide:
      return number(left / right);
    case Op::Pow:
      return number(real_power(left, right));
    default:
      break;
  }
  if (!in_domain(op, left)) {
    return {};
  }
  return op >= Op::Integer ? number(integer_function(op, left)) : number(real_function(op, left));
}

Number on_integers(Op op, Int left, Int right) {
  switch (op) {
    case Op::Add:
      return number(plus(left, right));
    case Op::Subtract:
      return number(minus(left, right));
    case Op::Multiply:
      return number(times(left, right));
    case Op::Quotient:
      return number(quotient(left, right));
    case Op::Mod:
      return number(modulo(left, right));
    case Op::Abs:
      return number(magnitude(left));
    default:
      break;
  }
  if (op == Op::Value || op >= Op::Integer) {
    return number(left);
  }
  if (op == Op::Pow && right >= 0) {
    return number(power(left, right));
  }
  return on_reals(op, static_cast<double>(left), static_cast<double>(right));
}

template <typename Value>
bool compare(Guard comparison, Value left, Value right) {
  switch (comparison) {
    case Guard::Less:
      return left < right;
    case Guard::Greater:
      return left > right;
    case Guard::AtMost:
      return left <= right;
    case Guard::AtLeast:
      return left >= right;
    case Guard::Equal:
      return left == right;
    default:
      return left != right;
  }
}

// A `long double` holds every integer and every real exactly.
long double widened(Number number) {
  static_assert(std::numeric_limits<long double>::digits >= 64);
  return number.kind == Kind::Real ? as_real(number) : static_cast<long double>(as_integer(number));
}

}  // namespace

double as_real(Number number) {
  return number.kind == Kind::Real ? __builtin_bit_cast(double, number.word)
                                   : static_cast<double>(as_integer(number));
}

double real_power(double base, double exponent) {
  return std::pow(base, exponent);
}

bool in_domain(Op op, double value) {
  switch (op) {
    case Op::Sqrt:
      return std::isnan(value) || value >= 0;
    case Op::Ln:
    case Op::Log:
      return std::isnan(value) || value > 0;
    case Op::Asin:
    case Op::Acos:
      return std::isnan(value) || std::fabs(value) <= 1;
    default:
      return op < Op::Integer || std::isfinite(value);
  }
}

double real_function(Op op, double value) {
  switch (op) {
    case Op::Abs:
      return std::fabs(value);
    case Op::Sqrt:
      return std::sqrt(value);
    case Op::Exp:
      return std::exp(value);
    case Op::Ln:
      return std::log(value);
    case Op::Log:
      return std::log(value) / std::log(10.0);
    case Op::Sin:
      return std::sin(value);
    case Op::Cos:
      return std::cos(value);
    case Op::Tan:
      return std::tan(value);
    case Op::Asin:
      return std::asin(value);
    case Op::Acos:
      return std::acos(value);
    case Op::Atan:
      return std::atan(value);
    default:
      return value;
  }
}

Int integer_function(Op op, double value) {
  constexpr double kBeyond = 0x1p63;
  if (op == Op::Round) {
    value = std::round(value);
  } else if (op == Op::Floor) {
    value = std::floor(value);
  } else if (op == Op::Ceil) {
    value = std::ceil(value);
  }
  if (value > -kBeyond && value < kBeyond) {
    return static_cast<Int>(value);
  }
  return value < 0 ? std::numeric_limits<Int>::min() : std::numeric_limits<Int>::max();
}

Number apply(Op op, Number left, Number right) {
  if (operand_count(op) == 1) {
    right = number(Int{0});
  }
  if (left.kind == Kind::Invalid || right.kind == Kind::Invalid || is_refused(op, left, right)) {
    return {};
  }
  if (left.kind == Kind::Integer && right.kind == Kind::Integer) {
    return on_integers(op, as_integer(left), as_integer(right));
  }
  if (has_value(left) && has_value(right)) {
    return on_reals(op, as_real(left), as_real(right));
  }
  return {gives_real(op, left, right) ? Kind::PendingReal : Kind::Pending};
}

bool holds(Guard comparison, Number left, Number right) {
  if (left.kind == Kind::Integer && right.kind == Kind::Integer) {
    return compare(comparison, as_integer(left), as_integer(right));
  }
  return has_value(left) && has_value(right) && compare(comparison, widened(left), widened(right));
}

}  // namespace glp::detail
