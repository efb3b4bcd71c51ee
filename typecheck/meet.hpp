// The meet of two types, which is the paths common to both. Guards narrow by it.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "typecheck/automaton.hpp"
#include "typecheck/expansion.hpp"
#include "typecheck/subtyping.hpp"

namespace glp2cpp::typecheck {

class Meets {
 public:
  Meets(Automaton& automaton, Expander& expander, Subtyping& subtyping)
      : automaton_(automaton), expander_(expander), subtyping_(subtyping) {}

  // Whether the meet is not empty.
  bool overlap(StateId left, StateId right);

  // One of the two if it is a subtype of the other, so that it keeps its name.
  StateId meet(StateId left, StateId right);

 private:
  struct Product {
    StateId left;
    StateId right;
    StateId result;
  };

  StateId product(StateId left, StateId right);
  void fill(Product pair);

  Automaton& automaton_;
  Expander& expander_;
  Subtyping& subtyping_;
  std::unordered_map<std::uint64_t, bool> overlaps_;
  std::unordered_map<std::uint64_t, StateId> meets_;
  std::vector<Product> unfilled_;
};

}  // namespace glp2cpp::typecheck
