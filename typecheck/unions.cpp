#include "typecheck/unions.hpp"

#include <fmt/core.h>

#include <utility>

#include "frontend/print.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr std::string_view kTermStandsAlone = "put `Term` beside another alternative";

}  // namespace

void UnionBuilder::add(Constant constant, frontend::SourceRange source) {
  state_.constants.push_back(std::move(constant));
  constant_sources_.push_back(source);
}

void UnionBuilder::add(Structure structure, frontend::SourceRange source) {
  state_.structures.push_back(std::move(structure));
  structure_sources_.push_back(source);
}

void UnionBuilder::include(const State& member, frontend::SourceRange source) {
  state_.is_unknown |= member.is_unknown;
  state_.reaches.absorb(member.reaches);
  if (member.has_wildcard) {
    add_leaf(kWildcard, source);
    state_.has_wildcard = true;
  }
  for (const Primitive primitive : kPrimitives) {
    if (member.has(primitive)) {
      add_leaf(state_of(primitive), source);
      state_.add(primitive);
    }
  }
  for (const StateId parameter : member.parameters) {
    add_leaf(parameter, source);
    state_.parameters.push_back(parameter);
  }
  for (const Constant& constant : member.constants) {
    add(constant, source);
  }
  for (const Structure& structure : member.structures) {
    add(structure, source);
  }
}

void UnionBuilder::add_leaf(StateId leaf, frontend::SourceRange source) {
  if (clash_) {
    return;
  }
  for (const Leaf& earlier : leaves_) {
    const State& other = automaton_[earlier.state == kWildcard ? leaf : earlier.state];
    if (earlier.state == leaf) {
      clash(fmt::format("include `{}` twice", other.name), earlier.source, source);
    } else if (earlier.state == state_of(Primitive::Term) || leaf == state_of(Primitive::Term)) {
      clash(std::string(kTermStandsAlone), earlier.source, source);
    } else if ((earlier.state == kWildcard || leaf == kWildcard) && other.primitives != 0) {
      clash(fmt::format("put `_` beside `{}`", other.name), earlier.source, source);
    }
  }
  leaves_.push_back({leaf, source});
}

void UnionBuilder::clash(std::string reason, frontend::SourceRange first,
                         frontend::SourceRange second) {
  if (!clash_) {
    clash_ = Clash{std::move(reason), first, second};
  }
}

void UnionBuilder::find_repeats() {
  for (std::size_t index = 1; index < state_.constants.size(); ++index) {
    const std::uint32_t first = state_.constant_order[index - 1];
    const std::uint32_t second = state_.constant_order[index];
    if (!clash_ && state_.constants[first] == state_.constants[second]) {
      clash(fmt::format("include `{}` twice", print_constant(state_.constants[first])),
            constant_sources_[first], constant_sources_[second]);
    }
  }
  for (std::size_t index = 1; index < state_.structures.size() && !clash_; ++index) {
    const std::uint32_t first = state_.structure_order[index - 1];
    const std::uint32_t second = state_.structure_order[index];
    const Structure& structure = state_.structures[second];
    const std::size_t arity = structure.arguments.size();
    if (state_.find(structure.functor, arity) != &structure) {
      const std::string shape =
          structure.is_list_cell()
              ? "a list cell"
              : fmt::format("`{}`", frontend::print_indicator(structure.functor, arity));
      clash(fmt::format("include {} twice", shape), structure_sources_[first],
            structure_sources_[second]);
    }
  }
}

std::optional<Clash> UnionBuilder::finish() {
  state_.sort();
  find_repeats();
  const auto& others = constant_sources_.empty() ? structure_sources_ : constant_sources_;
  if (state_.is_term() && !others.empty()) {
    clash(std::string(kTermStandsAlone), leaves_.front().source, others.front());
  }
  return std::move(clash_);
}

}  // namespace glp2cpp::typecheck
