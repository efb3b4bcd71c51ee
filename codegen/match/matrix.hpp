// A procedure's heads and guards as rows of needs, which a matching tree then tests once for all.
//
// A row describes only the regular way to match its clause, the one that the types promise.
// Whatever else the paper's table allows is "irregular", and is left to the runtime's reducer.
#pragma once

#include <map>
#include <memory>
#include <tuple>

#include "codegen/plan.hpp"

namespace glp2cpp::codegen {

struct Position {
  // An argument has no parent. `index` counts from 0.
  std::optional<PositionId> parent;
  Key parent_key;
  std::size_t index = 0;
  typecheck::Type type;
};

// What a position is expected to hold once it is bound. Anything else is irregular.
enum class Expect : std::uint8_t { Integer, Real, Number, Value };

enum class ConditionId : std::uint32_t {};

struct Condition {
  enum class Kind : std::uint8_t {
    // If one of these is false, the goal is irregular.
    Open,
    NotWriter,
    Ground,
    NoEarlierClauseWaits,

    // `guard` on the operands; for a comparison, on `sides`.
    TypeGuard,
    Comparison,
    Precedes,
    NonZero,

    // Yes, no, or irregular.
    Identical,
  };

  Kind kind = Kind::Open;
  Guard guard = Guard::Known;
  std::vector<Operand> operands;
  std::vector<Expression> sides;

  // It may be decided while an operand is still unbound, which only the reducer can tell.
  bool is_subtle = false;

  // A comparison whose sides surely have values, of known kinds, by the time it is tested.
  bool is_total = false;

  [[nodiscard]] bool can_be_false() const { return kind >= Kind::TypeGuard; }
};

struct Need {
  enum class Kind : std::uint8_t { Key, Bound, Condition };

  Kind kind = Kind::Key;
  PositionId position{};
  Key key;
  Expect expect = Expect::Value;
  ConditionId condition{};
  bool outcome = true;

  // A guard's operand, which the same head may assign through a writer inside the goal.
  bool may_be_filled = false;
};

// A term of the head that is assigned to the goal's writer at a position.
struct Fill {
  PositionId position;
  const Term* term;
};

struct Row {
  // A need on a field comes after the need for its parent's key.
  std::vector<Need> needs;

  bool has_otherwise = false;

  // Once its needs are met, the reducer still has to decide.
  bool is_irregular = false;

  // It has a guard of time, so the goal must not suspend without the reducer.
  bool involves_scheduler = false;

  // For each variable, the position at which the head takes its value.
  std::vector<std::optional<PositionId>> sources;
  std::vector<Fill> fills;
};

struct Matrix {
  // The first are the arguments, in order.
  Store<PositionId, Position> positions;
  Store<ConditionId, Condition> conditions;
  std::vector<Row> rows;

  // Parts of heads that are no `Term` of their own in the source, such as the rest of a list.
  std::vector<std::unique_ptr<const Term>> made_terms;
};

Matrix build_matrix(const Plan& plan, ProcedureId id);

// `in1`, `in1.tail`, `in2.node.3`.
std::string print_position(const Matrix& matrix, PositionId id);
std::string print_condition(const Matrix& matrix, const Condition& condition);

// Whether the position is `ancestor` or lies below it.
bool is_within(const Matrix& matrix, PositionId position, PositionId ancestor);

// The positions that the row's own needs read. They are loaded whenever its clause commits.
std::vector<PositionId> positions_read(const Matrix& matrix, const Need& need);

}  // namespace glp2cpp::codegen
