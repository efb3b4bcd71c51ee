// What a clause is checked against: the declarations of the procedures that it calls, and what
// is known of those procedures at each instantiation.
//
// Checking a callee is never nested in checking its caller, since chains of calls may be of any
// length. A verdict that is not yet known is assumed, and noted as a need; the checker then
// settles the needs and checks the caller again.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/program.hpp"
#include "typecheck/reports.hpp"
#include "typecheck/typed_program.hpp"
#include "typecheck/types.hpp"

namespace glp2cpp::typecheck {

using frontend::ProcedureId;

// The declaration of a procedure or of an import, at its abstract instance.
struct Signature {
  ProcedureId procedure{};
  const frontend::Declaration* declaration = nullptr;
  Bindings parameters;
  std::vector<Type> arguments;
  bool is_import = false;

  // Its error has been reported, and nothing is checked against it.
  bool is_faulty = false;

  std::size_t index_of_parameter(StateId parameter) const;
};

struct Instance {
  ProcedureId procedure{};
  Bindings bindings;

  bool operator==(const Instance&) const = default;
  bool operator<(const Instance& other) const {
    return procedure != other.procedure ? procedure < other.procedure : bindings < other.bindings;
  }
};

struct Verdict {
  // The innermost error, if the instance is not well typed.
  std::optional<Report> cause;

  // The instances that its clauses call.
  std::vector<Instance> uses;

  // It has a parameter as an alternative, or calls something that does.
  bool is_sensitive = false;

  // The types that the clauses need their parameters to be, where they are abstract.
  std::vector<Offer> forced;
};

struct Callee {
  Signature signature;

  // Parameterised procedures that call each other share this number.
  std::uint32_t cycle = 0;

  // A parameter is an alternative, so being parametric does not certify every instantiation.
  bool is_sensitive = false;

  // Its clauses have errors at every instantiation, which are not reported again at its calls.
  bool has_errors = false;

  std::vector<Offer> forced;

  // Set while its clauses are being checked: recursive calls keep this instantiation.
  std::optional<Bindings> active;
};

struct Environment {
  explicit Environment(const frontend::Program& linked) : program(linked), types(linked) {}

  const frontend::Program& program;
  Types types;
  frontend::Store<ProcedureId, Callee> callees;
  frontend::Store<ProcedureId, TypedProcedure> procedures;
  frontend::Store<frontend::ImportId, Signature> imports;
  std::array<std::vector<Type>, frontend::kBuiltinGuardCount> guard_types;

  // The root's `:=`.
  std::optional<ProcedureId> assignment;

  std::map<Instance, Verdict> verdicts;
  std::vector<Instance> needs;

  // The cycle of the parameterised procedure being checked, whose members are checked with it.
  std::optional<std::uint32_t> active_cycle;

  // Set for an initial goal, which may use only the instantiations that the program has.
  bool is_goal = false;

  const Signature& signature(const frontend::Call& call) const;
  std::vector<Type> arguments(const Signature& signature, const Bindings& bindings);

  // The instance of the procedure itself that a call at these bindings makes.
  Instance instance(const Signature& signature, const Bindings& bindings);

  // The bindings under which the procedure has these argument types, if it has them at all.
  Bindings bindings_for(ProcedureId procedure, std::span<const Type> arguments);

  bool is_in_active_cycle(ProcedureId procedure) const;
  bool may_stay_open(ProcedureId procedure) const;

  // Whether the procedure's clauses must be checked again at this instance.
  bool needs_verdict(const Instance& instance) const;

  // Whether the procedure is well typed at this instance, as far as is known.
  bool accepts(const Instance& instance);

  // "`pad/2`", and "`X` as `Integer`".
  std::string describe(ProcedureId procedure) const;
  std::string describe(const frontend::Declaration& declaration, const Bindings& bindings) const;

  // Where two types that differ have the same name, notes the definitions that tell them apart.
  void note_namesakes(Report& report, StateId one, StateId other) const;

  // Reports an instance that `accepts` refused.
  void report_refusal(const Instance& instance, SourceRange use, Diagnostics& diagnostics) const;
};

// A type that was never defined reads as a parameter, unless the declaration lists its parameters.
void hint_at_implicit_parameters(Report& report, const frontend::Declaration& declaration);

}  // namespace glp2cpp::typecheck
