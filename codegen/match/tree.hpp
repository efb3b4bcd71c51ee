// The matching tree of a procedure: it reads each position once for all clauses, and the first
// applicable clause wins.
//
// An unbound reader is a branch like any other, since a later clause may commit past it. Equal
// subtrees are shared. Where overlapping heads would make the tree too large, the clauses are cut
// into runs, each with a tree of its own that falls through to the next.
#pragma once

#include "codegen/match/matrix.hpp"

namespace glp2cpp::codegen {

enum class NodeId : std::uint32_t {};

struct Node {
  enum class Kind : std::uint8_t {
    // The reducer decides. A goal that fails ends here too, so that one place reports it.
    Irregular,
    // `clause`
    Commit,
    // `readers`
    Suspend,
    // Some clause of this run waits; go on to the next run, at `otherwise`.
    Carry,
    // On `position`: `cases`, `unbound`, and `otherwise` for any other value.
    Switch,
    // On `position`: `yes` if it holds what is `expect`ed, `unbound`, or else irregular.
    Bound,
    // On `condition`: `yes`, and `otherwise` if it is false.
    Test,
  };

  Kind kind = Kind::Irregular;
  std::size_t clause = 0;
  std::vector<PositionId> readers;

  // The fields that are read here for the first time on this path.
  std::vector<PositionId> loads;

  PositionId position{};
  Expect expect = Expect::Value;
  ConditionId condition{};

  std::vector<std::pair<Key, NodeId>> cases;
  std::optional<NodeId> yes;
  std::optional<NodeId> otherwise;

  // A switch has none if its position is known to be bound.
  std::optional<NodeId> unbound;

  // Printed on its own, so that the nesting of one run does not add to that of the last.
  bool starts_run = false;

  [[nodiscard]] std::vector<NodeId> children() const;
};

inline constexpr NodeId kIrregularNode{0};

struct Tree {
  Store<NodeId, Node> nodes;
  NodeId root{};
};

// Adds to the matrix the one condition that runs need among themselves.
Tree build_tree(const Plan& plan, Matrix& matrix);

// How many branches lead to each node, counting one for the root. Zero for those not in use.
std::vector<std::size_t> count_entries(const Tree& tree);

// Whether a node is printed on its own and jumped to, rather than in place.
bool stands_alone(const Tree& tree, const std::vector<std::size_t>& entries, NodeId id);

std::string print_tree(const Matrix& matrix, const Tree& tree);

}  // namespace glp2cpp::codegen
