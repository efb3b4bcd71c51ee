#include "codegen/match/candidate.hpp"

#include <algorithm>

namespace glp2cpp::codegen {
namespace {

bool satisfies(Expect found, Expect wanted) {
  return found == wanted || wanted == Expect::Value ||
         (wanted == Expect::Number && found != Expect::Value);
}

void drop_bound_needs(Candidate& candidate, PositionId position, Expect found) {
  std::erase_if(candidate.needs, [&](const Need* need) {
    return need->kind == Need::Kind::Bound && need->position == position &&
           satisfies(found, need->expect);
  });
}

bool needs_value(const Candidate& candidate, PositionId position) {
  return std::any_of(candidate.needs.begin(), candidate.needs.end(), [position](const Need* need) {
    return need->kind != Need::Kind::Condition && need->position == position;
  });
}

void block(const Matrix& matrix, Candidate& candidate, PositionId position) {
  candidate.is_blocked = true;
  candidate.readers.push_back(position);
  std::erase_if(candidate.needs, [&](const Need* need) {
    const std::vector<PositionId> read = positions_read(matrix, *need);
    const bool is_hidden = std::any_of(
        read.begin(), read.end(), [&](PositionId one) { return is_within(matrix, one, position); });
    if (need->may_be_filled && need->position == position) {
      candidate.is_doubtful = true;
    }
    if (is_hidden && need->kind == Need::Kind::Condition) {
      candidate.is_doubtful = candidate.is_doubtful || matrix.conditions[need->condition].is_subtle;
    }
    return is_hidden;
  });
}

}  // namespace

const Key* key_needed(const Candidate& candidate, PositionId position) {
  for (const Need* const need : candidate.needs) {
    if (need->kind == Need::Kind::Key && need->position == position) {
      return &need->key;
    }
  }
  return nullptr;
}

Candidates after_unbound(const Matrix& matrix, Candidates candidates, PositionId position) {
  for (Candidate& candidate : candidates) {
    if (needs_value(candidate, position)) {
      block(matrix, candidate, position);
    }
  }
  return candidates;
}

Candidates after_bound(Candidates candidates, PositionId position, Expect found) {
  for (Candidate& candidate : candidates) {
    drop_bound_needs(candidate, position, found);
  }
  return candidates;
}

Candidate after_key(Candidate candidate, PositionId position, const Key& key) {
  std::erase_if(candidate.needs, [position](const Need* need) {
    return need->kind == Need::Kind::Key && need->position == position;
  });
  Expect found = key.kind == Key::Kind::Integer ? Expect::Integer : Expect::Value;
  found = key.kind == Key::Kind::Real ? Expect::Real : found;
  drop_bound_needs(candidate, position, found);
  return candidate;
}

Candidates after_condition(Candidates candidates, ConditionId condition, bool outcome) {
  const auto is_tested = [condition](const Need* need) {
    return need->kind == Need::Kind::Condition && need->condition == condition;
  };
  std::erase_if(candidates, [&](const Candidate& candidate) {
    return std::any_of(candidate.needs.begin(), candidate.needs.end(), [&](const Need* need) {
      return is_tested(need) && need->outcome != outcome;
    });
  });
  for (Candidate& candidate : candidates) {
    std::erase_if(candidate.needs, is_tested);
  }
  return candidates;
}

}  // namespace glp2cpp::codegen
