// Sound because only instructions that can neither fail nor be seen are dropped. A computation
// stays even if its value is unused, since it may abort or wait.
#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {

Body drop_unused(Body body) {
  std::vector<std::size_t> uses = count_uses(body);
  std::vector<Instruction> kept;
  for (; !body.instructions.empty(); body.instructions.pop_back()) {
    Instruction& last = body.instructions.back();
    if (last.kind > Instruction::Kind::Build || uses[index_of(last.results[0])] > 0) {
      kept.push_back(std::move(last));
      continue;
    }
    for (const Operand& operand : last.operands) {
      if (operand.uses_local()) {
        --uses[index_of(operand.local)];
      }
    }
  }
  body.instructions.assign(std::make_move_iterator(kept.rbegin()),
                           std::make_move_iterator(kept.rend()));
  return body;
}

}  // namespace glp2cpp::codegen
