#include "typecheck/graphviz.hpp"

#include <fmt/core.h>

#include <map>
#include <vector>

#include "frontend/print.hpp"
#include "typecheck/reports.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr std::string_view kGraphHeading = R"dot(digraph automata {
  rankdir=LR;
  fontname="Helvetica";
  fontsize=11;
  label="\nsolid orange: produced (T)      dashed blue: consumed (T?)";
  node [fontname="Helvetica", fontsize=11, shape=box];
  edge [fontname="Helvetica", fontsize=10];
)dot";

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

// The structure with a dot at one argument: `[• | _]`, `read(_, •)`.
std::string transition_label(const Structure& structure, std::size_t index) {
  constexpr std::size_t kWidestShown = 6;
  const std::size_t arity = structure.arguments.size();
  if (arity > kWidestShown) {
    return fmt::format("{}, argument {}", frontend::print_indicator(structure.functor, arity),
                       index + 1);
  }
  std::vector<std::string> arguments(arity, "_");
  arguments[index] = "•";
  return print_structure(structure.functor, arguments);
}

class AutomatonDrawing {
 public:
  explicit AutomatonDrawing(const Automaton& automaton) : automaton_(automaton) {}

  void add_procedure(std::string_view name, std::span<const Type> arguments) {
    const std::string node = fmt::format("p{}", procedures_++);
    text_ += fmt::format("  {} [label=\"{}\", style=bold];\n", node, escape_label(name));
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      add_edge(node, arguments[index], fmt::format("{}", index + 1));
    }
  }

  std::string finish() && {
    for (std::size_t next = 0; next < types_.size(); ++next) {
      add_state(fmt::format("t{}", next), types_[next]);
    }
    return fmt::format("{}{}}}\n", kGraphHeading, text_);
  }

 private:
  void add_edge(std::string_view from, Type to, std::string_view label) {
    const auto [entry, is_new] = numbers_.try_emplace(to, types_.size());
    if (is_new) {
      types_.push_back(to);
    }
    text_ += fmt::format("  {} -> t{} [label=\"{}\", {}];\n", from, entry->second,
                         escape_label(label), edge_style(to));
  }

  void add_state(const std::string& node, Type type) {
    const State& state = automaton_[type];
    text_ +=
        fmt::format("  {} [label=\"{}{}\", {}];\n", node,
                    escape_label(abridge(automaton_.name(type))), leaves(state), node_style(type));
    for (const Structure& structure : state.structures) {
      for (std::size_t index = 0; index < structure.arguments.size(); ++index) {
        add_edge(node, structure.arguments[index].within(type), transition_label(structure, index));
      }
    }
  }

  // The alternatives that end a path are listed in the node, below its name.
  std::string leaves(const State& state) const {
    if (state.origin != Origin::Definition) {
      return "";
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
    return lay_out(names);
  }

  static std::string lay_out(const std::vector<std::string>& names) {
    constexpr std::size_t kPerLine = 4;
    constexpr std::size_t kMostShown = 40;
    std::string text;
    for (std::size_t index = 0; index < names.size(); ++index) {
      if (index == kMostShown) {
        return fmt::format("{}\\nand {} more", text, names.size() - index);
      }
      text += (index % kPerLine == 0 ? "\\n" : " ; ") + escape_label(names[index]);
    }
    return text;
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
