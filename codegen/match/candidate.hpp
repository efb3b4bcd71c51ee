// What is left of each clause at some point of a matching tree, and what each answer does to it.
#pragma once

#include "codegen/match/matrix.hpp"

namespace glp2cpp::codegen {

// A clause that has not failed.
struct Candidate {
  std::size_t clause = 0;
  std::vector<const Need*> needs;

  // It cannot commit now. Its remaining needs can still show that it fails.
  bool is_blocked = false;
  std::vector<PositionId> readers;

  // Only the reducer can tell whether it commits or, if it is blocked, whether it fails.
  bool is_doubtful = false;

  [[nodiscard]] bool surely_suspends() const { return is_blocked && !is_doubtful && needs.empty(); }
};

using Candidates = std::vector<Candidate>;

// The key that the candidate needs at the position, or null.
const Key* key_needed(const Candidate& candidate, PositionId position);

// The position is an unbound reader.
Candidates after_unbound(const Matrix& matrix, Candidates candidates, PositionId position);

// The position holds a value of this kind.
Candidates after_bound(Candidates candidates, PositionId position, Expect found);

// The position has this key, which the candidate needs or does not mind.
Candidate after_key(Candidate candidate, PositionId position, const Key& key);

Candidates after_condition(Candidates candidates, ConditionId condition, bool outcome);

}  // namespace glp2cpp::codegen
