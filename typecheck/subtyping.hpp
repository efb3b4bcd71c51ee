// Coinductive subtyping between output types: covariant, and contravariant at a mode inversion.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "typecheck/automaton.hpp"

namespace glp2cpp::typecheck {

// Remembers its answers, which stay true as the automaton grows.
class Subtyping {
 public:
  explicit Subtyping(const Automaton& automaton) : automaton_(&automaton) {}

  bool is_subtype(StateId sub, StateId super);

  // The same mode, and each a subtype of the other.
  bool are_equal(Type left, Type right);

 private:
  const Automaton* automaton_;
  std::unordered_map<std::uint64_t, bool> known_;
};

}  // namespace glp2cpp::typecheck
