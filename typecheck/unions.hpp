// Flattens the alternatives of a type into one state, which must be deterministic: the top of a
// term selects one alternative.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "typecheck/automaton.hpp"

namespace glp2cpp::typecheck {

struct Clash {
  // Completes "the alternatives of T ...".
  std::string reason;

  // The two alternatives, as written, that brought in what clashes.
  frontend::SourceRange first;
  frontend::SourceRange second;
};

class UnionBuilder {
 public:
  UnionBuilder(const Automaton& automaton, State& state) : automaton_(automaton), state_(state) {}

  void add(Constant constant, frontend::SourceRange source);
  void add(Structure structure, frontend::SourceRange source);

  // Adds all the alternatives of a state that is already flat.
  void include(const State& member, frontend::SourceRange source);

  // Sorts the state, and gives its first clash.
  std::optional<Clash> finish();

 private:
  struct Leaf {
    // `kWildcard`, a primitive or an abstract type.
    StateId state;
    frontend::SourceRange source;
  };

  void add_leaf(StateId leaf, frontend::SourceRange source);
  void clash(std::string reason, frontend::SourceRange first, frontend::SourceRange second);
  void find_repeats();

  const Automaton& automaton_;
  State& state_;
  std::vector<Leaf> leaves_;
  std::vector<frontend::SourceRange> constant_sources_;
  std::vector<frontend::SourceRange> structure_sources_;
  std::optional<Clash> clash_;
};

}  // namespace glp2cpp::typecheck
