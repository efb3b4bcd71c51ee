#include "typecheck/candidates.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <tuple>
#include <utility>

namespace glp2cpp::typecheck {
namespace {

// Distant bounds only order the search, so a few are enough.
constexpr std::size_t kMaxDistantBounds = 16;

// The candidates for one slot. Those that hold a parameter left open are kept apart.
class Shortlist {
 public:
  Shortlist(const Automaton& automaton, bool may_stay_open)
      : automaton_(automaton), may_stay_open_(may_stay_open) {}

  // Says whether the type is a candidate with nothing open or pending in it.
  bool add(Type type, Rank rank, const std::function<bool(Type)>& is_proven) {
    const Reach& reaches = automaton_[type].reaches;
    if (reaches.pending) {
      is_partly_known_ = true;
      return false;
    }
    if (reaches.unknown && rank == Rank::Supplied) {
      closed_.insert(closed_.begin(), {rank, type});
      return true;
    }
    if (!reaches.open) {
      closed_.push_back({is_proven(type) ? rank : Rank::Unproven, type});
    } else if (may_stay_open_ || type.state != kOpen) {
      open_.push_back({Rank::WithOpen, type});
    }
    return !reaches.open;
  }

  std::vector<Candidate> best_first(bool with_open) && {
    std::stable_sort(
        closed_.begin(), closed_.end(),
        [](const Candidate& one, const Candidate& other) { return one.rank < other.rank; });
    if (with_open && open_.empty() && may_stay_open_) {
      closed_.push_back({is_partly_known_ ? Rank::OpenLast : Rank::Open, {kOpen}});
    } else if (with_open) {
      closed_.insert(closed_.end(), open_.begin(), open_.end());
    }
    return std::move(closed_);
  }

