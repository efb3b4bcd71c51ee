#include "codegen/emit/arithmetic.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace glp2cpp::codegen {
namespace {

// An expression of type `Int` or `double`.
struct Unboxed {
  std::string text;
  ValueKind kind = ValueKind::Other;

  // Set for an integer literal.
  std::optional<std::int64_t> known = {};

  [[nodiscard]] bool is_integer() const { return kind == ValueKind::Integer; }

  [[nodiscard]] std::string as_real() const {
    if (!is_integer()) {
      return text;
    }
    return known ? real_literal(static_cast<double>(*known)) : call_text("to_real", {text});
  }
};

// One unboxed version of some expressions, and what must hold for it to be right.
class Unboxing {
 public:
  // `guess` is the kind tried for the leaves whose types promise none.
  Unboxing(const std::vector<Leaf>& leaves, ValueKind guess, bool in_guard)
      : leaves_(leaves), guess_(guess), in_guard_(in_guard) {}

  Unboxed unbox(const Expression& expression) {
    if (expression.is_leaf()) {
      return leaf(leaves_[expression.operand], expression.promised);
    }
    const Unboxed left = unbox(expression.parts.front());
    if (expression.parts.size() == 1) {
      return left.is_integer() ? of_integer(expression.op, left)
                               : of_real(expression.op, left.text);
    }
    const Unboxed right = unbox(expression.parts.back());
    if (left.is_integer() && right.is_integer() && expression.op != Op::Divide) {
      return of_integers(expression.op, left, right);
    }
    return of_reals(expression.op, left, right);
  }

  [[nodiscard]] bool is_possible() const { return is_possible_; }
  [[nodiscard]] bool has_guessed() const { return has_guessed_; }
  [[nodiscard]] std::string precondition() const { return joined(preconditions_, " && "); }

 private:
  void require(std::string condition) {
    if (std::count(preconditions_.begin(), preconditions_.end(), condition) == 0) {
      preconditions_.push_back(std::move(condition));
    }
  }

  void require_divisor(const Unboxed& divisor) {
    if (!divisor.known) {
      require(divisor.text + " != 0");
    }
    is_possible_ = is_possible_ && divisor.known != 0;
  }

  Unboxed literal(const Term& term) {
    if (term.kind == TermKind::Integer) {
      return {integer_literal(term.integer), ValueKind::Integer, term.integer};
    }
    is_possible_ = is_possible_ && term.kind == TermKind::Real;
    return {real_literal(term.real), ValueKind::Real};
  }

  Unboxed leaf(const Leaf& operand, ValueKind promised) {
    if (operand.constant != nullptr) {
      return literal(*operand.constant);
    }
    if (!operand.integer.empty()) {
      return {operand.integer, ValueKind::Integer};
    }
    const bool is_guess = promised == ValueKind::Other;
    const ValueKind kind = is_guess ? guess_ : promised;
    const char* const word = kind == ValueKind::Integer ? "integer" : "real";
    has_guessed_ = has_guessed_ || is_guess;

    // A `LazyReal` is known only as a real.
    is_possible_ = is_possible_ && (operand.variable == operand.text ||
                                    (!operand.variable.empty() && promised == ValueKind::Real));
    if (!in_guard_) {
      const char* const test = is_guess && kind == ValueKind::Integer ? "happens_on" : "holds";
      require(fmt::format("e.{}_{}({})", test, word, operand.variable));
    } else if (is_guess) {
      require(fmt::format("is_{}({})", word, operand.variable));
    }
    return {fmt::format("{}_value({})", word, operand.variable), kind};
  }

  Unboxed of_integer(Op op, const Unboxed& value) {
    if (op == Op::Abs) {
      return {call_text("magnitude", {value.text}), ValueKind::Integer};
    }
    return op >= Op::Integer ? value : of_real(op, value.as_real());
  }

