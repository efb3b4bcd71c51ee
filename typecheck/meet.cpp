#include "typecheck/meet.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace glp2cpp::typecheck {
namespace {

struct CommonStructure {
  std::string_view functor;
  std::vector<std::pair<Type, Type>> arguments;
};

bool admits(const State& state, Primitive primitive) {
  return state.has(primitive) || state.has_wildcard ||
         (state.is_term() && primitive != Primitive::MutualRef);
}

// A state with the alternatives of both that are not structures.
State common_leaves(const State& left, const State& right) {
  State common;
  common.has_wildcard = left.has_wildcard && right.has_wildcard;
  for (const Primitive primitive : kPrimitives) {
    if ((left.has(primitive) && admits(right, primitive)) ||
        (right.has(primitive) && admits(left, primitive))) {
      common.add(primitive);
    }
  }
  for (const StateId parameter : left.parameters) {
    if (std::count(right.parameters.begin(), right.parameters.end(), parameter) != 0) {
      common.parameters.push_back(parameter);
    }
  }
  for (const Constant& constant : left.constants) {
    if (right.accepts(constant)) {
      common.constants.push_back(constant);
    }
  }
  for (const Constant& constant : right.constants) {
    if (left.accepts(constant) && !left.lists(constant)) {
      common.constants.push_back(constant);
    }
  }
  return common;
}

std::vector<CommonStructure> common_structures(const Automaton& automaton, StateId left,
                                               StateId right) {
  std::vector<CommonStructure> common;
  const auto add = [&](const Structure& structure, StateId other) {
    const std::size_t arity = structure.arguments.size();
    const Structure* twin = automaton[other].find(structure.functor, arity);
    const std::optional<StateId> below = automaton[other].below_other_functors();
    if (twin == nullptr && !below) {
      return;
    }
    common.push_back({structure.functor, {}});
    for (std::size_t index = 0; index < arity; ++index) {
      const Type own = structure.arguments[index];
      const Mode mode = automaton[other].is_term() ? Mode::Produced : own.mode;
      common.back().arguments.emplace_back(
          own, twin != nullptr ? twin->arguments[index] : Type{*below, mode});
    }
  };
  for (const Structure& structure : automaton[left].structures) {
    add(structure, right);
  }
  for (const Structure& structure : automaton[right].structures) {
    if (automaton[left].find(structure.functor, structure.arguments.size()) == nullptr) {
      add(structure, left);
    }
  }
  return common;
}

bool share_leaf(const Automaton& automaton, StateId left, StateId right) {
  const auto is_anything = [&](StateId id) {
    return automaton[id].is_unknown || automaton[id].is_top();
  };
  return left == right || is_anything(left) || is_anything(right) ||
         common_leaves(automaton[left], automaton[right]).alternative_count() != 0;
}

bool find_common_path(const Automaton& automaton, Subtyping& subtyping, StateId left,
                      StateId right) {
  std::vector<std::pair<StateId, StateId>> pending = {{left, right}};
  std::unordered_set<std::uint64_t> seen = {pair_key(left, right)};
  while (!pending.empty()) {
    const auto [first, second] = pending.back();
    pending.pop_back();
    if (!subtyping.may_compare(first) || share_leaf(automaton, first, second)) {
      return true;
    }
    for (const CommonStructure& structure : common_structures(automaton, first, second)) {
      if (structure.arguments.empty()) {
        return true;
      }
      for (const auto& [one, other] : structure.arguments) {
        if (one.mode == other.mode && seen.insert(pair_key(one.state, other.state)).second) {
          pending.emplace_back(one.state, other.state);
        }
      }
    }
  }
  return false;
}

}  // namespace

bool Meets::overlap(StateId left, StateId right) {
  const auto [entry, is_new] = overlaps_.try_emplace(pair_key(left, right));
  if (is_new) {
    entry->second =
        subtyping_.is_subtype(left, right) || find_common_path(automaton_, subtyping_, left, right);
  }
  return entry->second;
}

StateId Meets::meet(StateId left, StateId right) {
  const StateId first = automaton_.next_id();
  const StateId result = product(left, right);
  if (unfilled_.empty()) {
    return result;
  }
  while (!unfilled_.empty()) {
    const Product next = unfilled_.back();
    unfilled_.pop_back();
    fill(next);
  }
  automaton_.seal(first);
  return result;
}

StateId Meets::product(StateId left, StateId right) {
  if (subtyping_.is_subtype(left, right)) {
    return left;
  }
  if (subtyping_.is_subtype(right, left)) {
    return right;
  }
  if (!expander_.has_room(1, automaton_[left].size())) {
    return left;
  }
  const auto [entry, is_new] = meets_.try_emplace(pair_key(left, right), automaton_.next_id());
  if (is_new) {
    unfilled_.push_back({left, right, automaton_.add({})});
  }
  return entry->second;
}

void Meets::fill(Product pair) {
  State state = common_leaves(automaton_[pair.left], automaton_[pair.right]);
  for (const CommonStructure& common : common_structures(automaton_, pair.left, pair.right)) {
    bool has_path = common.arguments.empty();
    bool modes_agree = true;
    for (const auto& [one, other] : common.arguments) {
      has_path = has_path || overlap(one.state, other.state);
      modes_agree = modes_agree && one.mode == other.mode;
    }
    if (!has_path || !modes_agree) {
      continue;
    }
    Structure structure{std::string(common.functor), {}};
    for (const auto& [one, other] : common.arguments) {
      structure.arguments.push_back({product(one.state, other.state), one.mode});
    }
    state.structures.push_back(std::move(structure));
  }
  state.sort();
  automaton_.edit(pair.result) = std::move(state);
}

}  // namespace glp2cpp::typecheck
