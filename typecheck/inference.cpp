#include "typecheck/inference.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "typecheck/candidates.hpp"
#include "typecheck/graph.hpp"

namespace glp2cpp::typecheck {
namespace {

// The search may be exponential when there is no solution, so it has a budget.
constexpr std::size_t kSearchSteps = 2000;
constexpr std::size_t kSearchStepsPerSlot = 32;

// Calls whose types depend on each other, directly or through `:=`. Each group is solved alone.
std::vector<std::vector<std::uint32_t>> independent_groups(const ModedClause& moded) {
  const auto is_variable = [&](const Occurrence& occurrence) {
    if (occurrence.site.part != Part::Body) {
      return false;
    }
    const ModedGoal::Kind kind = moded.goals()[occurrence.site.goal].kind;
    return kind == ModedGoal::Kind::Inferred || kind == ModedGoal::Kind::Assignment;
  };
  Graph shares(moded.goals().size());
  for (const Occurrence& occurrence : moded.occurrences()) {
    const Occurrence* writer = moded.supplier(occurrence.term->variable);
    if (writer != nullptr && is_variable(*writer) && is_variable(occurrence)) {
      shares[writer->site.goal].push_back(occurrence.site.goal);
      shares[occurrence.site.goal].push_back(writer->site.goal);
    }
  }
  const Components components = find_components(shares);
  std::vector<std::vector<std::uint32_t>> groups(shares.size());
  for (std::uint32_t goal = 0; goal < shares.size(); ++goal) {
    if (moded.goals()[goal].kind == ModedGoal::Kind::Inferred) {
      groups[components.component[goal]].push_back(goal);
    }
  }
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return groups;
}

class Inference {
 public:
  explicit Inference(ModedClause& moded)
      : moded_(moded), candidates_(moded), calls_(moded.goals().size()) {}

  void solve(const std::vector<std::uint32_t>& group) {
    may_invert_ = true;
    restart(group);
    if (!search()) {
      may_invert_ = false;
      restart(group);
      settle_for_least_errors(group);
    }
    for (const std::uint32_t goal : group) {
      withdraw(goal);
    }
    stale_.clear();
  }

 private:
  struct Choice {
    Slot slot;
    Candidate candidate;
  };

  // A candidate is first tried and then excluded. Excluding them all puts a slot off until
  // binding another one offers it something new.
  struct Decision {
    Choice choice;
    bool is_excluded;
  };

  struct CallState {
    std::optional<Choice> best;
    std::set<std::pair<std::size_t, Type>> excluded;
  };

  bool search() {
    std::vector<Decision> decisions;
    for (std::size_t steps = kSearchSteps + kSearchStepsPerSlot * unbound_; unbound_ != 0;
         --steps) {
      const std::optional<Choice> choice = pick();
      if (steps == 0 || (!choice && !backtrack(decisions))) {
        return false;
      }
      if (!choice) {
        continue;
      }
      const std::size_t before = moded_.violations();
      bind(choice->slot, choice->candidate.type);
      decisions.push_back({*choice, false});
      if (moded_.violations() > before || !is_accepted(choice->slot.goal)) {
        backtrack(decisions);
      }
    }
    return true;
  }

  // Excludes the latest candidate that is bound, forgetting the exclusions made since.
  bool backtrack(std::vector<Decision>& decisions) {
    for (; !decisions.empty(); decisions.pop_back()) {
      auto& [choice, is_excluded] = decisions.back();
      const std::pair key(choice.slot.parameter, choice.candidate.type);
      if (!is_excluded) {
        is_excluded = true;
        calls_[choice.slot.goal].excluded.insert(key);
        bind(choice.slot, {kPending});
        return true;
      }
      calls_[choice.slot.goal].excluded.erase(key);
      stale_.insert(choice.slot.goal);
    }
    return false;
  }

  void settle_for_least_errors(const std::vector<std::uint32_t>& group) {
    while (const std::optional<Choice> choice = pick()) {
      bind_least_wrong(choice->slot);
    }
    for (const std::uint32_t goal : group) {
      for (std::size_t parameter = 0; parameter < moded_.goal(goal).bindings.size(); ++parameter) {
        if (moded_.goal(goal).bindings[parameter].state == kPending) {
          bind({goal, parameter}, {kUnknown});
          moded_.goal(goal).failed_parameter = parameter;
          moded_.goal(goal).failed_candidates.clear();
        }
      }
    }
  }

