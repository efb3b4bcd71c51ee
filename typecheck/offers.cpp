#include "typecheck/offers.hpp"

#include <set>

namespace glp2cpp::typecheck {
namespace {

bool is_same_template(const State& left, const State& right) {
  return left.origin == Origin::Definition && right.origin == Origin::Definition &&
         left.definition == right.definition;
}

}  // namespace

const std::vector<Offer>& Offers::of(Type declared, Type actual) {
  const auto [entry, is_new] = known_.try_emplace({declared, actual});
  if (is_new) {
    entry->second = search(entry->first);
  }
  return entry->second;
}

std::vector<Offer> Offers::search(Pair start) {
  std::vector<Offer> offers;
  std::vector<Pair> pairs = {start};
  std::set<Pair> seen = {start};
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    const auto [declared, actual] = pairs[index];
    const State& pattern = automaton_[declared];
    if (!pattern.reaches.parameter || actual.state == kPending ||
        !subtyping_.may_compare(declared.state)) {
      continue;
    }
    if (pattern.is_abstract()) {
      const Type type = Type{actual.state}.dual_if(declared.mode != actual.mode);
      offers.push_back({pattern.parameters.front(), type, actual.is_consumed()});
      continue;
    }
    if (declared.mode != actual.mode) {
      continue;
    }
    if (!pattern.parameters.empty() && !is_same_template(pattern, automaton_[actual])) {
      if (const std::optional<StateId> rest = remainder(pattern, actual.state)) {
        for (const StateId parameter : pattern.parameters) {
          offers.push_back({parameter, {*rest}, actual.is_consumed()});
        }
      }
    }
    for (const Pair& next : pairs_below(declared, actual)) {
      if (seen.insert(next).second) {
        pairs.push_back(next);
      }
    }
  }
  return offers;
}

std::vector<Offers::Pair> Offers::pairs_below(Type declared, Type actual) const {
  const State& pattern = automaton_[declared];
  const State& other = automaton_[actual];
  std::vector<Pair> pairs;
  if (!pattern.parameters.empty() && is_same_template(pattern, other)) {
    for (std::size_t index = 0; index < pattern.arguments.size(); ++index) {
      pairs.emplace_back(pattern.arguments[index].within(declared),
                         other.arguments[index].within(actual));
    }
  }
  const std::optional<StateId> below = other.below_other_functors();
  for (const Structure& structure : pattern.structures) {
    const Structure* twin = other.find(structure.functor, structure.arguments.size());
    for (std::size_t index = 0; index < structure.arguments.size(); ++index) {
      const Type argument = structure.arguments[index].within(declared);
      if (twin != nullptr) {
        pairs.emplace_back(argument, twin->arguments[index].within(actual));
      } else if (below && (other.is_unknown || !(actual.is_consumed() || argument.is_consumed()))) {
        // `_` and `Term` can take whatever the callee produces below them.
        pairs.emplace_back(argument, Type{*below, argument.mode});
      }
    }
  }
  return pairs;
}

// Where a parameter is one of several alternatives, it is offered what the others leave over.
std::optional<StateId> Offers::remainder(const State& declared, StateId actual) {
  const State& whole = automaton_[actual];
  State rest;
  rest.has_wildcard = whole.has_wildcard && !declared.has_wildcard;
  rest.primitives = whole.primitives & ~declared.primitives;
  rest.parameters = whole.parameters;
  for (const Constant& constant : whole.constants) {
    if (!declared.accepts(constant)) {
      rest.constants.push_back(constant);
    }
  }
  for (const Structure& structure : whole.structures) {
    if (declared.find(structure.functor, structure.arguments.size()) == nullptr) {
      rest.structures.push_back(structure);
    }
  }
  if (whole.is_unknown || rest.alternative_count() == whole.alternative_count()) {
    return actual;
  }
  if (rest.alternative_count() == 0) {
    return std::nullopt;
  }
  rest.sort();
  const StateId id = automaton_.add(std::move(rest));
  automaton_.seal(id);
  return id;
}

}  // namespace glp2cpp::typecheck
