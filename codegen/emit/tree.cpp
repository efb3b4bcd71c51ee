// A matching tree as C++ statements. Every branch ends in a return or a jump, so none has an
// `else`, and the last branch of each node needs no block.
#include <algorithm>
#include <array>

#include "codegen/emit/emit.hpp"
#include "codegen/emit/tests.hpp"

namespace glp2cpp::codegen {
namespace {

// More keys of one sort than this get a `switch`.
constexpr std::size_t kLongestChain = 4;

using Case = std::pair<Key, NodeId>;

// Keys of one sort can be told apart by one integer.
enum class Sort : std::uint8_t { Other, Structure, Atom, SmallInteger };

Sort sort_of(const Key& key) {
  switch (key.kind) {
    case Key::Kind::Structure:
      return Sort::Structure;
    case Key::Kind::String:
      return Sort::Atom;
    case Key::Kind::Integer:
      return glp::detail::fits_small(key.integer) ? Sort::SmallInteger : Sort::Other;
    default:
      return Sort::Other;
  }
}

// A C++ compiler would guess that a test of equality fails. But a list mostly goes on, and the last
// alternative of a type leaves only readers.
std::string with_odds(const Node& node, const Key& key, const std::string& test) {
  const bool is_last = node.otherwise == kIrregularNode && key == node.cases.back().first;
  if (is_last && key.kind == Key::Kind::Structure && node.cases.size() == 1) {
    return call_text("likely", {test});
  }
  return is_last || key.kind == Key::Kind::Cell ? call_text("mostly", {test}) : test;
}

class TreeEmitter {
 public:
  TreeEmitter(Code& code, Scope& scope)
      : code_(code),
        scope_(scope),
        matrix_(scope.function.matrix),
        tree_(scope.function.tree),
        entries_(count_entries(tree_)) {}

  void emit() {
    emit_block(tree_.root);
    for (std::size_t index = entries_.size(); index > 0; --index) {
      if (const auto id = static_cast<NodeId>(index - 1); is_labelled(id)) {
        code_.label(label_of(id));
        emit_block(id);
      }
    }
  }

 private:
  [[nodiscard]] bool is_labelled(NodeId id) const {
    return stands_alone(tree_, entries_, id) && tree_.nodes[id].kind != Node::Kind::Suspend;
  }

  [[nodiscard]] std::string label_of(NodeId id) const {
    const Node& node = tree_.nodes[id];
    return node.kind == Node::Kind::Commit ? fmt::format("clause{}", node.clause + 1)
                                           : fmt::format("node{}", index_of(id));
  }

  // A clause declares variables, which no jump may pass.
  void emit_block(NodeId id) {
    if (tree_.nodes[id].kind != Node::Kind::Commit) {
      emit_node(id);
      return;
    }
    code_.line("{{");
    emit_node(id);
    code_.line("}}");
  }

  void jump_or(NodeId id, void (TreeEmitter::*emit_here)(NodeId)) {
    if (is_labelled(id)) {
      code_.line("goto {};", label_of(id));
    } else {
      (this->*emit_here)(id);
    }
  }

  void branch(const std::string& condition, NodeId id) {
    code_.line("if ({}) {{", condition);
    jump_or(id, &TreeEmitter::emit_node);
    code_.line("}}");
  }

  void go_on(NodeId id) { jump_or(id, &TreeEmitter::emit_block); }

  void emit_node(NodeId id) {
    const Node& node = tree_.nodes[id];
    for (const PositionId position : node.loads) {
      code_.line("{} = {};", scope_.variable(position), scope_.place(position));
    }
    switch (node.kind) {
      case Node::Kind::Irregular:
        return code_.line("goto {};", scope_.use("irregular"));
      case Node::Kind::Commit:
        return emit_clause(code_, scope_, node.clause);
      case Node::Kind::Suspend:
        return suspend(node.readers);
      case Node::Kind::Carry:
        code_.line("{} = true;", scope_.use("one_waits"));
        return go_on(*node.otherwise);
      case Node::Kind::Switch:
        return emit_switch(node);
      case Node::Kind::Bound:
        return emit_bound(node);
      case Node::Kind::Test:
        return emit_test(node);
    }
  }

  void suspend(const std::vector<PositionId>& readers) {
    for (std::size_t index = 0; index + 1 < readers.size(); ++index) {
      code_.line("e.also_wait_on({});", scope_.term(readers[index]));
    }
    code_.line("why = {};", scope_.term(readers.back()));
    code_.line("goto {};", scope_.use("postponed"));
  }