  void bind_least_wrong(Slot slot) {
    constexpr std::size_t kMostTried = 32;
    const std::size_t before = moded_.violations();
    std::vector<Type> tried;
    std::pair<std::size_t, Type> best(std::numeric_limits<std::size_t>::max(), {});
    for (const Candidate& candidate : candidates_.of(slot, false)) {
      if (tried.size() < kMostTried &&
          std::count(tried.begin(), tried.end(), candidate.type) == 0) {
        tried.push_back(candidate.type);
        bind(slot, candidate.type);
        const std::size_t errors = moded_.violations() + (is_accepted(slot.goal) ? 0 : 1);
        if (errors < best.first) {
          best = {errors, candidate.type};
        }
      }
    }
    bind(slot, best.second);
    if (best.first > before) {
      moded_.goal(slot.goal).failed_parameter = slot.parameter;
      moded_.goal(slot.goal).failed_candidates = std::move(tried);
    }
  }

  void restart(const std::vector<std::uint32_t>& group) {
    std::size_t slots = 0;
    for (const std::uint32_t goal : group) {
      const Bindings& bindings = moded_.goal(goal).bindings;
      for (std::size_t parameter = 0; parameter < bindings.size(); ++parameter) {
        if (bindings[parameter].state != kPending) {
          bind({goal, parameter}, {kPending});
        }
      }
      slots += bindings.size();
      calls_[goal].excluded.clear();
      stale_.insert(goal);
    }
    unbound_ = slots;
  }

  void bind(Slot slot, Type type) {
    unbound_ += type.state == kPending ? 1 : 0;
    unbound_ -= moded_.goal(slot.goal).bindings[slot.parameter].state == kPending ? 1 : 0;
    for (const std::uint32_t goal : moded_.bind(slot.goal, slot.parameter, type)) {
      if (moded_.goal(goal).kind == ModedGoal::Kind::Inferred) {
        stale_.insert(goal);
      }
    }
    stale_.insert(slot.goal);
  }

  // Whether the callee's clauses are well typed, once all the call's parameters are bound.
  bool is_accepted(std::uint32_t index) {
    const ModedGoal& goal = moded_.goal(index);
    Environment& environment = moded_.environment();
    return std::count(goal.bindings.begin(), goal.bindings.end(), Type{kPending}) != 0 ||
           environment.accepts(environment.instance(*goal.signature, goal.bindings));
  }

  // Stale calls are ranked again only until one has the best rank there is, so that a call with
  // many partners is not ranked again after each of them.
  std::optional<Choice> pick() {
    const auto has_best_rank = [&] {
      return !agenda_.empty() && agenda_.begin()->first == Rank::Supplied &&
             !stale_.contains(agenda_.begin()->second);
    };
    while (!stale_.empty() && !has_best_rank()) {
      auto next = stale_.lower_bound(cursor_);
      next = next == stale_.end() ? stale_.begin() : next;
      const std::uint32_t goal = *next;
      stale_.erase(next);
      rank(goal);
      cursor_ = goal + 1;
    }
    return agenda_.empty() ? std::nullopt : calls_[agenda_.begin()->second].best;
  }

  void withdraw(std::uint32_t goal) {
    if (const std::optional<Choice> old = std::exchange(calls_[goal].best, std::nullopt)) {
      agenda_.erase({old->candidate.rank, goal});
    }
  }

  void rank(std::uint32_t goal) {
    withdraw(goal);
    CallState& call = calls_[goal];
    const Bindings& bindings = moded_.goal(goal).bindings;
    for (std::size_t parameter = 0; parameter < bindings.size(); ++parameter) {
      if (bindings[parameter].state != kPending) {
        continue;
      }
      for (const Candidate& candidate : candidates_.of({goal, parameter}, may_invert_)) {
        if (!call.excluded.contains({parameter, candidate.type}) &&
            (!call.best || candidate.rank < call.best->candidate.rank)) {
          call.best = Choice{{goal, parameter}, candidate};
        }
      }
    }
    if (call.best) {
      agenda_.emplace(call.best->candidate.rank, goal);
    }
  }

  ModedClause& moded_;
  Candidates candidates_;
  std::vector<CallState> calls_;
  std::set<std::pair<Rank, std::uint32_t>> agenda_;
  std::set<std::uint32_t> stale_;
  std::uint32_t cursor_ = 0;
  std::size_t unbound_ = 0;
  bool may_invert_ = true;
};

}  // namespace

void infer_bindings(ModedClause& moded) {
  if (std::none_of(moded.goals().begin(), moded.goals().end(),
                   [](const ModedGoal& goal) { return goal.kind == ModedGoal::Kind::Inferred; })) {
    return;
  }
  Inference inference(moded);
  for (const std::vector<std::uint32_t>& group : independent_groups(moded)) {
    inference.solve(group);
  }
}

}  // namespace glp2cpp::typecheck
