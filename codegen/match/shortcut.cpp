#include "codegen/match/shortcut.hpp"

#include <algorithm>

namespace glp2cpp::codegen {
namespace {

constexpr std::size_t kMostShortcuts = 2;
constexpr std::size_t kLongestShortcut = 4;

using Step = Shortcut::Step;

class ShortcutFinder {
 public:
  ShortcutFinder(const Matrix& matrix, const Tree& tree, const Bodies& bodies)
      : matrix_(matrix), tree_(tree), bodies_(bodies) {}

  std::vector<Shortcut> find() {
    search(tree_.root);
    return std::move(found_);
  }

 private:
  void follow(Step step, NodeId child) {
    steps_.push_back(std::move(step));
    search(child);
    steps_.pop_back();
  }

  void search(NodeId id) {
    const Node& node = tree_.nodes[id];
    if (found_.size() == kMostShortcuts || steps_.size() > kLongestShortcut ||
        !node.loads.empty()) {
      return;
    }
    if (node.kind == Node::Kind::Commit) {
      try_clause(node.clause);
    } else if (node.kind == Node::Kind::Bound && node.expect == Expect::Integer) {
      follow({Step::Kind::Small, node.position}, *node.yes);
    } else if (node.kind == Node::Kind::Test && matrix_.conditions[node.condition].is_total) {
      follow({Step::Kind::Condition, {}, {}, node.condition, true}, *node.yes);
      follow({Step::Kind::Condition, {}, {}, node.condition, false}, *node.otherwise);
    }
    for (const auto& [key, child] : node.cases) {
      follow({Step::Kind::Key, node.position, key}, child);
    }
  }

  void try_clause(std::size_t clause) {
    const Body& body = *bodies_[clause];
    const auto names_argument = [this](const Instruction& instruction) {
      return instruction.copies_position() &&
             !matrix_.positions[instruction.operands[0].position].parent;
    };
    if (body.loop ||
        !std::all_of(body.instructions.begin(), body.instructions.end(), names_argument)) {
      return;
    }
    const std::vector<std::size_t> definitions = find_definitions(body);
    Shortcut& shortcut = found_.emplace_back(Shortcut{steps_, clause, body.results});
    for (Operand& result : shortcut.results) {
      if (result.uses_local()) {
        result = body.instructions[definitions[index_of(result.local)]].operands[0];
      }
    }
  }

  const Matrix& matrix_;
  const Tree& tree_;
  const Bodies& bodies_;
  std::vector<Step> steps_;
  std::vector<Shortcut> found_;
};

}  // namespace

std::vector<Shortcut> find_shortcuts(ProcedureId id, const Matrix& matrix, const Tree& tree,
                                     const Bodies& bodies) {
  if (!calls(bodies, id)) {
    return {};
  }
  return ShortcutFinder(matrix, tree, bodies).find();
}

}  // namespace glp2cpp::codegen
