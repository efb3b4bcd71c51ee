#include "codegen/operand.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "frontend/print.hpp"

namespace glp2cpp::codegen {

bool Key::operator<(const Key& other) const {
  return std::tie(kind, integer, real, text, arity) <
         std::tie(other.kind, other.integer, other.real, other.text, other.arity);
}

Key key_of(const Term& term) {
  switch (term.kind) {
    case TermKind::Integer:
      return {Key::Kind::Integer, term.integer, 0, {}, 0};
    case TermKind::Real:
      return {Key::Kind::Real, 0, term.real, {}, 0};
    case TermKind::String:
      return {Key::Kind::String, 0, 0, term.text, 0};
    case TermKind::Structure:
      return {Key::Kind::Structure, 0, 0, term.text, term.arguments.size()};
    case TermKind::List:
      return {Key::Kind::Cell, 0, 0, std::string(typecheck::kListFunctor), 2};
    default:
      return {};
  }
}

std::string print_key(const Key& key) {
  switch (key.kind) {
    case Key::Kind::Cell:
      return "[_|_]";
    case Key::Kind::Structure:
      return frontend::print_indicator(key.text, key.arity);
    case Key::Kind::String:
      return frontend::print_name(key.text);
    case Key::Kind::Integer:
      return fmt::format("{}", key.integer);
    case Key::Kind::Real:
      return frontend::print_term(frontend::make_real(key.real, {}), {});
    default:
      return "[]";
  }
}

bool is_ground(const Term& term) {
  return !term.is_variable() &&
         std::all_of(term.arguments.begin(), term.arguments.end(), is_ground);
}

std::optional<Op> operation_of(const Term& term) {
  if (term.kind != TermKind::Structure) {
    return std::nullopt;
  }
  for (std::size_t index = 1; index < glp::detail::kFixedAtomCount; ++index) {
    const auto op = static_cast<Op>(index);
    if (term.text == glp::detail::kFixedAtoms[index] &&
        term.arguments.size() == operand_count(op)) {
      return op;
    }
  }
  return std::nullopt;
}

ValueKind literal_kind(const Term& term) {
  if (term.kind == TermKind::Integer) {
    return ValueKind::Integer;
  }
  return term.kind == TermKind::Real ? ValueKind::Real : ValueKind::Other;
}

ValueKind kind_of(const Expression& expression) {
  const Op op = expression.op;
  if (expression.is_leaf()) {
    return expression.promised;
  }
  if (op == Op::Quotient || op == Op::Mod || op >= Op::Integer) {
    return ValueKind::Integer;
  }
  if (op == Op::Divide || op >= Op::Sqrt) {
    return ValueKind::Real;
  }
  const ValueKind first = kind_of(expression.parts.front());
  const ValueKind last = expression.parts.size() == 1 ? first : kind_of(expression.parts.back());
  if (first == ValueKind::Real || last == ValueKind::Real) {
    return ValueKind::Real;
  }
  return first == last && op != Op::Pow ? first : ValueKind::Other;
}

std::size_t size_of(const Expression& expression) {
  std::size_t size = 1;
  for (const Expression& part : expression.parts) {
    size += size_of(part);
  }
  return size;
}

std::string print_expression(const Expression& expression,
                             const std::vector<std::string>& operands) {
  if (expression.is_leaf()) {
    return operands[expression.operand];
  }
  const char* const name = glp::detail::kFixedAtoms[index_of(expression.op)];
  const std::string first = print_expression(expression.parts.front(), operands);
  if (expression.parts.size() == 1) {
    return fmt::format("{}({})", name, first);
  }
  const std::string second = print_expression(expression.parts.back(), operands);
  return expression.op == Op::Pow ? fmt::format("pow({}, {})", first, second)
                                  : fmt::format("({} {} {})", first, name, second);
}

Guard runtime_guard(frontend::BuiltinGuard guard) {
  constexpr std::array<Guard, frontend::kBuiltinGuardCount> kGuards{
      Guard::Integer,   Guard::Real,      Guard::Number,    Guard::String,    Guard::Constant,
      Guard::Module,    Guard::Compound,  Guard::List,      Guard::Known,     Guard::Unknown,
      Guard::Ground,    Guard::NoReaders, Guard::MutualRef, Guard::Less,      Guard::Greater,
      Guard::AtMost,    Guard::AtLeast,   Guard::Equal,     Guard::Unequal,   Guard::Precedes,
      Guard::Identical, Guard::Different, Guard::Wait,      Guard::WaitUntil, Guard::Otherwise,
      Guard::WhenIdle,
  };
  return kGuards[index_of(guard)];
}

std::string_view guard_name(Guard guard) {
  std::size_t index = 0;
  while (runtime_guard(static_cast<frontend::BuiltinGuard>(index)) != guard) {
    ++index;
  }
  return frontend::guard_info(static_cast<frontend::BuiltinGuard>(index)).name;
}

}  // namespace glp2cpp::codegen
