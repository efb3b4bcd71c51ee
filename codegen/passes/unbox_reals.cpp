// Sound because a real has no identity: one that is boxed later, or twice, is the same term. An
// unboxed value can still hold a reader or a stray term, so nothing is assumed of its type.
#include <algorithm>

#include "codegen/match/row_builder.hpp"
#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

bool is_only_calculated_with(const Matrix& matrix, PositionId position) {
  const auto calculates = [&](const Need& need) {
    if (need.kind != Need::Kind::Condition) {
      return need.position != position ||
             (need.kind == Need::Kind::Bound && need.expect == Expect::Real);
    }
    const Condition& condition = matrix.conditions[need.condition];
    return !condition.sides.empty() ||
           std::ranges::count(condition.operands, Operand::of(position)) == 0;
  };
  return std::ranges::all_of(
      matrix.rows, [&](const Row& row) { return std::ranges::all_of(row.needs, calculates); });
}

bool computes_real(const Instruction& instruction) {
  return instruction.kind == Instruction::Kind::Compute && !instruction.expression.is_leaf() &&
         kind_of(instruction.expression) == ValueKind::Real;
}

bool computes_input(const std::optional<Body>& body, std::size_t input) {
  if (!body || !body->loop || body->loop->inputs[input].kind != Operand::Kind::Local) {
    return false;
  }
  const LocalId local = body->loop->inputs[input].local;
  return computes_real(body->instructions[find_definitions(*body)[index_of(local)]]);
}

}  // namespace

std::set<PositionId> find_unboxed_arguments(const Plan& plan, ProcedureId id, const Matrix& matrix,
                                            const Bodies& bodies) {
  std::set<PositionId> arguments;
  const std::vector<bool>& is_output = plan.procedures[id].is_output;
  std::size_t input = 0;
  for (std::size_t index = 0; index < is_output.size(); ++index) {
    const auto position = static_cast<PositionId>(index);
    const typecheck::State& state = plan.typed.automaton()[matrix.positions[position].type];
    const auto is_computed = [input](const auto& body) { return computes_input(body, input); };
    if (!is_output[index] && expectation_of(state) == Expect::Real &&
        std::ranges::any_of(bodies, is_computed) && is_only_calculated_with(matrix, position)) {
      arguments.insert(position);
    }
    input += is_output[index] ? 0 : 1;
  }
  return arguments;
}

Body unbox_reals(Body body, const std::set<PositionId>& arguments) {
  for (const Instruction& instruction : body.instructions) {
    const bool copies_one =
        instruction.copies_position() && arguments.contains(instruction.operands[0].position);
    if (copies_one || computes_real(instruction)) {
      body.unboxed.insert(instruction.results[0]);
    }
  }
  return body;
}

}  // namespace glp2cpp::codegen
