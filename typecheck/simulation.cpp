#include "typecheck/simulation.hpp"

#include <algorithm>

namespace glp2cpp::typecheck {
namespace {

void compare_leaves(const State& sub, const State& super, Comparison& result) {
  const auto lacks = [&](StateId leaf) { result.gaps.push_back({Gap::Kind::Leaf, leaf}); };
  for (const Constant& constant : sub.constants) {
    if (!super.accepts(constant)) {
      result.gaps.push_back({Gap::Kind::Constant, kWildcard, &constant});
      break;
    }
  }
  for (const Primitive primitive : kPrimitives) {
    const bool is_data = primitive != Primitive::MutualRef;
    const bool fits = super.has(primitive) || super.has_wildcard || (super.is_term() && is_data);
    if (sub.has(primitive) && !fits) {
      lacks(state_of(primitive));
    }
  }
  for (const StateId parameter : sub.parameters) {
    if (std::count(super.parameters.begin(), super.parameters.end(), parameter) == 0) {
      lacks(parameter);
    }
  }
  if (sub.has_wildcard && !super.has_wildcard) {
    lacks(kWildcard);
  }
}

void compare_arguments(const Structure& structure, std::size_t index, Type sub, Type super,
                       Comparison& result) {
  if (sub.mode != super.mode) {
    result.gaps.push_back({Gap::Kind::Mode, kWildcard, nullptr, &structure, index});
  } else if (sub.is_consumed()) {
    result.obligations.push_back({super.state, sub.state, &structure, index, true});
  } else {
    result.obligations.push_back({sub.state, super.state, &structure, index, false});
  }
}

void compare_structure(const Structure& structure, const State& super, Comparison& result) {
  const std::size_t arity = structure.arguments.size();
  const Structure* other = super.find(structure.functor, arity);
  if (other == nullptr && !super.is_term()) {
    if (!super.has_wildcard) {
      result.gaps.push_back({Gap::Kind::Structure, kWildcard, nullptr, &structure});
    }
    return;
  }
  for (std::size_t index = 0; index < arity; ++index) {
    const Type own = structure.arguments[index];
    const Type expected =
        other != nullptr ? other->arguments[index] : Type{state_of(Primitive::Term)};
    if (own.state == kPending || expected.state == kPending) {
      // It may yet be bound to a type of either mode.
      continue;
    }
    compare_arguments(structure, index, own, expected, result);
  }
}

// `_` and `Term` hold terms of every functor, so they answer for the structures of the supertype.
void compare_unlisted(const State& sub, StateId below, const State& super, Comparison& result) {
  for (const Structure& structure : super.structures) {
    const std::size_t arity = structure.arguments.size();
    if (sub.find(structure.functor, arity) != nullptr) {
      continue;
    }
    for (std::size_t index = 0; index < arity; ++index) {
      compare_arguments(structure, index, {below}, structure.arguments[index], result);
    }
    if (sub.has_wildcard && arity > 0) {
      // Its arguments may have either mode.
      result.gaps.push_back({Gap::Kind::Mode, kWildcard, nullptr, &structure, 0});
    }
  }
}

}  // namespace

Comparison compare_tops(const Automaton& automaton, StateId sub, StateId super) {
  const State& own = automaton[sub];
  const State& other = automaton[super];
  Comparison result;
  if (sub == super || own.is_unknown || other.is_unknown || other.is_top()) {
    return result;
  }
  compare_leaves(own, other, result);
  for (const Structure& structure : own.structures) {
    compare_structure(structure, other, result);
  }
  const std::optional<StateId> below = own.below_other_functors();
  if (below && other.has_wildcard) {
    compare_unlisted(own, *below, other, result);
  }
  return result;
}

}  // namespace glp2cpp::typecheck
