#include "typecheck/dependencies.hpp"

#include <unordered_set>

namespace glp2cpp::typecheck {
namespace {

bool may_vary(const ModedGoal& goal) {
  return goal.kind == ModedGoal::Kind::Inferred || goal.kind == ModedGoal::Kind::Assignment;
}

// For each goal, those that take a value from it and whose types may follow that value's.
Graph takers_of(const ModedClause& moded) {
  Graph takers(moded.goals().size());
  for (const Occurrence& occurrence : moded.occurrences()) {
    const Occurrence* writer = moded.supplier(occurrence.term->variable);
    if (writer != nullptr && writer != &occurrence && writer->site.part == Part::Body &&
        occurrence.site.part == Part::Body && may_vary(moded.goal_at(occurrence.site))) {
      takers[writer->site.goal].push_back(occurrence.site.goal);
    }
  }
  return takers;
}

}  // namespace

// A `:=` that no inferred call feeds has its type already, so it joins nothing.
Dependencies::Dependencies(const ModedClause& moded)
    : moded_(moded), neighbours_(moded.goals().size()) {
  std::vector<bool> varies(neighbours_.size());
  Goals pending;
  const auto add = [&](std::uint32_t goal) {
    if (!varies[goal]) {
      varies[goal] = true;
      pending.push_back(goal);
    }
  };
  for (std::uint32_t goal = 0; goal < varies.size(); ++goal) {
    if (moded.goals()[goal].kind == ModedGoal::Kind::Inferred) {
      add(goal);
    }
  }
  const Graph takers = takers_of(moded);
  while (!pending.empty()) {
    const std::uint32_t goal = pending.back();
    pending.pop_back();
    for (const std::uint32_t taker : takers[goal]) {
      neighbours_[goal].push_back(taker);
      neighbours_[taker].push_back(goal);
      add(taker);
    }
  }
}

std::vector<Goals> Dependencies::groups() const {
  const Components components = find_components(neighbours_);
  std::vector<Goals> groups(neighbours_.size());
  for (std::uint32_t goal = 0; goal < neighbours_.size(); ++goal) {
    if (moded_.goals()[goal].kind == ModedGoal::Kind::Inferred) {
      groups[components.component[goal]].push_back(goal);
    }
  }
  std::erase_if(groups, [](const Goals& group) { return group.empty(); });
  return groups;
}

Goals Dependencies::around(std::uint32_t call,
                           const std::function<bool(std::uint32_t)>& goes_on) const {
  Goals found = {call};
  std::unordered_set<std::uint32_t> seen = {call};
  for (std::size_t next = 0; next != found.size();) {
    const std::uint32_t goal = found[next++];
    if (goal != call && moded_.goals()[goal].kind == ModedGoal::Kind::Inferred && !goes_on(goal)) {
      continue;
    }
    for (const std::uint32_t neighbour : neighbours_[goal]) {
      if (seen.insert(neighbour).second) {
        found.push_back(neighbour);
      }
    }
  }
  return found;
}

}  // namespace glp2cpp::typecheck
