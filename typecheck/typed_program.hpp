// A linked program with its types: what the checker hands to the code generator.
//
// Types say what a well-behaved program passes. The language has loopholes (docs/types.md), so
// generated code may use them to choose a fast path, and must survive a value that breaks them.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "frontend/program.hpp"
#include "typecheck/automaton.hpp"

namespace glp2cpp::typecheck {

enum class ValueKind : std::uint8_t { Integer, Real, Other };

struct TypedVariable {
  // The type of the value that its writer supplies, after narrowing and the `:=` rule.
  // It is `kWildcard` where that depends on an instantiation, and for a variable with no writer.
  StateId value = kWildcard;

  // Whether `value` lies within `Integer`, within `Real`, or neither.
  ValueKind kind = ValueKind::Other;

  // An occurrence has a constant type or `MutualRef`, so the reader may repeat without a guard.
  bool is_licensed_by_type = false;
};

// For the unfolded clause.
struct TypedClause {
  frontend::Store<frontend::VariableId, TypedVariable> variables;
};

struct Instantiation {
  // A type for each parameter. It may be consumed, `kOpen`, or hold the caller's parameters.
  std::vector<Type> bindings;

  // The declaration at those bindings.
  std::vector<Type> arguments;
};

struct TypedProcedure {
  // As declared; the abstract instance if there are parameters. A parameter may be bound to an
  // input type, which inverts the modes of its positions.
  std::vector<Type> arguments;

  // The abstract type of each parameter.
  std::vector<StateId> parameters;

  // Its clauses are well typed by `arguments`. If not, it inspects a parameter and may be
  // called only at its `instantiations`. True for a procedure without parameters.
  bool is_parametric = true;

  // It inspects a parameter and no call instantiates it. It must not be compiled.
  bool is_dropped = false;

  // The distinct instantiations that the program's calls and imports make.
  std::vector<Instantiation> instantiations;

  // One for each clause of the procedure.
  std::vector<TypedClause> clauses;
};

class Checker;

class TypedProgram {
 public:
  explicit TypedProgram(std::unique_ptr<Checker> checker);
  TypedProgram(TypedProgram&&) noexcept;
  TypedProgram& operator=(TypedProgram&&) noexcept;
  ~TypedProgram();

  const frontend::Program& program() const;
  const Automaton& automaton() const;
  const TypedProcedure& procedure(frontend::ProcedureId id) const;

  // The type that a definition names; for a template, at its own parameters as abstract types.
  Type type(frontend::TypeId id) const;

  // For the checker's own use.
  Checker& checker() { return *checker_; }

 private:
  std::unique_ptr<Checker> checker_;
};

}  // namespace glp2cpp::typecheck
