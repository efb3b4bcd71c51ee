#include "typecheck/check.hpp"

#include <utility>

#include "typecheck/checker.hpp"

namespace glp2cpp::typecheck {

TypedProgram::TypedProgram(std::unique_ptr<Checker> checker) : checker_(std::move(checker)) {}
TypedProgram::TypedProgram(TypedProgram&&) noexcept = default;
TypedProgram& TypedProgram::operator=(TypedProgram&&) noexcept = default;
TypedProgram::~TypedProgram() = default;

const frontend::Program& TypedProgram::program() const {
  return checker_->environment().program;
}

const Automaton& TypedProgram::automaton() const {
  return checker_->environment().types.automaton;
}

const TypedProcedure& TypedProgram::procedure(frontend::ProcedureId id) const {
  return checker_->environment().procedures[id];
}

Type TypedProgram::type(frontend::TypeId id) const {
  return checker_->environment().types.expander.type(id);
}

TypedProgram check(frontend::Program program, frontend::Diagnostics& diagnostics) {
  auto checker = std::make_unique<Checker>(std::move(program));
  checker->check_program(diagnostics);
  return TypedProgram(std::move(checker));
}

TypedProgram prepare_for_goals(frontend::Program program) {
  auto checker = std::make_unique<Checker>(std::move(program));
  checker->prepare_for_goals();
  return TypedProgram(std::move(checker));
}

bool check_goal(TypedProgram& typed, const frontend::Clause& goal,
                frontend::Diagnostics& diagnostics) {
  return typed.checker().check_goal(goal, diagnostics);
}

std::vector<Type> goal_variable_types(TypedProgram& typed, const frontend::Clause& goal) {
  return typed.checker().goal_variable_types(goal);
}

}  // namespace glp2cpp::typecheck
