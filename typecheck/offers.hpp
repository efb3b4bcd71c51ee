// Lays a declared type, with abstract parameters, over an actual type, to find the types that
// the actual one has at the positions of the parameters.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "typecheck/automaton.hpp"
#include "typecheck/subtyping.hpp"

namespace glp2cpp::typecheck {

struct Offer {
  StateId parameter;
  Type type;

  // The callee consumes values of `type` there, so the parameter must be at least as wide.
  bool is_lower_bound;

  bool operator==(const Offer&) const = default;
};

class Offers {
 public:
  Offers(Automaton& automaton, Subtyping& subtyping)
      : automaton_(automaton), subtyping_(subtyping) {}

  // Nearest first. The reference stays valid.
  const std::vector<Offer>& of(Type declared, Type actual);

 private:
  using Pair = std::pair<Type, Type>;

  std::vector<Offer> search(Pair start);
  std::vector<Pair> pairs_below(Type declared, Type actual) const;
  std::optional<StateId> remainder(const State& declared, StateId actual);

  Automaton& automaton_;
  Subtyping& subtyping_;
  std::map<Pair, std::vector<Offer>> known_;
};

}  // namespace glp2cpp::typecheck
