// Sound because a local is assigned once, and its copy can never differ from it. Copies of
// positions stay: the loop assigns those again.
#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {

Body propagate_copies(Body body) {
  std::vector<std::optional<Operand>> originals(body.locals.size());
  const auto replace = [&originals](Operand& operand) {
    if (operand.kind == Operand::Kind::Local && originals[index_of(operand.local)]) {
      operand = *originals[index_of(operand.local)];
    }
  };
  for (Instruction& instruction : body.instructions) {
    if (instruction.kind == Instruction::Kind::Copy &&
        instruction.operands[0].kind != Operand::Kind::Position) {
      replace(instruction.operands[0]);
      originals[index_of(instruction.results[0])] = instruction.operands[0];
    }
  }
  for_each_operand(body, replace);
  return drop_unused(std::move(body));
}

}  // namespace glp2cpp::codegen