 private:
  const Automaton& automaton_;
  bool may_stay_open_;
  bool is_partly_known_ = false;
  std::vector<Candidate> closed_;
  std::vector<Candidate> open_;
};

}  // namespace

Candidates::Candidates(const ModedClause& moded)
    : moded_(moded), environment_(moded.environment()), calls_(moded.goals().size()) {
  std::vector<std::uint32_t> inferred;
  for (std::uint32_t index = 0; index < calls_.size(); ++index) {
    const ModedGoal& goal = moded.goals()[index];
    if (goal.kind != ModedGoal::Kind::Inferred) {
      continue;
    }
    ModedTerms abstract;
    add_moded_terms(environment_.types.automaton, goal.call->arguments, goal.signature->arguments,
                    {Part::Body}, abstract);
    for (const Occurrence& occurrence : abstract.occurrences) {
      calls_[index].patterns.push_back(occurrence.type);
    }
    calls_[index].distant_bounds.resize(goal.bindings.size());
    inferred.push_back(index);
  }
  std::vector<Flow> flows;
  for (const std::uint32_t goal : inferred) {
    add_flows(goal, flows);
  }
  spread_bounds(flows);
}

std::vector<Candidates::Bound> Candidates::partner_bounds(Slot slot, bool may_invert) const {
  const ModedGoal& goal = moded_.goals()[slot.goal];
  const StateId parameter = goal.signature->parameters[slot.parameter].state;
  std::vector<Bound> bounds;
  std::set<std::tuple<Type, bool, bool>> seen;
  for (std::uint32_t index = goal.first; index < goal.last; ++index) {
    const Type pattern = calls_[slot.goal].patterns[index - goal.first];
    const State& declared = environment_.types.automaton[pattern];
    const Occurrence& own = moded_.occurrences()[index];
    const VariableId variable = own.term->variable;
    if (!declared.reaches.parameter || moded_.supplier(variable) == nullptr) {
      continue;
    }
    const bool inverts = may_invert && declared.is_abstract();
    const Mode mode = inverts ? own_mode(*own.term, Part::Body) : pattern.mode;
    const bool is_direct = own.term == &goal.call->arguments[own.site.argument];
    const auto add_partner = [&](StateId partner) {
      for (const Offer& offer : environment_.types.offers.of(pattern, {partner, mode})) {
        if (offer.parameter == parameter &&
            seen.emplace(offer.type, offer.is_lower_bound, is_direct).second) {
          bounds.push_back({offer.type, offer.is_lower_bound, is_direct});
        }
      }
    };
    if (own.term->is_reader || moded_.supplier(variable) != &own) {
      add_partner(moded_.value(variable));
      continue;
    }
    for (const std::uint32_t other : moded_.occurrences_of(variable)) {
      const Occurrence& partner = moded_.occurrences()[other];
      const Part part = partner.site.part;
      if (partner.term->is_reader && (part == Part::Head || part == Part::Body)) {
        add_partner(partner.type.state);
      }
    }
  }
  return bounds;
}

// Finds where a parameter of this call stands at the same position as one of a call that feeds it.
void Candidates::add_flows(std::uint32_t goal, std::vector<Flow>& flows) const {
  const ModedGoal& reading = moded_.goals()[goal];
  for (std::uint32_t index = reading.first; index < reading.last; ++index) {
    const frontend::Term& variable = *moded_.occurrences()[index].term;
    const Occurrence* writer = moded_.supplier(variable.variable);
    if (!variable.is_reader || writer == nullptr || writer->site.part != Part::Body) {
      continue;
    }
    const ModedGoal& writing = moded_.goals()[writer->site.goal];
    if (writing.kind != ModedGoal::Kind::Inferred) {
      continue;
    }
    const std::size_t position = writer - &moded_.occurrences()[writing.first];
    const Type supplied = calls_[writer->site.goal].patterns[position];
    const Type expected = calls_[goal].patterns[index - reading.first];
    for (const Offer& offer : environment_.types.offers.of(expected, supplied.dual())) {
      const Slot own{goal, reading.signature->index_of_parameter(offer.parameter)};
      const Slot other{writer->site.goal, writing.signature->index_of_parameter(offer.type.state)};
      if (other.parameter < writing.bindings.size() && !offer.type.is_consumed()) {
        flows.push_back(offer.is_lower_bound ? Flow{other, own} : Flow{own, other});
      }
    }
  }
}

bool Candidates::add_distant_bound(Slot slot, Bound bound) {
  std::vector<Bound>& bounds = calls_[slot.goal].distant_bounds[slot.parameter];
  if (bounds.size() == kMaxDistantBounds ||
      std::find(bounds.begin(), bounds.end(), bound) != bounds.end()) {
    return false;
  }
  bounds.push_back(bound);
  return true;
}

// Lower bounds travel with the data and upper bounds against it. Without them, a wrong choice at
// the start of a chain of calls would show only at its end.
void Candidates::spread_bounds(const std::vector<Flow>& flows) {
  std::map<std::pair<std::uint32_t, std::size_t>, std::vector<Flow>> flows_at;
  for (const Flow& flow : flows) {
    flows_at[{flow.from.goal, flow.from.parameter}].push_back(flow);
    flows_at[{flow.to.goal, flow.to.parameter}].push_back(flow);
  }
  std::vector<std::pair<Slot, Bound>> work;
  const auto add = [&](Slot slot, Bound bound) {
    if (add_distant_bound(slot, bound)) {
      work.emplace_back(slot, bound);
    }
  };
  for (const auto& [key, unused] : flows_at) {
    const Slot slot{key.first, key.second};
    for (const Bound& bound : partner_bounds(slot, false)) {
      if (!environment_.types.automaton[bound.type].reaches.pending) {
        add(slot, {bound.type, bound.is_lower});
      }
    }
  }
  while (!work.empty()) {
    const auto [slot, bound] = work.back();
    work.pop_back();
    for (const Flow& flow : flows_at[{slot.goal, slot.parameter}]) {
      add(bound.is_lower ? flow.to : flow.from, bound);
    }
  }
}

std::vector<Type> Candidates::forced(Slot slot) const {
  const ModedGoal& goal = moded_.goals()[slot.goal];
  const Callee& callee = environment_.callees[goal.signature->procedure];
  const TypedProcedure& typed = environment_.procedures[goal.signature->procedure];
  std::vector<Type> types;
  if (typed.is_parametric) {
    return types;
  }
  if (environment_.is_goal) {
    for (const Instantiation& known : typed.instantiations) {
      types.push_back(known.bindings[slot.parameter]);
    }
    return types;
  }

  // An import has parameters of its own, which stand at those of the callee.
  const Signature& signature = *goal.signature;
  const Bindings own = environment_.instance(signature, signature.parameters).bindings;
  for (const Offer& offer : callee.forced) {
    if (own[callee.signature.index_of_parameter(offer.parameter)] !=
        signature.parameters[slot.parameter]) {
      continue;
    }
    // One parameter may be forced to be another.
    const std::size_t other = callee.signature.index_of_parameter(offer.type.state);
    if (other < own.size()) {
      types.push_back(environment_.instance(signature, goal.bindings).bindings[other]);
    } else if (!environment_.types.automaton[offer.type].reaches.parameter) {
      types.push_back(offer.type);
    }
  }
  return types;
}

bool Candidates::is_within(Type type, const std::vector<Bound>& bounds) const {
  Subtyping& subtyping = environment_.types.subtyping;
  return std::all_of(bounds.begin(), bounds.end(), [&](const Bound& bound) {
    return bound.is_lower ? subtyping.is_subtype(bound.type.state, type.state)
                          : subtyping.is_subtype(type.state, bound.type.state);
  });
}

std::vector<Candidate> Candidates::of(Slot slot, bool may_invert) const {
  const std::vector<Bound>& distant = calls_[slot.goal].distant_bounds[slot.parameter];
  std::vector<Bound> bounds = partner_bounds(slot, may_invert);
  bounds.insert(bounds.end(), distant.begin(), distant.end());
  const auto is_proven = [&](Type type) { return is_within(type, distant); };

  const ProcedureId callee = moded_.goals()[slot.goal].signature->procedure;
  Shortlist shortlist(environment_.types.automaton, environment_.may_stay_open(callee));
  bool is_settled = false;
  for (const Bound& bound : bounds) {
    const Rank rank = bound.is_lower ? Rank::Supplied : Rank::Expected;
    is_settled |= shortlist.add(bound.type, rank, is_proven) && bound.is_direct;
  }
  for (const Type type : forced(slot)) {
    shortlist.add(type, Rank::Forced, is_proven);
  }

  // Being open must not stand in for a union of the types of whole arguments. A constructed term
  // has no type to offer, so `send_to_user([total, N?])` may stay open though `N` suggests one.
  return std::move(shortlist).best_first(!is_settled);
}

}  // namespace glp2cpp::typecheck
