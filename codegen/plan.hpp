// What is known of the whole program before any procedure is compiled: which procedures are
// needed, how each is called, and how each recurses.
#pragma once

#include "codegen/operand.hpp"
#include "codegen/translate.hpp"

namespace glp2cpp::codegen {

using glp::detail::Habit;
using glp::detail::Kernel;

enum class Role : std::uint8_t {
  // Nothing can call it.
  Unused,
  // A C++ function.
  Function,
  // Only its clauses are kept, for the whole matching table: a root procedure that only an initial
  // goal can call, or one with too many arguments for a function.
  Table,
  // `=` where it is inline, `:=`, and the kernels.
  Equals,
  Assignment,
  Kernel,
};

struct ProcedurePlan {
  Role role = Role::Unused;
  Kernel kernel = Kernel::None;
  Habit habit = Habit::Plain;

  // The arguments that a direct call returns. Under `fifo` only a kernel has any.
  std::vector<bool> is_output;

  // Procedures that can call each other share a number. A callee's is never the greater.
  std::size_t cycle = 0;

  // The longest chain of calls from here that does not recurse.
  std::size_t height = 0;

  // Its function goes into its caller's, unless it calls itself other than by a loop.
  bool is_inlined = false;
};

struct Plan {
  const typecheck::TypedProgram& typed;
  Schedule schedule;
  Store<ProcedureId, ProcedurePlan> procedures;

  // False if some clause copies a term and neither a guard nor its type says that it is ground.
  bool marks_all_sharing = true;

  bool is_module = false;

  [[nodiscard]] const frontend::Program& program() const { return typed.program(); }
};

Plan plan_program(const typecheck::TypedProgram& typed, const Options& options);

// How often each variable's value is used outside the guards and the head's first writer of it.
std::vector<std::size_t> count_uses(const frontend::Clause& clause);

// For each variable, whether the clause's guards prove it ground.
std::vector<bool> grounded_variables(const frontend::Clause& clause);

// Fills in `cycle`, `height` and `habit`.
void study_recursion(Plan& plan);

}  // namespace glp2cpp::codegen
