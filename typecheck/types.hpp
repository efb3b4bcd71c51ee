// The automaton of one program, with the operations on it and what they remember.
#pragma once

#include "frontend/program.hpp"
#include "typecheck/automaton.hpp"
#include "typecheck/expansion.hpp"
#include "typecheck/meet.hpp"
#include "typecheck/offers.hpp"
#include "typecheck/subtyping.hpp"

namespace glp2cpp::typecheck {

struct Types {
  explicit Types(const frontend::Program& program) : expander(program, automaton) {}
  Types(const Types&) = delete;
  Types& operator=(const Types&) = delete;

  Automaton automaton;
  Expander expander;
  Subtyping subtyping{automaton};
  Meets meets{automaton, expander, subtyping};
  Offers offers{automaton, subtyping};

  bool is_past_limit() const { return expander.is_past_limit() || subtyping.is_past_limit(); }
};

}  // namespace glp2cpp::typecheck
