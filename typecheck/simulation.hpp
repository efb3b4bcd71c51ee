// One step of the simulation that defines subtyping. `Subtyping` runs it to decide a question,
// and the search for a counter-example runs it to explain the answer.
#pragma once

#include <cstdint>
#include <vector>

#include "typecheck/automaton.hpp"

namespace glp2cpp::typecheck {

// Something at the top of the subtype that the supertype has no room for.
struct Gap {
  enum class Kind : std::uint8_t {
    Leaf,       // `leaf` is `kWildcard`, a primitive or an abstract type
    Constant,   // `constant`
    Structure,  // `structure`
    Mode,       // argument `index` of `structure` has the other mode there
  };

  Kind kind = Kind::Leaf;
  StateId leaf = kWildcard;
  const Constant* constant = nullptr;
  const Structure* structure = nullptr;
  std::size_t index = 0;
};

// `sub <: super` must hold too, for argument `index` of a structure.
struct Obligation {
  StateId sub;
  StateId super;
  const Structure* structure;
  std::size_t index;

  // The argument is a mode inversion, so the two sides have changed places.
  bool inverts;
};

struct Comparison {
  std::vector<Gap> gaps;
  std::vector<Obligation> obligations;
};

// `sub <: super` holds exactly if there is no gap and every obligation holds.
Comparison compare_tops(const Automaton& automaton, StateId sub, StateId super);

}  // namespace glp2cpp::typecheck
