#include "typecheck/inference.hpp"

#include <algorithm>
#include <iterator>
#include <limits>
#include <set>
#include <utility>

#include "typecheck/candidates.hpp"
#include "typecheck/dependencies.hpp"

namespace glp2cpp::typecheck {
namespace {

// The search may be exponential when there is no solution, so it has a budget.
constexpr std::size_t kSearchSteps = 2000;
constexpr std::size_t kSearchStepsPerSlot = 32;

// Looking at this many goals for the causes of a failure counts as one step.
constexpr std::size_t kGoalsPerStep = 8;

class Inference {
 public:
  explicit Inference(ModedClause& moded)
      : moded_(moded), candidates_(moded), dependencies_(moded), calls_(moded.goals().size()) {}

  void solve() {
    for (const Goals& group : dependencies_.groups()) {
      solve(group);
    }
  }

 private:
  struct Choice {
    Slot slot;
    Candidate candidate;
  };

  // The decisions that a failure follows from, by their places in `decisions_`.
  using Causes = std::set<std::size_t>;

  // A candidate is first tried and then excluded. Excluding them all puts a slot off until
  // binding another one offers it something new.
  struct Decision {
    Slot slot;
    Type type;
    bool is_excluded = false;
    // The earlier decisions under which the candidate failed.
    Causes causes{};
  };

  struct CallState {
    std::optional<Choice> best;
    std::set<std::pair<std::size_t, Type>> excluded;
    std::vector<std::size_t> decisions;
  };

  // Putting slots off makes the search complete, and can make it long. Without that it is short.
  void solve(const Goals& group) {
    may_invert_ = true;
    may_put_off_ = true;
    bool is_solved = search(group);
    if (!is_solved && steps_left_ < 0) {
      may_put_off_ = false;
      is_solved = search(group);
    }
    if (!is_solved) {
      may_invert_ = false;
      settle_for_least_errors(group);
    }
    for (const std::uint32_t goal : group) {
      withdraw(goal);
    }
    stale_.clear();
  }

  bool search(const Goals& group) {
    restart(group);
    steps_left_ = kSearchSteps + kSearchStepsPerSlot * unbound_;
    while (unbound_ != 0) {
      const std::optional<Choice> choice = pick();
      if (--steps_left_ < 0 || !(choice ? decide(*choice) : jump_back(causes_of_dead_end(group)))) {
        return false;
      }
    }
    return true;
  }

  // Says whether the search can go on.
  bool decide(const Choice& choice) {
    const std::uint32_t goal = choice.slot.goal;
    const std::size_t before = moded_.violations();
    bind(choice.slot, choice.candidate.type);
    calls_[goal].decisions.push_back(decisions_.size());
    decisions_.push_back({choice.slot, choice.candidate.type});
    if (moded_.violations() <= before && is_accepted(goal)) {
      return true;
    }
    return jump_back(decisions_around(goal));
  }

  // Adjacent calls that all lack candidates can get new ones only from the calls around them. Of
  // several such sets, the one that goes furthest back comes first, as mending it undoes the rest.
  Causes causes_of_dead_end(const Goals& group) {
    const auto is_stuck = [this](std::uint32_t goal) { return !is_bound(goal); };
    const auto reach = [](const Causes& causes) {
      return causes.empty() ? 0 : *causes.rbegin() + 1;
    };
    std::optional<Causes> earliest;
    std::set<std::uint32_t> seen;
    steps_left_ -= group.size() / kGoalsPerStep;
    for (const std::uint32_t goal : group) {
      if (!is_stuck(goal) || seen.contains(goal)) {
        continue;
      }
      const Goals involved = dependencies_.around(goal, is_stuck);
      seen.insert(involved.begin(), involved.end());
      Causes causes = decisions_on(involved);
      if (!earliest || reach(causes) < reach(*earliest)) {
        earliest = std::move(causes);
      }
    }
    return std::move(*earliest);
  }

  Causes decisions_around(std::uint32_t goal) {
    return decisions_on(dependencies_.around(goal, [](std::uint32_t) { return false; }));
  }

