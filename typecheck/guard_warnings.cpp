// Finds guards whose outcome is the same for every goal.
#include <fmt/core.h>

#include "typecheck/arithmetic.hpp"
#include "typecheck/warnings.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::BuiltinGuard;

constexpr Diagnostic1 kPrematureGuard{
    Severity::Warning, "premature-guard",
    "this guard always fails: `{0}` gets its value in the body, which runs after the guards"};

constexpr Diagnostic2 kUnevaluatedOperand{
    Severity::Warning, "unevaluated-operand",
    "this guard always {0}: `{1}` does not evaluate, so it compares a structure with a number"};

bool is_number(const ModedClause& moded, const frontend::Term& term) {
  const Type number = moded.environment().guard_types[index_of(BuiltinGuard::Number)][0];
  const bool has_type = !term.is_variable() || (moded.supplier(term.variable) != nullptr &&
                                                moded.value(term.variable) != kUnknown);
  return has_type && moded.fits(term, number, Part::Body);
}

bool needs_value(const frontend::Call& guard, const Occurrence& tested) {
  switch (*guard.guard) {
    case BuiltinGuard::Unknown:
    case BuiltinGuard::NoReaders:
    case BuiltinGuard::GroundNotEqual:
      return false;
    default:
      return guard_info(*guard.guard).grounds ||
             tested.term == &guard.arguments[tested.site.argument];
  }
}

}  // namespace

void warn_of_premature_guards(const ModedClause& moded, Diagnostics& diagnostics) {
  for (const Occurrence& tested : moded.occurrences()) {
    const Occurrence* writer = moded.supplier(tested.term->variable);
    if (tested.site.part == Part::Guard && writer != nullptr && writer->site.part == Part::Body &&
        needs_value(*moded.goal_at(tested.site).call, tested)) {
      diagnostics
          .emit(kPrematureGuard, tested.term->range,
                moded.clause().variables[tested.term->variable].name)
          .note(writer->term->range, "it is assigned here")
          .hint("pass it to another procedure, and test it in the guards of that one");
      return;
    }
  }
}

void warn_of_unevaluated_operands(const ModedClause& moded, Diagnostics& diagnostics) {
  for (const frontend::Call& guard : moded.clause().guards) {
    const bool is_equal = guard.guard == BuiltinGuard::GroundEqual;
    if (!is_equal && guard.guard != BuiltinGuard::GroundNotEqual) {
      continue;
    }
    const std::size_t side = is_operation(guard.arguments[0]) ? 0 : 1;
    if (!is_operation(guard.arguments[side]) || !is_number(moded, guard.arguments[1 - side])) {
      continue;
    }
    const std::string_view name = guard_info(*guard.guard).name;
    Report& report = diagnostics.emit(kUnevaluatedOperand, guard.arguments[side].range,
                                      is_equal ? "fails" : "succeeds", name);
    if (const std::optional<SourceRange> sign =
            moded.environment().program.find_sign(guard, name)) {
      report.fix(*sign, is_equal ? "=:=" : "=\\=", "compare their values");
    }
  }
}

}  // namespace glp2cpp::typecheck
