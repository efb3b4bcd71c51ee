// Checks a whole program in order: types, declarations, imports, then procedures, callees first.
// It lives on in the `TypedProgram`, to check goals.
#pragma once

#include <vector>

#include "typecheck/blame.hpp"
#include "typecheck/environment.hpp"
#include "typecheck/procedure_check.hpp"
#include "typecheck/verdicts.hpp"

namespace glp2cpp::typecheck {

class Checker {
 public:
  explicit Checker(frontend::Program program) : program_(std::move(program)) {}

  void check_program(Diagnostics& diagnostics);
  void prepare_for_goals();
  bool check_goal(const frontend::Clause& goal, Diagnostics& diagnostics);
  std::vector<Type> goal_variable_types(const frontend::Clause& goal);

  const Environment& environment() const { return environment_; }

 private:
  std::vector<ProcedureId> declare_program(Diagnostics& diagnostics);
  Signature declare(ProcedureId id, const frontend::Declaration& declaration,
                    Diagnostics& diagnostics);
  void declare_procedures(Diagnostics& diagnostics);
  void declare_imports(Diagnostics& diagnostics);
  void check_procedures(const std::vector<ProcedureId>& parameterised, Diagnostics& diagnostics);
  void classify(ProcedureId id);
  void check(ProcedureId id, Diagnostics& diagnostics);
  ProcedureCheck check_whole(const Instance& instance);
  void check_imported_instances(Diagnostics& diagnostics);
  bool is_past_limit() const {
    return environment_.types.is_past_limit() || verdicts_.is_past_limit();
  }
  void report_limits(SourceRange use, Diagnostics& diagnostics);

  frontend::Program program_;
  Environment environment_{program_};
  Verdicts verdicts_{environment_};
  Blame blame_{environment_};

  // The instances that imports, and procedures that are well typed as declared, call.
  std::vector<Instance> uses_;
};

}  // namespace glp2cpp::typecheck
