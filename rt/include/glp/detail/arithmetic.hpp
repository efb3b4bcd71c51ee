// GLP's arithmetic on unboxed numbers. Nothing here traps: integers wrap, and the caller has
// ruled out a zero divisor.
#pragma once

#include <glp/detail/program.hpp>

namespace glp::detail {

GLP_INLINE constexpr Int plus(Int left, Int right) {
  return static_cast<Int>(static_cast<Word>(left) + static_cast<Word>(right));
}

GLP_INLINE constexpr Int minus(Int left, Int right) {
  return static_cast<Int>(static_cast<Word>(left) - static_cast<Word>(right));
}

GLP_INLINE constexpr Int times(Int left, Int right) {
  return static_cast<Int>(static_cast<Word>(left) * static_cast<Word>(right));
}

GLP_INLINE constexpr Int magnitude(Int value) {
  return value < 0 ? minus(0, value) : value;
}

// Processors divide 32 bits faster than 64. A constant divisor becomes a multiplication anyway.
GLP_INLINE constexpr bool divides_narrowly(Int left, Int right) {
  return __builtin_constant_p(right) == 0 && likely(static_cast<Word>(left | right) >> 32 == 0);
}

GLP_INLINE constexpr Int quotient(Int left, Int right) {
  if (divides_narrowly(left, right)) {
    return static_cast<std::uint32_t>(left) / static_cast<std::uint32_t>(right);
  }
  return right == -1 ? minus(0, left) : left / right;
}

// Never negative.
GLP_INLINE constexpr Int modulo(Int left, Int right) {
  if (divides_narrowly(left, right)) {
    return static_cast<std::uint32_t>(left) % static_cast<std::uint32_t>(right);
  }
  if (likely(left >= 0 && right > 0)) {
    return static_cast<Int>(static_cast<Word>(left) % static_cast<Word>(right));
  }
  const Int remainder = right == -1 ? 0 : left % right;
  return remainder < 0 ? plus(remainder, magnitude(right)) : remainder;
}

// `exponent` is not negative.
GLP_INLINE constexpr Int power(Int base, Int exponent) {
  Int result = 1;
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 == 1) {
      result = times(result, base);
    }
    base = times(base, base);
  }
  return result;
}

GLP_INLINE constexpr double to_real(Int value) {
  return static_cast<double>(value);
}

GLP_INLINE double real_magnitude(double value) {
  return __builtin_fabs(value);
}

// `value` is not negative. Showing that spares a call to set `errno`.
GLP_INLINE double square_root(double value) {
  return __builtin_copysign(__builtin_sqrt(__builtin_fabs(value)), value);
}

// Out of line, so that a C++ compiler's own idea of `pow` never changes an answer.
[[gnu::const]] double real_power(double base, double exponent);

// A real that has no box yet, or else any term.
struct LazyReal {
  GLP_INLINE explicit LazyReal(double unboxed) : value(unboxed) {}

  // Not explicit: a loop may put any term where it had a real.
  GLP_INLINE LazyReal(Term other) : term(other) {}

  [[nodiscard]] GLP_INLINE bool is_unboxed() const { return term == kNothing; }

  Term term = kNothing;
  double value = 0;
};

GLP_INLINE double real_value(LazyReal real) {
  return real.value;
}

// A value whose kind is known only at run time, or the reason why there is none.
struct Number {
  enum class Kind : std::uint8_t {
    Integer,
    Real,
    // Depends on an unbound reader; `PendingReal` if it can only turn out to be a real.
    Pending,
    PendingReal,
    // Has no value, whatever is assigned later.
    Invalid,
  };

  Kind kind = Kind::Invalid;
  Word word = 0;
};

GLP_INLINE constexpr Number number(Int value) {
  return {Number::Kind::Integer, static_cast<Word>(value)};
}

GLP_INLINE constexpr Number number(double value) {
  return {Number::Kind::Real, __builtin_bit_cast(Word, value)};
}

// `term` must be a number.
GLP_INLINE Number number(Term term) {
  return is_real(term) ? number(real_value(term)) : number(integer_value(term));
}

// A unary operation ignores `right`.
[[gnu::const]] Number apply(Op op, Number left, Number right = {});

// False unless both have a value. An integer and a real compare exactly.
[[gnu::const]] bool holds(Guard comparison, Number left, Number right);

// For the operations from a real to a real, and from a real to an integer.
[[gnu::const]] bool in_domain(Op op, double value);
[[gnu::const]] double real_function(Op op, double value);
[[gnu::const]] Int integer_function(Op op, double value);

// Orders two integer terms. Small ones compare as they are, tags and all.
GLP_INLINE bool integer_less(Term left, Term right) {
  if (likely(is_small(left) && is_small(right))) {
    return static_cast<Int>(bits(left)) < static_cast<Int>(bits(right));
  }
  return integer_value(left) < integer_value(right);
}

GLP_INLINE bool integer_equal(Term left, Term right) {
  if (likely(is_small(left) || is_small(right))) {
    return left == right;
  }
  return integer_value(left) == integer_value(right);
}

}  // namespace glp::detail
