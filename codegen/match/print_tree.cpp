#include <fmt/core.h>

#include <array>

#include "codegen/match/tree.hpp"

namespace glp2cpp::codegen {
namespace {

class TreePrinter {
 public:
  TreePrinter(const Matrix& matrix, const Tree& tree)
      : matrix_(matrix), tree_(tree), entries_(count_entries(tree)) {}

  std::string print() {
    print_branch(1, "start", tree_.root, true);
    for (std::size_t index = entries_.size(); index > 0; --index) {
      const auto id = static_cast<NodeId>(index - 1);
      if (is_labelled(id)) {
        print_branch(1, fmt::format("node {}", index_of(id)), id, true);
      }
    }
    return std::move(text_);
  }

 private:
  [[nodiscard]] bool is_labelled(NodeId id) const {
    return stands_alone(tree_, entries_, id) && !tree_.nodes[id].children().empty();
  }

  [[nodiscard]] std::string heading(const Node& node) const {
    std::string readers;
    switch (node.kind) {
      case Node::Kind::Irregular:
        return "whole table";
      case Node::Kind::Commit:
        return fmt::format("commit to clause {}", node.clause + 1);
      case Node::Kind::Suspend:
        for (const PositionId reader : node.readers) {
          readers += (readers.empty() ? "" : ", ") + print_position(matrix_, reader);
        }
        return "suspend on " + readers;
      case Node::Kind::Carry:
        return "a clause waits";
      case Node::Kind::Test:
        return "if " + print_condition(matrix_, matrix_.conditions[node.condition]);
      default:
        return "look at " + print_position(matrix_, node.position);
    }
  }

  void print_branch(std::size_t depth, const std::string& label, NodeId id, bool in_place = false) {
    constexpr std::array kExpected{"an integer", "a real", "a number", "a value"};
    const Node& node = tree_.nodes[id];
    const bool is_jump = !in_place && is_labelled(id);
    text_ += fmt::format("{:{}}{}: {}\n", "", 2 * depth, label,
                         is_jump ? fmt::format("go to node {}", index_of(id)) : heading(node));
    if (is_jump) {
      return;
    }
    for (const auto& [key, child] : node.cases) {
      print_branch(depth + 1, print_key(key), child);
    }
    if (node.yes) {
      const bool is_test = node.kind == Node::Kind::Test;
      print_branch(depth + 1, is_test ? "then" : kExpected[index_of(node.expect)], *node.yes);
    }
    if (node.unbound) {
      print_branch(depth + 1, "unbound", *node.unbound);
    }
    if (node.otherwise) {
      print_branch(depth + 1, "else", *node.otherwise);
    }
  }

  const Matrix& matrix_;
  const Tree& tree_;
  std::vector<std::size_t> entries_;
  std::string text_;
};

}  // namespace

bool stands_alone(const Tree& tree, const std::vector<std::size_t>& entries, NodeId id) {
  const std::size_t count = entries[index_of(id)];
  return id != tree.root && id != kIrregularNode &&
         (count > 1 || (count == 1 && tree.nodes[id].starts_run));
}

std::string print_tree(const Matrix& matrix, const Tree& tree) {
  return TreePrinter(matrix, tree).print();
}

}  // namespace glp2cpp::codegen
