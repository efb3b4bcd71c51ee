// The sizes past which type checking is refused with a located error.
#pragma once

#include <cstddef>

namespace glp2cpp::typecheck {

// The states that expanding templates may add to the automaton.
constexpr std::size_t kMaxExpandedStates = 300'000;

// The alternatives and their arguments, over all states, once unions are flattened. A long name
// counts as several.
constexpr std::size_t kMaxAlternatives = 3'000'000;
constexpr std::size_t kBytesPerAlternative = 64;

// The steps that comparing types may take in all. Two types can have as many pairs of states to
// compare as the product of their sizes.
constexpr std::size_t kMaxComparisonSteps = 10'000'000;

// The clauses that may be checked again at instantiations, beyond four times the program's own.
constexpr std::size_t kMaxRecheckedClauses = 200'000;

}  // namespace glp2cpp::typecheck
