// Every guard, with its three outcomes.
#pragma once

#include <optional>
#include <vector>

#include "rt/core/machine.hpp"

namespace glp::detail {

enum class Verdict : std::uint8_t { Succeeds, Suspends, Fails };

// How far a guard on whole terms has got, so that it need not start over for each new piece.
struct Frontier {
  std::vector<Term> readers;

  // For `=?=` and `=?\=`: what is still to be compared.
  std::vector<Term> lefts;
  std::vector<Term> rights;

  bool allows_writers = false;

  // The goal's writers that the clause's head assigns. Only a whole try sees their values.
  std::vector<Term> tentative = {};
};

// What a suspended guard, clause or goal is waiting for.
struct Needs {
  std::vector<Term> readers;
  std::vector<Frontier> frontiers;
  std::optional<double> milliseconds;
  bool idleness = false;
};

void clear(Needs& needs);
void add(Needs& needs, Needs& more);

// What the guards of time know about the goal.
struct Circumstances {
  bool timer_has_fired = false;
  bool is_idle = false;
};

// `needs` is meaningful only if the guard suspends.
Verdict judge(Machine& machine, Guard guard, std::span<const Term> operands,
              const Circumstances& circumstances, Needs& needs);

// Moves a frontier past what has arrived. False if its guard may have been decided.
bool advance(Machine& machine, Frontier& frontier);

}  // namespace glp::detail
