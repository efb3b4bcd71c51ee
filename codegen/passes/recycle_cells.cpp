// Sound because a head has no name for a cell that it matches, so the body cannot pass it on, and
// all its fields have been read before the first term is built. Whether anything else holds the
// cell is left to run time: a term gets a second holder only through a guard that marks it as
// ground, and `Core::recycle` refuses a marked cell. Where a program has another way to copy a
// term, the plan turns recycling off.
#include <algorithm>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {

Body recycle_cells(Body body, const Row& row) {
  std::vector<const Need*> cells;
  for (const Need& need : row.needs) {
    if (need.kind == Need::Kind::Key && need.key.is_compound()) {
      cells.push_back(&need);
    }
  }
  for (Instruction& build : body.instructions) {
    const auto fits = std::find_if(cells.begin(), cells.end(), [&build](const Need* cell) {
      return cell->key.kind == build.shape.kind && cell->key.arity == build.shape.arity;
    });
    if (build.kind == Instruction::Kind::Build && fits != cells.end()) {
      build.recycles = (*fits)->position;
      cells.erase(fits);
    }
  }
  // Reads of the goal go first.
  std::stable_partition(body.instructions.begin(), body.instructions.end(), [](const auto& one) {
    return one.kind != Instruction::Kind::Bind && !one.operands.empty() &&
           one.operands[0].kind == Operand::Kind::Position;
  });
  return body;
}

}  // namespace glp2cpp::codegen