  Causes decisions_on(const Goals& goals) {
    steps_left_ -= goals.size() / kGoalsPerStep;
    Causes causes;
    for (const std::uint32_t goal : goals) {
      causes.insert(calls_[goal].decisions.begin(), calls_[goal].decisions.end());
    }
    return causes;
  }

  // Excludes the latest bound candidate that is a cause. Trying other candidates for what was
  // decided since then would only meet the same failure, in exponentially many ways.
  bool jump_back(Causes causes) {
    while (!causes.empty()) {
      const std::size_t latest = causes.extract(std::prev(causes.end())).value();
      while (decisions_.size() > latest + 1) {
        undo_decision();
      }
      Decision& decision = decisions_.back();
      if (std::exchange(decision.is_excluded, true)) {
        causes.merge(decision.causes);
        continue;
      }
      decision.causes = std::move(causes);
      calls_[decision.slot.goal].excluded.emplace(decision.slot.parameter, decision.type);
      bind(decision.slot, {kPending});
      if (may_put_off_ || best_candidate(decision.slot)) {
        return true;
      }
      causes = decisions_around(decision.slot.goal);
    }
    return false;
  }

  void undo_decision() {
    const Decision& decision = decisions_.back();
    CallState& call = calls_[decision.slot.goal];
    if (decision.is_excluded) {
      call.excluded.erase({decision.slot.parameter, decision.type});
      stale_.insert(decision.slot.goal);
    } else {
      bind(decision.slot, {kPending});
    }
    call.decisions.pop_back();
    decisions_.pop_back();
  }

  void settle_for_least_errors(const Goals& group) {
    restart(group);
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

  void restart(const Goals& group) {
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
      calls_[goal].decisions.clear();
      stale_.insert(goal);
    }
    unbound_ = slots;
    decisions_.clear();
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

  bool is_bound(std::uint32_t goal) const {
    const Bindings& bindings = moded_.goal(goal).bindings;
    return std::find(bindings.begin(), bindings.end(), Type{kPending}) == bindings.end();
  }

  // Whether the callee's clauses are well typed, once all the call's parameters are bound.
  bool is_accepted(std::uint32_t index) {
    const ModedGoal& goal = moded_.goal(index);
    Environment& environment = moded_.environment();
    return !is_bound(index) ||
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

  std::optional<Candidate> best_candidate(Slot slot) const {
    for (const Candidate& candidate : candidates_.of(slot, may_invert_)) {
      if (!calls_[slot.goal].excluded.contains({slot.parameter, candidate.type})) {
        return candidate;
      }
    }
    return std::nullopt;
  }

  void rank(std::uint32_t goal) {
    withdraw(goal);
    CallState& call = calls_[goal];
    const Bindings& bindings = moded_.goal(goal).bindings;
    for (std::size_t parameter = 0; parameter < bindings.size(); ++parameter) {
      if (bindings[parameter].state != kPending) {
        continue;
      }
      const std::optional<Candidate> candidate = best_candidate({goal, parameter});
      if (candidate && (!call.best || candidate->rank < call.best->candidate.rank)) {
        call.best = Choice{{goal, parameter}, *candidate};
      }
    }
    if (call.best) {
      agenda_.emplace(call.best->candidate.rank, goal);
    }
  }

  ModedClause& moded_;
  Candidates candidates_;
  Dependencies dependencies_;
  std::vector<CallState> calls_;
  std::vector<Decision> decisions_;
  std::set<std::pair<Rank, std::uint32_t>> agenda_;
  std::set<std::uint32_t> stale_;
  std::uint32_t cursor_ = 0;
  std::size_t unbound_ = 0;
  std::int64_t steps_left_ = 0;
  bool may_invert_ = true;
  bool may_put_off_ = true;
};

}  // namespace

void infer_bindings(ModedClause& moded) {
  if (std::any_of(moded.goals().begin(), moded.goals().end(),
                  [](const ModedGoal& goal) { return goal.kind == ModedGoal::Kind::Inferred; })) {
    Inference(moded).solve();
  }
}

}  // namespace glp2cpp::typecheck
