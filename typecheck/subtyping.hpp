// Coinductive subtyping between output types: covariant, and contravariant at a mode inversion.
#pragma once

#include <cstdint>
#include <unordered_map>

#include "frontend/diagnostics.hpp"
#include "typecheck/automaton.hpp"
#include "typecheck/limits.hpp"

namespace glp2cpp::typecheck {

// Remembers its answers, which stay true as the automaton grows.
class Subtyping {
 public:
  explicit Subtyping(const Automaton& automaton) : automaton_(&automaton) {}

  bool is_subtype(StateId sub, StateId super);

  // The same mode, and each a subtype of the other.
  bool are_equal(Type left, Type right);

  // Counts the work of comparing a state with another, here or in any search over pairs, and
  // says whether it is within the limit. Past it every type fits, and the program is refused.
  bool may_compare(StateId state);
  bool is_past_limit() const { return steps_ > kMaxComparisonSteps; }

  // Reports that at `use`, once.
  void report_limit(frontend::SourceRange use, frontend::Diagnostics& diagnostics);
  void forget_limit_report() { is_limit_reported_ = false; }

 private:
  const Automaton* automaton_;
  std::unordered_map<std::uint64_t, bool> known_;
  std::size_t steps_ = 0;
  bool is_limit_reported_ = false;
};

}  // namespace glp2cpp::typecheck
