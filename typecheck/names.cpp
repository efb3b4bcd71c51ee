// Types and constants as the user would write them.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "frontend/print.hpp"
#include "typecheck/automaton.hpp"

namespace glp2cpp::typecheck {
namespace {

// The names and constants that one type's name may hold. Types that double have vast names.
constexpr int kMaxNameParts = 40;

constexpr std::array<std::string_view, 7> kInfixFunctors = {"+", "-", "*", "/", "//", "mod", "\\"};

std::string join_parts(std::span<const std::string> parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    text += text.empty() ? "" : separator;
    text += part;
  }
  return text;
}

class Namer {
 public:
  explicit Namer(const Automaton& automaton) : automaton_(automaton) {}

  std::string name(Type type) {
    if (!spend()) {
      return "...";
    }
    const State& state = automaton_[type];
    const bool is_dual = type.is_consumed() != state.names_dual;
    if (state.name.empty()) {
      const std::string text = alternatives(state);
      return is_dual ? fmt::format("({})?", text) : text;
    }
    const std::string_view mark = is_dual ? "?" : "";
    if (state.arguments.empty()) {
      return fmt::format("{}{}", state.name, mark);
    }
    return fmt::format("{}({}){}", state.name, join_parts(names(state.arguments), ", "), mark);
  }

  std::string alternatives(const State& state) {
    std::vector<std::string> parts;
    for (const Primitive primitive : kPrimitives) {
      if (state.has(primitive)) {
        parts.push_back(automaton_[state_of(primitive)].name);
      }
    }
    for (const StateId parameter : state.parameters) {
      parts.push_back(automaton_[parameter].name);
    }
    for (std::size_t index = 0; index < state.constants.size() && spend(); ++index) {
      parts.push_back(print_constant(state.constants[index]));
    }
    for (std::size_t index = 0; index < state.structures.size() && spend(); ++index) {
      const Structure& structure = state.structures[index];
      parts.push_back(print_structure(structure.functor, names(structure.arguments)));
    }
    if (state.has_wildcard || state.is_unknown) {
      parts.emplace_back("_");
    }
    if (parts.size() < state.alternative_count()) {
      parts.emplace_back("...");
    }
    return parts.empty() ? "nothing" : join_parts(parts, " ; ");
  }

 private:
  bool spend() { return --parts_left_ >= 0; }

  std::vector<std::string> names(std::span<const Type> types) {
    std::vector<std::string> parts;
    for (const Type type : types) {
      parts.push_back(name(type));
      if (parts_left_ < 0 && parts.size() >= 2 && parts.back() == "...") {
        break;
      }
    }
    return parts;
  }

  const Automaton& automaton_;
  int parts_left_ = kMaxNameParts;
};

}  // namespace

std::string Automaton::name(Type type) const {
  return Namer(*this).name(type);
}

std::string Automaton::alternatives(StateId state) const {
  return Namer(*this).alternatives((*this)[state]);
}

std::optional<Constant> constant_of(const frontend::Term& term) {
  switch (term.kind) {
    case frontend::TermKind::Nil:
      return Constant{};
    case frontend::TermKind::Integer:
      return Constant{ConstantKind::Integer, term.integer, 0, {}};
    case frontend::TermKind::Real:
      return Constant{ConstantKind::Real, 0, term.real, {}};
    case frontend::TermKind::String:
      return Constant{ConstantKind::String, 0, 0, term.text};
    default:
      return std::nullopt;
  }
}

frontend::Term term_of(const Constant& constant) {
  switch (constant.kind) {
    case ConstantKind::Integer:
      return frontend::make_integer(constant.integer, {});
    case ConstantKind::Real:
      return frontend::make_real(constant.real, {});
    case ConstantKind::String:
      return frontend::make_string(constant.text, {});
    default:
      return frontend::make_nil({});
  }
}

std::string print_constant(const Constant& constant) {
  return frontend::print_term(term_of(constant), {});
}

std::string print_structure(std::string_view functor, std::span<const std::string> arguments) {
  if (arguments.size() == 2) {
    if (functor == kListFunctor) {
      return fmt::format("[{} | {}]", arguments[0], arguments[1]);
    }
    if (functor == ",") {
      return fmt::format("({}, {})", arguments[0], arguments[1]);
    }
    if (std::find(kInfixFunctors.begin(), kInfixFunctors.end(), functor) != kInfixFunctors.end()) {
      return fmt::format("{} {} {}", arguments[0], functor, arguments[1]);
    }
  }
  return fmt::format("{}({})", frontend::print_name(functor), join_parts(arguments, ", "));
}

}  // namespace glp2cpp::typecheck