  Unboxed of_real(Op op, const std::string& value) {
    if (op == Op::Real) {
      return {value, ValueKind::Real};
    }
    if (op == Op::Abs) {
      return {call_text("real_magnitude", {value}), ValueKind::Real};
    }
    if (op == Op::Sqrt) {
      require(value + " >= 0");
      return {call_text("square_root", {value}), ValueKind::Real};
    }
    if (op == Op::Ln || op == Op::Log || op == Op::Asin || op == Op::Acos || op >= Op::Integer) {
      require(call_text("in_domain", {enumerator(op), value}));
    }
    if (op >= Op::Integer) {
      return {call_text("integer_function", {enumerator(op), value}), ValueKind::Integer};
    }
    return {call_text("real_function", {enumerator(op), value}), ValueKind::Real};
  }

  Unboxed of_integers(Op op, const Unboxed& left, const Unboxed& right) {
    constexpr std::array kFunctions{"", "plus",     "minus",  "times",
                                    "", "quotient", "modulo", "power"};
    if (op == Op::Quotient || op == Op::Mod) {
      require_divisor(right);
    } else if (op == Op::Pow && right.known.value_or(-1) < 0) {
      require(right.text + " >= 0");
    }
    return {call_text(kFunctions[index_of(op)], {left.text, right.text}), ValueKind::Integer};
  }

  Unboxed of_reals(Op op, const Unboxed& left, const Unboxed& right) {
    if (op == Op::Pow) {
      return {call_text("real_power", {left.as_real(), right.as_real()}), ValueKind::Real};
    }
    if (op == Op::Divide) {
      require_divisor(right);
    }
    is_possible_ = is_possible_ && op <= Op::Divide;
    return {fmt::format("({} {} {})", left.as_real(), glp::detail::kFixedAtoms[index_of(op)],
                        right.as_real()),
            ValueKind::Real};
  }

  const std::vector<Leaf>& leaves_;
  ValueKind guess_;
  bool in_guard_;
  bool is_possible_ = true;
  bool has_guessed_ = false;
  std::vector<std::string> preconditions_;
};

// Tries integers and then reals for the leaves of unknown kind, before `general`.
template <typename Version>
std::string with_fast_versions(const std::vector<Leaf>& leaves, bool in_guard,
                               const Version& version, const std::string& general) {
  std::string text;
  for (const ValueKind guess : {ValueKind::Integer, ValueKind::Real}) {
    Unboxing unboxing(leaves, guess, in_guard);
    std::string value = version(unboxing);
    if (unboxing.is_possible() && unboxing.precondition().empty()) {
      return value;
    }
    if (unboxing.is_possible()) {
      const bool is_first_guess = unboxing.has_guessed() && guess == ValueKind::Integer;
      text += fmt::format("{}({}) ? {} : ", is_first_guess ? "" : "likely", unboxing.precondition(),
                          value);
    }
    if (!unboxing.has_guessed()) {
      break;
    }
  }
  return text + general;
}

std::string stepwise_text(const Expression& expression, const std::vector<Leaf>& leaves) {
  if (expression.is_leaf()) {
    return leaves[expression.operand].text;
  }
  std::vector<std::string> arguments{"kHere", enumerator(expression.op)};
  for (const Expression& part : expression.parts) {
    arguments.push_back(stepwise_text(part, leaves));
  }
  return call_text("e.operate", arguments);
}

// Small integers add as they are, tags and all.
bool is_simple_sum(const Expression& expression) {
  const auto is_integer_leaf = [](const Expression& part) {
    return part.is_leaf() && part.promised == ValueKind::Integer;
  };
  return (expression.op == Op::Add || expression.op == Op::Subtract) &&
         std::all_of(expression.parts.begin(), expression.parts.end(), is_integer_leaf);
}

std::string number_text(const Unboxed& value) {
  return fmt::format(fmt::runtime(value.known ? "number(Int{{{}}})" : "number({})"), value.text);
}

std::string any_number_text(const Expression& expression, const std::vector<Leaf>& leaves) {
  if (expression.is_leaf()) {
    const Leaf& leaf = leaves[expression.operand];
    return leaf.constant == nullptr
               ? call_text("number", {leaf.text})
               : number_text(Unboxing(leaves, ValueKind::Other, true).unbox(expression));
  }
  std::vector<std::string> arguments{enumerator(expression.op)};
  for (const Expression& part : expression.parts) {
    arguments.push_back(any_number_text(part, leaves));
  }
  return call_text("apply", arguments);
}

bool is_exact_as_real(const Unboxed& value) {
  constexpr std::int64_t kExact = std::int64_t{1} << 53;
  return !value.is_integer() || (value.known && *value.known > -kExact && *value.known < kExact);
}

std::string relation_text(Guard guard, const Unboxed& left, const Unboxed& right) {
  constexpr std::array kRelations{"<", ">", "<=", ">=", "==", "!="};
  const char* const relation = kRelations[index_of(guard) - index_of(Guard::Less)];
  // A C++ compiler warns of a variable that is compared with itself.
  if (left.is_integer() && left.text == right.text) {
    return guard == Guard::AtMost || guard == Guard::AtLeast || guard == Guard::Equal ? "true"
                                                                                      : "false";
  }
  if (left.is_integer() && right.is_integer()) {
    return fmt::format("{} {} {}", left.text, relation, right.text);
  }
  if (is_exact_as_real(left) && is_exact_as_real(right)) {
    return fmt::format("{} {} {}", left.as_real(), relation, right.as_real());
  }
  return call_text("holds", {enumerator(guard), number_text(left), number_text(right)});
}

bool compares_integer_terms(const Condition& comparison, const std::vector<Leaf>& leaves) {
  return std::all_of(comparison.sides.begin(), comparison.sides.end(), [&](const Expression& side) {
    if (!side.is_leaf() || side.promised != ValueKind::Integer) {
      return false;
    }
    const Term* const constant = leaves[side.operand].constant;
    return constant == nullptr ? leaves[side.operand].integer.empty()
                               : glp::detail::fits_small(constant->integer);
  });
}

}  // namespace

