// The text that a type identity is the hash of. It is a stored format: docs/types.md defines it,
// and any change to it needs a new version.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <unordered_map>

#include "typecheck/identity.hpp"
#include "typecheck/minimise.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr std::string_view kTypeFormHeading = "glp2cpp type 1\n";

std::string canonical_constant(const Constant& constant) {
  switch (constant.kind) {
    case ConstantKind::Integer:
      return fmt::format(" i{}", constant.integer);
    case ConstantKind::Real:
      // Adding zero makes -0.0, which is the same constant, 0.0.
      return fmt::format(" r{:016x}", std::bit_cast<std::uint64_t>(constant.real + 0.0));
    case ConstantKind::String:
      return fmt::format(" s{}:{}", constant.text.size(), constant.text);
    default:
      return " []";
  }
}

class CanonicalWriter {
 public:
  CanonicalWriter(const Automaton& automaton, std::span<const Type> arguments)
      : automaton_(automaton), arguments_(arguments) {
    states_ = automaton.reachable(arguments);
    for (std::uint32_t node = 0; node < states_.size(); ++node) {
      node_of_.emplace(states_[node], node);
    }
    find_equal_states();
  }

  std::string write() {
    std::string text = fmt::format("{}arguments", kTypeFormHeading);
    for (const Type argument : arguments_) {
      text += fmt::format(" {}", reference(argument));
    }

    for (std::size_t next = 0; next != order_.size();) {
      for (const Type argument : successors(automaton_[order_[next++]])) {
        reference(argument);
      }
    }
    number_parameters();
    for (std::size_t number = 0; number < order_.size(); ++number) {
      text += fmt::format(
          "\n{}:{}", number,
          line(
              automaton_[order_[number]], [&](StateId id) { return parameters_.at(id); },
              [&](Type type) { return reference(type); }));
    }
    return text + "\n";
  }

 private:
  static std::vector<Type> successors(const State& state) {
    std::vector<Type> types;
    for (const std::uint32_t index : state.structure_order) {
      const std::vector<Type>& arguments = state.structures[index].arguments;
      types.insert(types.end(), arguments.begin(), arguments.end());
    }
    return types;
  }

  void find_equal_states() {
    Graph graph;
    std::vector<std::uint32_t> labels;
    std::unordered_map<std::string, std::uint32_t> label_of;
    for (const StateId id : states_) {
      const std::string look = line(
          automaton_[id], [](StateId parameter) { return index_of(parameter); },
          [](Type type) { return std::string(type.is_consumed() ? "?" : ""); });
      labels.push_back(label_of.try_emplace(look, label_of.size()).first->second);
      std::vector<std::uint32_t>& nodes = graph.emplace_back();
      for (const Type argument : successors(automaton_[id])) {
        nodes.push_back(node_of_.at(argument.state));
      }
    }
    class_of_ = minimise(graph, std::move(labels));
  }

  // A state's alternatives in a fixed order, without those that another one contains.
  template <typename Parameter, typename Reference>
  std::string line(const State& state, const Parameter& parameter, const Reference& refer) const {
    if (state.is_top()) {
      return " _";
    }
    std::string text = state.has_wildcard ? " _" : "";
    for (const Primitive primitive : kPrimitives) {
      text += state.has(primitive) ? " " + automaton_[state_of(primitive)].name : "";
    }
    std::vector<std::size_t> parameters;
    for (const StateId id : state.parameters) {
      parameters.push_back(parameter(id));
    }
    std::sort(parameters.begin(), parameters.end());
    for (const std::size_t number : parameters) {
      text += fmt::format(" p{}", number);
    }
    for (const std::uint32_t index : state.constant_order) {
      const Constant& constant = state.constants[index];
      if (!state.has_wildcard && !state.has(constant.primitive())) {
        text += canonical_constant(constant);
      }
    }
    for (const std::uint32_t index : state.structure_order) {
      const Structure& structure = state.structures[index];
      if (state.has_wildcard && structure.arguments.empty()) {
        continue;
      }
      text += fmt::format(" f{}:{}(", structure.functor.size(), structure.functor);
      for (const Type argument : structure.arguments) {
        text += fmt::format("{};", refer(argument));
      }
      text += ')';
    }
    return text;
  }

  // Numbers the classes of equal states in the order that they are first met.
  std::string reference(Type type) {
    const auto [entry, is_new] =
        number_of_.try_emplace(class_of_[node_of_.at(type.state)], order_.size());
    if (is_new) {
      order_.push_back(type.state);
    }
    return fmt::format("{}{}", entry->second, type.is_consumed() ? "?" : "");
  }

  // By the lists of the states that they occur in, since their names and order must not matter.
  void number_parameters() {
    std::map<StateId, std::vector<std::size_t>> uses;
    for (std::size_t number = 0; number < order_.size(); ++number) {
      const State& state = automaton_[order_[number]];
      for (std::size_t index = 0; index < state.parameters.size() && !state.is_top(); ++index) {
        uses[state.parameters[index]].push_back(number);
      }
    }
    std::set<std::pair<std::vector<std::size_t>, StateId>> sorted;
    for (const auto& [parameter, numbers] : uses) {
      sorted.emplace(numbers, parameter);
    }
    for (const auto& [numbers, parameter] : sorted) {
      parameters_.emplace(parameter, parameters_.size());
    }
  }

  const Automaton& automaton_;
  std::span<const Type> arguments_;
  std::vector<StateId> states_;
  std::unordered_map<StateId, std::uint32_t> node_of_;
  std::vector<std::uint32_t> class_of_;
  std::unordered_map<std::uint32_t, std::size_t> number_of_;
  std::vector<StateId> order_;
  std::map<StateId, std::size_t> parameters_;
};

}  // namespace

std::string canonical_form(const Automaton& automaton, std::span<const Type> arguments) {
  return CanonicalWriter(automaton, arguments).write();
}

}  // namespace glp2cpp::typecheck
