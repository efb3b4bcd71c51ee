// Where in the source a running goal comes from.
//
// A goal does not remember its caller, since that would slow every run. The callers given here are
// the calls that the initial goal can lead to and that agree with the goal's arguments.
#pragma once

#include <map>
#include <vector>

#include "driver/app/terms.hpp"

namespace glp2cpp::app {

struct Caller {
  const frontend::Clause* clause = nullptr;
  const frontend::Call* call = nullptr;

  // The call or, for a `:=`, the operation within it.
  frontend::SourceRange range;

  bool is_recursive = false;
};

class Origins {
 public:
  Origins(rt::Machine& machine, const frontend::Program& program, const Goal& goal)
      : machine_(machine), program_(program), goal_(goal) {}

  // Null for a guard that stands as a goal, and for a procedure of a loaded module.
  [[nodiscard]] const frontend::Procedure* procedure_of(const rt::GoalView& goal) const;

  // The same, except that a hidden procedure of the root gives the public one that it serves.
  const frontend::Procedure* public_procedure_of(const rt::GoalView& goal);

  // The user's calls that may have made the goal, the recursive ones last. There are only a few.
  std::vector<Caller> callers_of(const rt::GoalView& goal);

  // Where a goal waits: at a clause of the user's, or else at the user's call.
  frontend::SourceRange place_of(const rt::GoalView& goal);

  // The user's procedures that the initial goal can lead to.
  const std::vector<frontend::ProcedureId>& reachable();

  [[nodiscard]] frontend::SourceRange whole_goal() const;

 private:
  void survey();
  void survey_clause(const frontend::Clause& clause, const frontend::Procedure* owner);
  void survey_root(const frontend::Procedure& served, const frontend::Procedure& procedure);
  const std::vector<Caller>& calls_of(const rt::GoalView& goal);
  std::vector<Caller> assignments_like(const rt::GoalView& goal);

  rt::Machine& machine_;
  const frontend::Program& program_;
  const Goal& goal_;

  // Filled by `survey`, when first needed.
  bool is_surveyed_ = false;
  std::vector<frontend::ProcedureId> reachable_;
  std::map<const frontend::Procedure*, std::vector<Caller>> calls_;
  std::map<std::optional<frontend::BuiltinGuard>, std::vector<Caller>> guard_calls_;
  std::map<const frontend::Procedure*, const frontend::Procedure*> served_;
};

}  // namespace glp2cpp::app
