// The base cases of a recursion that a caller can test for itself. Half the calls of a divider, or
// more, end at one, and a test costs far less than a call.
//
// Sound because a shortcut is a path of the matching tree, taken only when each of its tests
// plainly holds, to a clause that does nothing but name its results.
#pragma once

#include "codegen/body.hpp"
#include "codegen/match/tree.hpp"

namespace glp2cpp::codegen {

struct Shortcut {
  struct Step {
    enum class Kind : std::uint8_t { Small, Key, Condition };

    Kind kind = Kind::Small;
    PositionId position{};
    Key key = {};
    ConditionId condition{};
    bool outcome = true;
  };

  std::vector<Step> steps;
  std::size_t clause = 0;

  // Arguments and constants.
  std::vector<Operand> results;
};

// None unless the procedure calls itself other than by its loop.
std::vector<Shortcut> find_shortcuts(ProcedureId id, const Matrix& matrix, const Tree& tree,
                                     const Bodies& bodies);

}  // namespace glp2cpp::codegen
