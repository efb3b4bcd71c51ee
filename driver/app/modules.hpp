// The modules that `--module NAME=FILE` hands to goals, each as the value of the reader `NAME?`.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "driver/app/options.hpp"
#include "frontend/diagnostics.hpp"
#include "rt/core/guests.hpp"
#include "typecheck/typed_program.hpp"

namespace glp2cpp::app {

struct GoalVariable;

class Modules {
 public:
  // Throws `Error` if a file cannot be used.
  void load(const Options& options);

  [[nodiscard]] bool gives(const std::string& variable) const { return loaded_.contains(variable); }

  // `typecheck::check_goal`, where these variables have a module. Makes the goal ready to run.
  bool check_goal(typecheck::TypedProgram& typed, frontend::Clause& goal,
                  frontend::Diagnostics& diagnostics);

  // The program's tables, with its exports once a goal has called `self_module`.
  [[nodiscard]] glp::detail::Program with_exports(glp::detail::Program tables) const;

  // One before the goal is built, and one after.
  void admit(glp::detail::Machine& machine) const;
  void assign(glp::detail::Machine& machine, const std::vector<GoalVariable>& variables) const;

 private:
  std::map<std::string, glp::detail::ModuleCode> loaded_;

  // Of several goals, at a prompt or on threads, not each need use every module.
  bool must_be_used_ = false;
  std::string exports_;
};

}  // namespace glp2cpp::app
