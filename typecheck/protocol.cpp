#include "typecheck/protocol.hpp"

#include <fmt/core.h>

#include <bit>
#include <unordered_map>

namespace glp2cpp::typecheck {
namespace {

std::string percent_encoded(std::string_view text) {
  constexpr std::string_view kPlain =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_().,";
  std::string encoded;
  for (const char letter : text) {
    if (kPlain.find(letter) != std::string_view::npos) {
      encoded += letter;
    } else {
      encoded += fmt::format("%{:02x}", static_cast<unsigned char>(letter));
    }
  }
  return encoded;
}

std::string constant_token(const Constant& constant) {
  switch (constant.kind) {
    case ConstantKind::Integer:
      return fmt::format(" i{}", constant.integer);
    case ConstantKind::Real:
      return fmt::format(" d{}", std::bit_cast<std::int64_t>(constant.real));
    case ConstantKind::String:
      return " s" + percent_encoded(constant.text);
    default:
      return " e";
  }
}

// The one alternative of a type that is `Channel(In, Out)`, or null.
const Structure* channel_of(const State& state) {
  const Structure* const channel = state.find("ch", 2);
  const bool fits = channel != nullptr && state.alternative_count() == 1 &&
                    !channel->arguments[0].is_consumed() && channel->arguments[1].is_consumed();
  return fits ? channel : nullptr;
}

class TableWriter {
 public:
  TableWriter(const Automaton& automaton, Type root)
      : automaton_(automaton), root_(root), states_(automaton.reachable({&root, 1})) {
    for (const StateId id : states_) {
      number_of_.emplace(id, number_of_.size());
    }
  }

  [[nodiscard]] std::string write(const Identity& program) const {
    std::string text = "p" + to_hex(program);
    if (const Structure* const channel = channel_of(automaton_[root_])) {
      text += root_.is_consumed() ? " cr" : " cw";
      text += flow(channel->arguments[0].within(root_));
      text += flow(channel->arguments[1].within(root_));
    } else {
      text += flow(root_);
    }
    for (const StateId id : states_) {
      text += " n" + percent_encoded(automaton_.name(id)) + alternatives(automaton_[id]);
    }
    return text;
  }

 private:
  [[nodiscard]] std::string flow(Type type) const {
    return fmt::format(" {}{}/{}", type.is_consumed() ? '<' : '>', number_of_.at(type.state),
                       to_hex(type_identity(automaton_, {type.state})));
  }

  [[nodiscard]] std::string alternatives(const State& state) const {
    std::string text = state.has_wildcard || !state.parameters.empty() ? " _" : "";
    text += state.has(Primitive::Integer) ? " I" : "";
    text += state.has(Primitive::Real) ? " R" : "";
    text += state.has(Primitive::String) ? " S" : "";
    text += state.is_term() ? " T" : "";
    for (const Constant& constant : state.constants) {
      text += constant_token(constant);
    }
    for (const Structure& structure : state.structures) {
      text += " f" + percent_encoded(structure.functor);
      for (const Type field : structure.arguments) {
        text += fmt::format(" {}{}", field.is_consumed() ? 'w' : 'r', number_of_.at(field.state));
      }
    }
    return text;
  }

  const Automaton& automaton_;
  Type root_;
  std::vector<StateId> states_;
  std::unordered_map<StateId, std::size_t> number_of_;
};

}  // namespace

std::string protocol_table(const Automaton& automaton, Type type, const Identity& program) {
  return TableWriter(automaton, type).write(program);
}

}  // namespace glp2cpp::typecheck
