// One procedure, compiled: its matching tree, and a body for each clause that the tree commits to.
#pragma once

#include "codegen/body.hpp"
#include "codegen/match/shortcut.hpp"

namespace glp2cpp::codegen {

struct Function {
  ProcedureId id{};
  Matrix matrix;
  Tree tree;
  Bodies bodies;
  std::vector<Shortcut> shortcuts;
  std::set<PositionId> unboxed;

  // Its loop builds several outputs, so it recycles only recent cells.
  bool deals_out = false;
};

Function compile_procedure(const Plan& plan, ProcedureId id);

}  // namespace glp2cpp::codegen
