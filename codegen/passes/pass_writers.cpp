// Sound because the new variable's only reader would go into the goal's variable, and nowhere
// else: whoever waited on the one would be moved to the other, in the same order, and get the
// same value at the same moment. It keeps a channel from growing a chain of variables.
#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {

Body pass_writers(Body body) {
  std::vector<std::size_t> readers(body.locals.size());
  for_each_operand(body, [&readers](const Operand& operand) {
    if (operand.kind == Operand::Kind::ReaderOf) {
      ++readers[index_of(operand.local)];
    }
  });
  const auto only_links = [&readers](const Instruction& instruction) {
    return instruction.kind == Instruction::Kind::Bind &&
           instruction.operands[0].kind == Operand::Kind::Position &&
           instruction.operands[1].kind == Operand::Kind::ReaderOf &&
           readers[index_of(instruction.operands[1].local)] == 1;
  };
  const std::vector<std::size_t> definitions = find_definitions(body);
  for (const Instruction& instruction : body.instructions) {
    if (only_links(instruction)) {
      Instruction& variable =
          body.instructions[definitions[index_of(instruction.operands[1].local)]];
      variable.kind = Instruction::Kind::Copy;
      variable.operands = {instruction.operands[0]};
    }
  }
  std::erase_if(body.instructions, only_links);
  return body;
}

}  // namespace glp2cpp::codegen
