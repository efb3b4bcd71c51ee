#include "typecheck/graphviz.hpp"

#include <fmt/core.h>

#include <map>
#include <set>
#include <vector>

#include "frontend/print.hpp"
#include "typecheck/reports.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr std::string_view kGraphHeading = R"dot(digraph automata {
  rankdir=LR;
  fontname="Helvetica";
  fontsize=11;
  label="\nsolid orange: produced (T)      dashed blue: consumed (T?)      • the argument entered";
  node [fontname="Helvetica", fontsize=11, shape=box];
  edge [fontname="Helvetica", fontsize=10];
)dot";

constexpr std::size_t kPerLine = 4;

// Line style as well as colour tells the modes apart, so that they survive printing in grey.
std::string_view node_style(Type type) {
  return type.is_consumed()
             ? R"(style="rounded,filled,dashed", color="#1f5fa8", fillcolor="#e3eefa")"
             : R"(style="rounded,filled", color="#b35900", fillcolor="#fdeedd")";
}

std::string_view edge_style(Type target) {
  return target.is_consumed() ? R"(style=dashed, color="#1f5fa8", fontcolor="#1f5fa8")"
                              : R"(color="#b35900", fontcolor="#b35900")";
}

// Keeps a user's text from being read as an escape, an entity or the end of the label.
std::string escape_label(std::string_view text) {
  std::string escaped;
  for (const char character : text) {
    if (character == '"' || character == '\\') {
      escaped += {'\\', character};
    } else if (character == '&') {
      escaped += "&amp;";
    } else if (static_cast<unsigned char>(character) < ' ' || character == '\x7f') {
      escaped += fmt::format("\\\\x{:02x}", static_cast<int>(character));
    } else {
      escaped += character;
    }
  }
  return escaped;
}

// The structure with a dot at the arguments that have this type: `[• | _]`, `node(•, _, •)`.
std::string transition_label(const Structure& structure, Type argument) {
  std::vector<std::string> marks;
  for (const Type type : structure.arguments) {
    marks.emplace_back(type == argument ? "•" : "_");
  }
  return abridge(print_structure(structure.functor, marks));
}

// Several to a line, if there are many.
std::string lay_out(const std::vector<std::string>& names, std::size_t per_line) {
  constexpr std::size_t kMostShown = 40;
  std::string text;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (index == kMostShown) {
      return fmt::format("{}\\nand {} more", text, names.size() - index);
    }
    text += index == 0 ? "" : index % per_line == 0 ? "\\n" : " ; ";
    text += escape_label(names[index]);
  }
  return text;
}

// The transitions out of one node. Those that lead to the same type share an arrow.
class Arrows {
 public:
  struct Arrow {
    Type target;
    std::vector<std::string> labels;
  };

  void add(Type target, std::string label) {
    const auto [entry, is_new] = places_.try_emplace(target, arrows_.size());
    if (is_new) {
      arrows_.push_back({target, {}});
    }
    arrows_[entry->second].labels.push_back(std::move(label));
  }

  const std::vector<Arrow>& all() const { return arrows_; }

 private:
  std::vector<Arrow> arrows_;
  std::map<Type, std::size_t> places_;
};

class AutomatonDrawing {
 public:
  explicit AutomatonDrawing(const Automaton& automaton) : automaton_(automaton) {}

  void add_procedure(std::string_view name, std::span<const Type> arguments) {
    const std::string node = fmt::format("p{}", procedures_++);
    text_ += fmt::format("  {} [label=\"{}\", style=bold];\n", node, escape_label(name));
    Arrows arrows;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      arrows.add(arguments[index], fmt::format("{}", index + 1));
    }
    add_arrows(node, arrows);
  }

  std::string finish() && {
    for (std::size_t next = 0; next < types_.size(); ++next) {
      add_state(fmt::format("t{}", next), types_[next]);
    }
    return fmt::format("{}{}}}\n", kGraphHeading, text_);
  }

 private:
  // A primitive is drawn again beside each of its uses, since long arrows to it would tangle.
  std::string node_of(Type type) {
    const Origin origin = automaton_[type].origin;
    const auto [entry, is_new] = numbers_.try_emplace(type);
    if (is_new || origin == Origin::Builtin || origin == Origin::Parameter) {
      entry->second = types_.size();
      types_.push_back(type);
    }
    return fmt::format("t{}", entry->second);
  }

  void add_arrows(const std::string& from, const Arrows& arrows) {
    for (const auto& [target, labels] : arrows.all()) {
      const std::string to = node_of(target);

      // A blank line lifts the label of a loop clear of it.
      text_ += fmt::format("  {} -> {} [label=\"{}{}\", {}];\n", from, to,
                           lay_out(labels, labels.size() > kPerLine ? 2 : 1),
                           to == from ? "\\n " : "", edge_style(target));
    }
  }

  void add_state(const std::string& node, Type type) {
    const State& state = automaton_[type];
    const std::string ends = lay_out(leaves(state), kPerLine);
    text_ += fmt::format("  {} [label=\"{}{}{}\", {}];\n", node,
                         escape_label(abridge(automaton_.name(type))), ends.empty() ? "" : "\\n",
                         ends, node_style(type));
    Arrows arrows;
    for (const Structure& structure : state.structures) {
      std::set<Type> seen;
      for (const Type argument : structure.arguments) {
        if (seen.insert(argument).second) {
          arrows.add(argument.within(type), transition_label(structure, argument));
        }
      }
    }
    add_arrows(node, arrows);
  }

  // The alternatives that end a path are listed in the node, below its name.
  std::vector<std::string> leaves(const State& state) const {
    if (state.origin != Origin::Definition) {
      return {};
    }
    std::vector<std::string> names;
    for (const Primitive primitive : kPrimitives) {
      if (state.has(primitive)) {
        names.push_back(automaton_[state_of(primitive)].name);
      }
    }
    for (const StateId parameter : state.parameters) {
      names.push_back(automaton_[parameter].name);
    }
    for (const Constant& constant : state.constants) {
      names.push_back(abridge(print_constant(constant)));
    }
    for (const Structure& structure : state.structures) {
      if (structure.arguments.empty()) {
        names.push_back(print_structure(structure.functor, {}));
      }
    }
    if (state.has_wildcard) {
      names.emplace_back("_");
    }
    return names;
  }

  const Automaton& automaton_;
  std::string text_;
  std::size_t procedures_ = 0;
  std::vector<Type> types_;
  std::map<Type, std::size_t> numbers_;
};

}  // namespace

std::string print_automata(const TypedProgram& typed,
                           std::span<const frontend::ProcedureId> procedures) {
  AutomatonDrawing drawing(typed.automaton());
  for (const frontend::ProcedureId id : procedures) {
    const frontend::Procedure& procedure = typed.program().procedures[id];
    drawing.add_procedure(frontend::print_indicator(procedure.name, procedure.arity()),
                          typed.procedure(id).arguments);
  }
  return std::move(drawing).finish();
}

}  // namespace glp2cpp::typecheck
