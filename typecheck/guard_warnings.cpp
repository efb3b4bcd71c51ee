// Finds guards that wait for their own clause's body, which runs only after they have succeeded.
#include <fmt/core.h>

#include "typecheck/warnings.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr Diagnostic1 kPrematureGuard{
    Severity::Warning, "premature-guard",
    "this guard always fails: `{0}` gets its value in the body, which runs after the guards"};

bool needs_value(const frontend::Call& guard, const Occurrence& tested) {
  switch (*guard.guard) {
    case frontend::BuiltinGuard::Unknown:
    case frontend::BuiltinGuard::NoReaders:
    case frontend::BuiltinGuard::GroundNotEqual:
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

}  // namespace glp2cpp::typecheck
