#include "typecheck/clause_errors.hpp"

#include <fmt/core.h>

namespace glp2cpp::typecheck {
namespace {

constexpr Diagnostic3 kEmptyMeet{Severity::Error, "empty-meet",
                                 "this guard can never succeed: `{0}` has the type `{1}`, which "
                                 "has nothing in common with `{2}`"};
constexpr Diagnostic3 kTestedParameter{
    Severity::Error, "empty-meet",
    "this guard needs `{0}` to have the type `{2}`, but it has the type parameter `{1}`"};
constexpr Diagnostic2 kNoCandidate{
    Severity::Error, "no-candidate",
    "{0} inspects its type parameter `{1}`, and nothing here says what type that is"};

void report_terms(const ClauseReporter& reporter) {
  for (const Misfit& misfit : reporter.moded.head_misfits()) {
    report_misfit(reporter, misfit);
  }
  for (const ModedGoal& goal : reporter.moded.goals()) {
    if (goal.flaw) {
      reporter.environment.types.expander.report_flaw(*goal.flaw, goal.call->range,
                                                      reporter.diagnostics);
    } else if (goal.part != Part::DefinedGuard) {
      for (const Misfit& misfit : goal.misfits) {
        report_misfit(reporter, misfit);
      }
    }
  }
}

void report_empty_meet(const ClauseReporter& reporter, const Occurrence& tested, StateId value) {
  const Automaton& automaton = reporter.automaton;
  const VariableId variable = tested.term->variable;
  Report& report =
      reporter.diagnostics.emit(automaton[value].is_abstract() ? kTestedParameter : kEmptyMeet,
                                tested.term->range, reporter.clause.variables[variable].name,
                                automaton.name(value), automaton.name(tested.type.state));
  const Occurrence& writer = *reporter.moded.supplier(variable);
  report.note(writer.term->range,
              value == writer.type.state
                  ? "it gets its value here"
                  : fmt::format("it has the type `{}` here, which other guards have narrowed",
                                automaton.name(writer.type.state)));
  if (frontend::is_arithmetic(reporter.moded.goal_at(tested.site)
                                  .call->guard.value_or(frontend::BuiltinGuard::Otherwise))) {
    report.hint("this guard compares numbers; `=?=` and `=?\\=` compare terms, and `@<` constants");
  }
}

// What narrowing has not seen: defined guards, and tests of what the body supplies.
void report_guard(const ClauseReporter& reporter, const ModedGoal& goal) {
  const ModedClause& moded = reporter.moded;
  if (!goal.misfits.empty()) {
    report_misfit(reporter, goal.misfits.front());
    return;
  }
  for (const Occurrence& tested : moded.occurrences_in(goal)) {
    const VariableId variable = tested.term->variable;
    if (moded.supplier(variable) != nullptr &&
        !reporter.environment.types.meets.overlap(moded.value(variable), tested.type.state)) {
      report_empty_meet(reporter, tested, moded.value(variable));
      return;
    }
  }
}

void report_instantiation(const ClauseReporter& reporter, const ModedGoal& goal) {
  Environment& environment = reporter.environment;
  const frontend::Declaration& declaration = *goal.signature->declaration;
  if (goal.failed_parameter && goal.failed_candidates.empty()) {
    Report& report =
        reporter.diagnostics
            .emit(kNoCandidate, goal.call->range, environment.describe(goal.signature->procedure),
                  declaration.parameters[*goal.failed_parameter])
            .note(declaration.name_range, "declared here")
            .hint("a literal offers no type: pass a variable whose partner has a declared one");
    hint_at_implicit_parameters(report, declaration);
    return;
  }
  const Instance instance = environment.instance(*goal.signature, goal.bindings);
  if (!environment.accepts(instance)) {
    environment.report_refusal(instance, goal.call->range, reporter.diagnostics);
  }
}

}  // namespace

Explained report_clause_errors(const ClauseReporter& reporter) {
  const ModedClause& moded = reporter.moded;
  const std::size_t before = reporter.diagnostics.error_count();
  const auto is_clean = [&] { return reporter.diagnostics.error_count() == before; };

  report_terms(reporter);
  for (const EmptyMeet& empty : moded.empty_meets()) {
    report_empty_meet(reporter, moded.occurrences()[empty.occurrence], empty.value);
  }
  Explained explained(reporter.clause.variables.size());
  if (moded.violations() != 0) {
    explained = report_wrong_modes(reporter);
    report_narrow_readers(reporter, explained);
  }

  // An error so far would explain these.
  for (const ModedGoal& goal : moded.goals()) {
    if (goal.part != Part::Body && is_clean()) {
      report_guard(reporter, goal);
    }
  }
  if (!is_clean()) {
    return explained;
  }
  for (const ModedGoal& goal : moded.goals()) {
    if (goal.kind == ModedGoal::Kind::Inferred) {
      report_instantiation(reporter, goal);
    }
  }
  return explained;
}

}  // namespace glp2cpp::typecheck
