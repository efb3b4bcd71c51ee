#include "typecheck/subtyping.hpp"

#include <unordered_set>
#include <utility>
#include <vector>

#include "typecheck/simulation.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr frontend::Diagnostic<std::size_t> kComparisonTooLarge{
    frontend::Severity::Error, "comparison-too-large",
    "comparing the types that are used here passes the limit of {0} steps"};

}  // namespace

// The automaton is deterministic, so the answer is yes exactly if no pair of states that the two
// types reach together has a gap. Then each of those pairs holds; otherwise each pair on the path
// to the gap does not.
bool Subtyping::is_subtype(StateId sub, StateId super) {
  if (sub == super) {
    return true;
  }
  if (const auto found = known_.find(pair_key(sub, super)); found != known_.end()) {
    return found->second;
  }

  struct Pair {
    StateId sub;
    StateId super;
    std::size_t parent;
  };
  std::vector<Pair> pairs = {{sub, super, 0}};
  std::unordered_set<std::uint64_t> seen = {pair_key(sub, super)};
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    if (!may_compare(pairs[index].sub)) {
      return true;
    }
    const Comparison step = compare_tops(*automaton_, pairs[index].sub, pairs[index].super);
    bool holds = step.gaps.empty();
    for (const Obligation& next : step.obligations) {
      const std::uint64_t key = pair_key(next.sub, next.super);
      if (const auto found = known_.find(key); found != known_.end()) {
        holds = holds && found->second;
      } else if (next.sub != next.super && seen.insert(key).second) {
        pairs.push_back({next.sub, next.super, index});
      }
    }
    if (!holds) {
      for (std::size_t failed = index; failed != 0; failed = pairs[failed].parent) {
        known_.emplace(pair_key(pairs[failed].sub, pairs[failed].super), false);
      }
      known_.emplace(pair_key(sub, super), false);
      return false;
    }
  }
  for (const std::uint64_t key : seen) {
    known_.emplace(key, true);
  }
  return true;
}

bool Subtyping::may_compare(StateId state) {
  steps_ += 1 + (*automaton_)[state].size();
  return !is_past_limit();
}

void Subtyping::report_limit(frontend::SourceRange use, frontend::Diagnostics& diagnostics) {
  if (is_past_limit() && !std::exchange(is_limit_reported_, true)) {
    diagnostics.emit(kComparisonTooLarge, use, kMaxComparisonSteps);
  }
}

bool Subtyping::are_equal(Type left, Type right) {
  return left.mode == right.mode && is_subtype(left.state, right.state) &&
         is_subtype(right.state, left.state);
}

}  // namespace glp2cpp::typecheck
