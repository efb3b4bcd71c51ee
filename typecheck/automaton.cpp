#include "typecheck/automaton.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "typecheck/limits.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::kPrimitiveNames;

std::pair<std::size_t, std::string_view> structure_key(const Structure& structure) {
  return {structure.arguments.size(), structure.functor};
}

template <typename Less>
std::vector<std::uint32_t> sorted_indexes(std::size_t size, const Less& less) {
  std::vector<std::uint32_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::uint32_t left, std::uint32_t right) {
    return less(left, right) || (!less(right, left) && left < right);
  });
  return order;
}

State builtin_state(std::string_view name) {
  State state;
  state.origin = Origin::Builtin;
  state.name = name;
  return state;
}

}  // namespace

Primitive Constant::primitive() const {
  if (kind == ConstantKind::Integer) {
    return Primitive::Integer;
  }
  return kind == ConstantKind::Real ? Primitive::Real : Primitive::String;
}

bool Constant::operator<(const Constant& other) const {
  return std::tie(kind, integer, real, text) <
         std::tie(other.kind, other.integer, other.real, other.text);
}

bool Reach::absorb(const Reach& other) {
  const Reach before = *this;
  parameter |= other.parameter;
  parameter_in_union |= other.parameter_in_union;
  inversion |= other.inversion;
  unknown |= other.unknown;
  pending |= other.pending;
  open |= other.open;
  if (!flaw) {
    flaw = other.flaw;
  }
  return *this != before;
}

std::size_t State::alternative_count() const {
  return static_cast<std::size_t>(has_wildcard) + std::popcount(primitives) + parameters.size() +
         constants.size() + structures.size();
}

std::size_t State::size() const {
  std::size_t size = alternative_count();
  for (const Constant& constant : constants) {
    size += constant.text.size() / kBytesPerAlternative;
  }
  for (const Structure& structure : structures) {
    size += structure.arguments.size() + structure.functor.size() / kBytesPerAlternative;
  }
  return size;
}

bool State::licenses_readers() const {
  if (has(Primitive::MutualRef)) {
    return alternative_count() == 1;
  }
  return !has_wildcard && !is_unknown && !is_term() && !has(Primitive::Opaque) &&
         parameters.empty() && structures.empty();
}

bool State::lists(const Constant& constant) const {
  const auto found =
      std::partition_point(constant_order.begin(), constant_order.end(),
                           [&](std::uint32_t index) { return constants[index] < constant; });
  return found != constant_order.end() && constants[*found] == constant;
}

bool State::accepts(const Constant& constant) const {
  return has_wildcard || is_unknown || is_term() || has(constant.primitive()) || lists(constant);
}

const Structure* State::find(std::string_view functor, std::size_t arity) const {
  const std::pair key(arity, functor);
  const auto found = std::partition_point(
      structure_order.begin(), structure_order.end(),
      [&](std::uint32_t index) { return structure_key(structures[index]) < key; });
  if (found == structure_order.end() || structure_key(structures[*found]) != key) {
    return nullptr;
  }
  return &structures[*found];
}

void State::sort() {
  constant_order = sorted_indexes(constants.size(), [&](std::uint32_t left, std::uint32_t right) {
    return constants[left] < constants[right];
  });
  structure_order = sorted_indexes(structures.size(), [&](std::uint32_t left, std::uint32_t right) {
    return structure_key(structures[left]) < structure_key(structures[right]);
  });
}

Automaton::Automaton() {
  for (std::size_t index = 0; index <= index_of(kOpen); ++index) {
    add(builtin_state("_"));
  }
  edit(kWildcard).has_wildcard = true;
  edit(kUnknown).is_unknown = true;
  edit(kUnknown).reaches.unknown = true;
  edit(kPending).is_unknown = true;
  edit(kPending).reaches.pending = true;
  edit(kOpen).has_wildcard = true;
  edit(kOpen).reaches.open = true;
  for (std::size_t index = 0; index < kPrimitiveNames.size(); ++index) {
    edit(add(builtin_state(kPrimitiveNames[index]))).add(static_cast<Primitive>(index));
  }
}

StateId Automaton::add(State state) {
  const StateId id = next_id();
  states_.push_back(std::move(state));
  return id;
}

std::optional<Type> Automaton::step(Type type, std::string_view functor, std::size_t arity,
                                    std::size_t index) const {
  const State& state = (*this)[type];
  if (const Structure* structure = state.find(functor, arity)) {
    return structure->arguments[index].within(type);
  }
  if (const std::optional<StateId> below = state.below_other_functors()) {
    return Type{*below, type.mode};
  }
  return std::nullopt;
}

std::optional<StateId> State::below_other_functors() const {
  if (is_unknown) {
    return reaches.pending ? kPending : kUnknown;
  }
  if (has_wildcard) {
    return reaches.open && structures.empty() ? kOpen : kWildcard;
  }
  if (is_term()) {
    return state_of(Primitive::Term);
  }
  return std::nullopt;
}

std::vector<StateId> Automaton::reachable(std::span<const Type> roots) const {
  std::vector<StateId> found;
  std::unordered_set<StateId> seen;
  const auto visit = [&](std::span<const Type> types) {
    for (const Type type : types) {
      if (seen.insert(type.state).second) {
        found.push_back(type.state);
      }
    }
  };
  visit(roots);
  for (std::size_t next = 0; next != found.size();) {
    for (const Structure& structure : (*this)[found[next++]].structures) {
      visit(structure.arguments);
    }
  }
  return found;
}

void Automaton::seal(StateId first) {
  const std::size_t base = index_of(first);
  std::vector<std::vector<std::size_t>> users(size() - base);
  std::vector<std::size_t> changed;
  for (std::size_t index = base; index < size(); ++index) {
    State& state = states_[index];
    state.reaches.parameter |= !state.parameters.empty();
    state.reaches.parameter_in_union |= !state.parameters.empty() && !state.is_abstract();
    for (const Structure& structure : state.structures) {
      for (const Type argument : structure.arguments) {
        state.reaches.inversion |= argument.is_consumed();
        state.reaches.absorb((*this)[argument].reaches);
        if (argument.state >= first) {
          users[index_of(argument.state) - base].push_back(index);
        }
      }
    }
    changed.push_back(index);
  }
  while (!changed.empty()) {
    const std::size_t index = changed.back();
    changed.pop_back();
    for (const std::size_t user : users[index - base]) {
      if (states_[user].reaches.absorb(states_[index].reaches)) {
        changed.push_back(user);
      }
    }
  }
}

}  // namespace glp2cpp::typecheck