  // The position holds a reader, or what no regular goal has there. If all that the reader would
  // do is suspend the goal, the runtime can tell the two apart.
  void emit_unbound_or_irregular(const Node& node) {
    if (node.unbound && tree_.nodes[*node.unbound].readers == std::vector{node.position}) {
      suspend({node.position});
      return;
    }
    if (node.unbound && *node.unbound != kIrregularNode) {
      branch(call_text("is_reader", {scope_.term(node.position)}), *node.unbound);
    }
    emit_node(kIrregularNode);
  }

  // A test of groundness that follows at once does the work of both.
  [[nodiscard]] bool goes_on_to_ground(const Node& bound) const {
    const Node& next = tree_.nodes[*bound.yes];
    return next.kind == Node::Kind::Test && !is_labelled(*bound.yes) &&
           matrix_.conditions[next.condition].kind == Condition::Kind::Ground &&
           matrix_.conditions[next.condition].operands[0].position == bound.position;
  }

  std::string bound_test(const Node& node, bool is_ground) {
    constexpr std::array kExpected{"integer", "real", "number", "value"};
    const std::string& term = scope_.variable(node.position);
    if (scope_.is_integer(node.position)) {
      return call_text("e.holds_integer", {term, scope_.integer(node.position)});
    }
    return fmt::format("e.holds_{}({})", is_ground ? "ground" : kExpected[index_of(node.expect)],
                       term);
  }

  void emit_bound(const Node& node) {
    const bool is_ground = node.expect == Expect::Value && goes_on_to_ground(node);
    code_.line("if (!{}) {{", bound_test(node, is_ground));
    emit_unbound_or_irregular(node);
    code_.line("}}");
    go_on(is_ground ? *tree_.nodes[*node.yes].yes : *node.yes);
  }

  std::string case_value(const Key& key) {
    if (key.kind == Key::Kind::Structure) {
      return fmt::format("bits(functor({}, {}))", scope_.symbols.atom_name(key.text), key.arity);
    }
    return key.kind == Key::Kind::String ? scope_.symbols.atom_name(key.text)
                                         : integer_literal(key.integer);
  }

  void emit_cases(const Node& node, std::span<const Case> cases) {
    constexpr std::array kSelectors{"", "header_bits", "atom_number", "small_number"};
    const Sort sort = sort_of(cases.front().first);
    if (sort == Sort::Other || cases.size() <= kLongestChain) {
      for (const auto& [key, child] : cases) {
        branch(with_odds(node, key, key_test(scope_, node.position, key)), child);
      }
      return;
    }
    const std::string owner = sort == Sort::SmallInteger ? "" : scope_.symbols.guest();
    code_.line("switch ({}{}({})) {{", owner, kSelectors[index_of(sort)],
               scope_.variable(node.position));
    for (const auto& [key, child] : cases) {
      code_.line("case {}: {{", case_value(key));
      jump_or(child, &TreeEmitter::emit_node);
      code_.line("}}");
    }
    code_.line("}}");
  }

  // A value is met more often than an assigned reader, so the keys are tried first.
  void emit_switch(const Node& node) {
    const std::string& term = scope_.variable(node.position);
    if (node.unbound) {
      code_.line("do {{");
    }
    for (auto first = node.cases.begin(); first != node.cases.end();) {
      const auto last = std::find_if(first, node.cases.end(), [&first](const Case& one) {
        return sort_of(one.first) != sort_of(first->first);
      });
      emit_cases(node, {first, last});
      first = last;
    }
    if (node.unbound) {
      code_.line("}} while (e.follow({}));", term);
    }
    if (*node.otherwise == kIrregularNode) {
      emit_unbound_or_irregular(node);
      return;
    }
    if (node.unbound) {
      code_.line("if (is_variable({})) {{", term);
      emit_unbound_or_irregular(node);
      code_.line("}}");
    }
    go_on(*node.otherwise);
  }

  void emit_test(const Node& node) {
    const Condition& condition = matrix_.conditions[node.condition];
    std::string text = condition_test(scope_, condition);
    if (condition.kind == Condition::Kind::Identical) {
      code_.line("{} = {};", scope_.use("glance"), text);
      branch("unlikely(glance == Glance::Unsure)", kIrregularNode);
      text = "glance == Glance::Yes";
    }
    if (*node.otherwise == kIrregularNode) {
      branch(fmt::format("!likely({})", text), kIrregularNode);
      go_on(*node.yes);
    } else {
      branch(text, *node.yes);
      go_on(*node.otherwise);
    }
  }

  Code& code_;
  Scope& scope_;
  const Matrix& matrix_;
  const Tree& tree_;
  std::vector<std::size_t> entries_;
};

}  // namespace

void emit_tree(Code& code, Scope& scope) {
  TreeEmitter emitter(code, scope);
  emitter.emit();
}

}  // namespace glp2cpp::codegen
