// Shows why one type is not a subtype of another, by a smallest term that tells them apart.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "frontend/diagnostics.hpp"
#include "frontend/term.hpp"
#include "typecheck/automaton.hpp"
#include "typecheck/simulation.hpp"

namespace glp2cpp::typecheck {

struct Counterexample {
  // The whole term, unless it is too deep to show, and the part of it where the types differ.
  // `_` stands for a part that the other side produces, or that has no short literal.
  std::optional<frontend::Term> term;
  frontend::Term part;
  frontend::Variables variables;

  // At the part's position: the type that has it and the type that lacks it.
  StateId has{};
  StateId lacks{};
  Gap gap;

  // The part lies below an odd number of mode inversions, so the supertype's side produces it.
  bool is_inverted = false;
};

// Nothing if `sub <: super`, or if the types are so vast that the search gives up.
std::optional<Counterexample> find_counterexample(const Automaton& automaton, StateId sub,
                                                  StateId super);

// Adds the counter-example to a report. `supplier` and `receiver` are phrases that name who
// holds the term at `sub` and who takes it at `super`.
void add_counterexample(frontend::Report& report, const Automaton& automaton, StateId sub,
                        StateId super, std::string_view supplier, std::string_view receiver);

}  // namespace glp2cpp::typecheck
