// Sound because the body does not pass on a cell that is recycled, and all its fields have been
// read before the first term is built. Whether anything else holds the cell is left to run time: a
// term gets a second holder only through a guard that marks it as ground, and `Core::recycle`
// refuses a marked cell. Where a program has another way to copy a term, the plan turns recycling
// off.
#include <algorithm>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

bool is_passed_on(const Body& body, const Matrix& matrix, PositionId cell) {
  return std::ranges::any_of(body.instructions, [&](const Instruction& one) {
    return one.copies_position() && is_within(matrix, cell, one.operands[0].position);
  });
}

// A recursion that marks the rest of a structure meets marked cells from its second step on.
bool marks_its_rest(const Matrix& matrix, const Row& row, PositionId cell) {
  return std::ranges::any_of(row.needs, [&](const Need& need) {
    if (need.kind != Need::Kind::Condition ||
        matrix.conditions[need.condition].kind != Condition::Kind::Ground) {
      return false;
    }
    const Position& part = matrix.positions[matrix.conditions[need.condition].operands[0].position];
    return part.parent == cell && part.type == matrix.positions[cell].type;
  });
}

}  // namespace

Body recycle_cells(Body body, const Matrix& matrix, const Row& row) {
  std::vector<const Need*> cells;
  for (const Need& need : row.needs) {
    if (need.kind == Need::Kind::Key && need.key.is_compound() &&
        !is_passed_on(body, matrix, need.position) && !marks_its_rest(matrix, row, need.position)) {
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
