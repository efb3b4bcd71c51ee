// The types of all the variable occurrences of one clause, under the bindings chosen so far for
// its calls.
//
// A writer supplies a value, in the head or the body alike, and each reader must have room for
// it. Changing one binding updates only what depends on it, so inference can try candidates.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "typecheck/arithmetic.hpp"
#include "typecheck/environment.hpp"
#include "typecheck/moded_term.hpp"

namespace glp2cpp::typecheck {

using frontend::VariableId;

// A guard or a body goal.
struct ModedGoal {
  enum class Kind : std::uint8_t {
    Plain,
    Assignment,  // `:=`
    Inferred,    // its callee has parameters, for inference to bind
    Recursive,   // its callee has parameters, and keeps the instantiation being checked
  };

  Kind kind = Kind::Plain;
  Part part = Part::Body;
  const frontend::Call* call = nullptr;

  // Null for a built-in guard.
  const Signature* signature = nullptr;
  Bindings bindings;

  // Its occurrences are [first, last).
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  std::vector<Misfit> misfits;

  // A state with clashing alternatives that the bindings lead to.
  std::optional<StateId> flaw;

  // Left by inference if it failed: a parameter with no candidate, or the candidates that all
  // failed for one.
  std::optional<std::size_t> failed_parameter;
  std::vector<Type> failed_candidates;
};

// A guard that can never succeed on a variable's type, as narrowed before it.
struct EmptyMeet {
  std::uint32_t occurrence;
  StateId value;
};

class ModedClause {
 public:
  ModedClause(Environment& environment, const frontend::Clause& clause, std::span<const Type> head);

  Environment& environment() const { return environment_; }
  const frontend::Clause& clause() const { return clause_; }

  const std::vector<ModedGoal>& goals() const { return goals_; }
  ModedGoal& goal(std::uint32_t index) { return goals_[index]; }
  const ModedGoal& goal_at(Site site) const { return goals_[site.goal]; }
  bool calls_root(const ModedGoal& goal, std::string_view name) const;
  const std::vector<Misfit>& head_misfits() const { return head_misfits_; }
  const std::vector<EmptyMeet>& empty_meets() const { return empty_meets_; }

  const std::vector<Occurrence>& occurrences() const { return occurrences_; }
  std::span<const std::uint32_t> occurrences_of(VariableId variable) const;
  std::span<const Occurrence> occurrences_in(const ModedGoal& goal) const {
    return std::span(occurrences_).subspan(goal.first, goal.last - goal.first);
  }

  // The writer whose value the readers get: the head's, if it has one. Null if there is none.
  const Occurrence* supplier(VariableId variable) const;

  // The type of that value. There must be a supplier.
  StateId value(VariableId variable) const { return pairs_[index_of(variable)].value; }

  // Whether this is a reader, outside the guards, whose type has no room for the value.
  bool is_too_narrow(const Occurrence& occurrence) const;

  // Whether a term of this clause would be well typed at a position of this type.
  bool fits(const frontend::Term& term, Type type, Part part) const;

  bool is_licensed_by_type(VariableId variable) const;

  // The misfits in calls, wrong modes and readers that are too narrow. A binding that is still
  // pending adds none.
  std::size_t violations() const { return violations_; }

  // Gives the goals that share a variable with one whose type has changed.
  std::vector<std::uint32_t> bind(std::uint32_t goal_index, std::size_t parameter, Type type);

 private:
  struct Pair {
    std::optional<std::uint32_t> supplier;
    StateId value = kUnknown;

    // Where its occurrences start in `by_variable_`.
    std::uint32_t first = 0;
  };

  void add_goal(const frontend::Call& call, Part part, ModedTerms& moded);
  void type_goal(ModedGoal& goal, std::uint32_t index, ModedTerms& moded);
  void index_variables();
  void find_supplier(std::uint32_t index);
  void narrow(std::uint32_t index);
  void judge(std::uint32_t index);
  void spread(VariableId variable, std::vector<std::uint32_t>& readers);
  void evaluate(std::vector<std::uint32_t>& affected);
  std::optional<VariableId> result_of(std::uint32_t goal) const;
  void add_assignments_reading(VariableId variable, std::vector<std::uint32_t>& goals) const;
  Numeric numeric(VariableId variable, const Signature& assignment) const;

  Environment& environment_;
  const frontend::Clause& clause_;
  std::vector<ModedGoal> goals_;
  std::vector<Misfit> head_misfits_;
  std::vector<EmptyMeet> empty_meets_;
  std::vector<Occurrence> occurrences_;
  std::vector<bool> is_violated_;
  std::vector<Pair> pairs_;
  std::vector<std::uint32_t> by_variable_;
  std::size_t violations_ = 0;
};

}  // namespace glp2cpp::typecheck
