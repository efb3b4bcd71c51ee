// What matching trees and bodies are both made of: keys, operands and arithmetic.
#pragma once

#include <compare>
#include <glp/detail/program.hpp>
#include <optional>
#include <string>
#include <vector>

#include "typecheck/typed_program.hpp"

namespace glp2cpp::codegen {

using frontend::index_of;
using frontend::ProcedureId;
using frontend::Store;
using frontend::Term;
using frontend::TermKind;
using glp::detail::Guard;
using glp::detail::Op;
using typecheck::ValueKind;

// A place in a goal: an argument, or a field of what was matched at another position.
enum class PositionId : std::uint32_t {};

// A value of one clause's body, assigned once.
enum class LocalId : std::uint32_t {};

// What tells a term from others at its top: a constant, or a functor. Cells sort first.
struct Key {
  enum class Kind : std::uint8_t { Cell, Structure, Nil, String, Integer, Real };

  Kind kind = Kind::Nil;
  std::int64_t integer = 0;
  double real = 0;
  std::string text;
  std::size_t arity = 0;

  [[nodiscard]] bool is_compound() const { return kind <= Kind::Structure; }
  bool operator==(const Key&) const = default;
  bool operator<(const Key& other) const;
};

// `term` is not a variable.
Key key_of(const Term& term);

// As in GLP: `[]`, `7`, `node/3`.
std::string print_key(const Key& key);

bool is_ground(const Term& term);

struct Operand {
  enum class Kind : std::uint8_t {
    Local,
    // The reader of the variable whose writer is the local.
    ReaderOf,
    Position,
    // A ground term of the source.
    Constant,
    // A field that the next turn of the loop fills.
    Hole,
    // What the loop's earlier turns add to `output`.
    Sum,
  };

  Kind kind = Kind::Hole;
  LocalId local{};
  PositionId position{};
  const Term* constant = nullptr;
  std::size_t output = 0;

  static Operand of(LocalId local) { return {Kind::Local, local}; }
  static Operand reader_of(LocalId local) { return {Kind::ReaderOf, local}; }
  static Operand of(PositionId position) { return {Kind::Position, {}, position}; }
  static Operand of(const Term& constant) { return {Kind::Constant, {}, {}, &constant}; }
  static Operand sum_of(std::size_t output) { return {Kind::Sum, {}, {}, nullptr, output}; }

  [[nodiscard]] bool uses_local() const { return kind == Kind::Local || kind == Kind::ReaderOf; }
  bool operator==(const Operand&) const = default;
};

// Arithmetic over the operands of the instruction or condition that holds it.
struct Expression {
  Op op = Op::Value;
  std::vector<Expression> parts;

  // For a leaf: which operand, and what its type promises.
  std::size_t operand = 0;
  ValueKind promised = ValueKind::Other;

  [[nodiscard]] bool is_leaf() const { return parts.empty(); }
};

// The operation that a source term stands for, if any.
std::optional<Op> operation_of(const Term& term);

// The kind of a literal number; `Other` for any other term.
ValueKind literal_kind(const Term& term);

// What the expression evaluates to if its leaves keep their promises.
ValueKind kind_of(const Expression& expression);

std::size_t size_of(const Expression& expression);

std::string print_expression(const Expression& expression,
                             const std::vector<std::string>& operands);

Guard runtime_guard(frontend::BuiltinGuard guard);
std::string_view guard_name(Guard guard);

}  // namespace glp2cpp::codegen
