// Follows a matching tree for one goal, as the emitted code would.
#pragma once

#include <stdexcept>

#include "codegen/match/tree.hpp"
#include "tests/unit/codegen/matching_table.hpp"

namespace glp2cpp::codegen {

// Throws `std::logic_error` if the tree reads what is not there, or calculates with a variable.
class TreeWalk {
 public:
  TreeWalk(const Matrix& matrix, const Tree& tree, const std::vector<Term>& goal)
      : matrix_(matrix) {
    for (std::size_t index = 0; index < goal.size(); ++index) {
      loaded_[static_cast<PositionId>(index)] = goal[index];
    }
    for (std::optional<NodeId> id = tree.root; id; id = step(*leaf_)) {
      leaf_ = &tree.nodes[*id];
    }
  }

  [[nodiscard]] const Node& leaf() const { return *leaf_; }
  [[nodiscard]] bool has_carried() const { return one_waits_; }

  [[nodiscard]] matching_table::Readers readers() const {
    matching_table::Readers readers;
    for (const PositionId position : leaf_->readers) {
      require(loaded_.at(position).is_reader, "it waits on something that is no reader");
      readers.insert(loaded_.at(position).variable);
    }
    return readers;
  }

 private:
  using Verdict = matching_table::Verdict;

  static void require(bool condition, const char* complaint) {
    if (!condition) {
      throw std::logic_error(complaint);
    }
  }

  void load(PositionId id) {
    const Position& position = matrix_.positions[id];
    const Term& parent = loaded_.at(*position.parent);
    require(!parent.is_variable() && key_of(parent) == position.parent_key,
            "it loads a field of another term");
    loaded_[id] = matching_table::fields_of(parent)[position.index];
  }

  std::optional<NodeId> step(const Node& node) {
    for (const PositionId position : node.loads) {
      load(position);
    }
    switch (node.kind) {
      case Node::Kind::Carry:
        one_waits_ = true;
        return node.otherwise;
      case Node::Kind::Switch:
      case Node::Kind::Bound:
        return inspect(node, loaded_.at(node.position));
      case Node::Kind::Test:
        return test(node, matrix_.conditions[node.condition]);
      default:
        return std::nullopt;
    }
  }

  static NodeId inspect(const Node& node, const Term& term) {
    if (term.is_variable()) {
      require(term.is_writer() || node.unbound, "it takes an unbound reader for bound");
      return term.is_reader ? *node.unbound : kIrregularNode;
    }
    if (node.kind == Node::Kind::Bound) {
      return node.expect == Expect::Value || term.kind == TermKind::Integer ? *node.yes
                                                                            : kIrregularNode;
    }
    for (const auto& [key, child] : node.cases) {
      if (key == key_of(term)) {
        return child;
      }
    }
    return *node.otherwise;
  }

  [[nodiscard]] NodeId test(const Node& node, const Condition& condition) const {
    std::vector<Term> operands;
    for (const Operand& operand : condition.operands) {
      operands.push_back(operand.constant != nullptr ? *operand.constant
                                                     : loaded_.at(operand.position));
    }
    if (condition.kind == Condition::Kind::Identical &&
        matching_table::judge("=?=", operands) == Verdict::Suspends) {
      return kIrregularNode;
    }
    return holds(condition, operands) ? *node.yes : *node.otherwise;
  }

  [[nodiscard]] bool holds(const Condition& condition, const std::vector<Term>& operands) const {
    switch (condition.kind) {
      case Condition::Kind::Open:
        return operands[0].is_writer();
      case Condition::Kind::NotWriter:
        return !operands[0].is_writer();
      case Condition::Kind::Ground:
        return is_ground(operands[0]);
      case Condition::Kind::NoEarlierClauseWaits:
        return !one_waits_;
      case Condition::Kind::NonZero:
        return evaluate(condition.sides[0], operands) != 0;
      case Condition::Kind::Comparison:
        return matching_table::compare(guard_name(condition.guard),
                                       evaluate(condition.sides[0], operands),
                                       evaluate(condition.sides[1], operands));
      default:
        return matching_table::judge(guard_name(condition.guard), operands) == Verdict::Succeeds;
    }
  }

  static std::int64_t evaluate(const Expression& expression, const std::vector<Term>& operands) {
    if (expression.is_leaf()) {
      require(operands[expression.operand].kind == TermKind::Integer,
              "it calculates with a variable");
      return operands[expression.operand].integer;
    }
    const std::optional<std::int64_t> value = matching_table::calculate(
        glp::detail::kFixedAtoms[index_of(expression.op)], evaluate(expression.parts[0], operands),
        evaluate(expression.parts[1], operands));
    require(value.has_value(), "it divides by zero");
    return *value;
  }

  const Matrix& matrix_;
  std::map<PositionId, Term> loaded_;
  const Node* leaf_ = nullptr;
  bool one_waits_ = false;
};

}  // namespace glp2cpp::codegen