std::string computation_text(const Expression& expression, const std::vector<Leaf>& leaves,
                             bool is_unboxed) {
  if (expression.is_leaf()) {
    const Leaf& leaf = leaves[expression.operand];
    const bool is_number =
        leaf.constant != nullptr && literal_kind(*leaf.constant) != ValueKind::Other;
    return is_number ? leaf.text : fmt::format("e.evaluate(kHere, {})", leaf.text);
  }
  if (is_simple_sum(expression)) {
    return call_text(expression.op == Op::Add ? "e.add" : "e.subtract",
                     {"kHere", stepwise_text(expression.parts[0], leaves),
                      stepwise_text(expression.parts[1], leaves)});
  }
  const auto version = [&](Unboxing& unboxing) {
    const Unboxed value = unboxing.unbox(expression);
    const char* const of_real = is_unboxed ? "LazyReal" : "e.real";
    return call_text(value.is_integer() ? "e.integer" : of_real, {value.text});
  };
  const std::string general = stepwise_text(expression, leaves);
  return with_fast_versions(leaves, false, version,
                            is_unboxed ? call_text("LazyReal", {general}) : general);
}

std::string condition_text(const Condition& condition, const std::vector<Leaf>& leaves) {
  const Expression& left = condition.sides.front();
  const Expression& right = condition.sides.back();
  const auto version = [&](Unboxing& unboxing) {
    const Unboxed first = unboxing.unbox(left);
    return relation_text(condition.guard, first, unboxing.unbox(right));
  };
  Unboxing total(leaves, ValueKind::Other, true);
  if (condition.kind == Condition::Kind::NonZero) {
    return total.unbox(left).text + " != 0";
  }
  if (compares_integer_terms(condition, leaves)) {
    return call_text(condition.guard == Guard::Less ? "integer_less" : "integer_equal",
                     {leaves[left.operand].text, leaves[right.operand].text});
  }
  if (condition.is_total) {
    return version(total);
  }
  const std::string general = call_text(
      "holds",
      {enumerator(condition.guard), any_number_text(left, leaves), any_number_text(right, leaves)});
  return with_fast_versions(leaves, true, version, general);
}

}  // namespace glp2cpp::codegen
