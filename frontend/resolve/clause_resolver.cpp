#include "frontend/resolve/clause_resolver.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "frontend/resolve/reserved.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<> kTrueAsGuard{Severity::Error, "true-as-guard", "`true` is not a guard"};
constexpr Diagnostic<std::string> kComparisonInBody{Severity::Error, "comparison-in-body",
                                                    "`{0}` is a guard, and cannot be a goal"};
constexpr Diagnostic<> kOtherwiseInBody{Severity::Warning, "otherwise-in-body",
                                        "`otherwise` has no effect as a goal"};
constexpr Diagnostic<std::string> kAssignmentToTerm{Severity::Error, "assignment-to-term",
                                                    "the left side of `{0}` must be a variable"};

bool is_true(const CallSyntax& call) {
  return !call.module && call.arguments.empty() && call.name.text == "true";
}

bool is_guard_call(const CallSyntax& call) {
  return !call.module && find_guard(call.name.text, call.arguments.size());
}

bool is_comparison_call(const CallSyntax& call) {
  return is_guard_call(call) && is_comparison(*find_guard(call.name.text, call.arguments.size()));
}

// The goals that open a body without guards, and that could be guards.
std::span<const CallSyntax> leading_guards(const ClauseSyntax& clause) {
  if (!clause.guards.empty() || clause.range.file == kGoalFile) {
    return {};
  }
  return {clause.body.begin(),
          std::find_if_not(clause.body.begin(), clause.body.end(), is_guard_call)};
}

void offer_bar(const ClauseSyntax& clause, Report& report) {
  const std::span<const CallSyntax> guards = leading_guards(clause);
  const SourceRange end = guards.back().range.finish();
  if (guards.size() == clause.body.size()) {
    report.fix(end, " | true", "add the bar");
  } else {
    report.fix(end.through(clause.body[guards.size()].range.start()), " | ", "add the bar");
  }
}

bool is_infix(const CallSyntax& call) {
  return !call.arguments.empty() && call.arguments.front().range.begin < call.name.range.begin;
}

// What to delete so that the guard is gone, with the comma or bar that goes with it.
SourceRange guard_with_separator(const ClauseSyntax& clause, const CallSyntax& guard) {
  if (&guard != &clause.guards.front()) {
    return (&guard - 1)->range.finish().through(guard.range);
  }
  const CallSyntax& next = clause.guards.size() > 1 ? clause.guards[1] : clause.body.front();
  return guard.range.through(next.range.start());
}

// Done last, since a report on one call may look at the others.
void move_arguments(std::vector<CallSyntax>& written, std::vector<Call>& calls) {
  auto call = calls.begin();
  for (CallSyntax& syntax : written) {
    if (!is_true(syntax)) {
      (call++)->arguments = std::move(syntax.arguments);
    }
  }
}

}  // namespace

std::optional<Clause> ClauseResolver::resolve(ClauseSyntax& syntax) {
  Clause clause;
  bool is_resolved = true;
  reported_up_to_ = syntax.body.data();
  clause.guards.reserve(syntax.guards.size());
  for (const CallSyntax& guard : syntax.guards) {
    is_resolved &= resolve_guard(syntax, guard, clause.guards.emplace_back());
  }
  clause.body.reserve(syntax.body.size());
  for (const CallSyntax& goal : syntax.body) {
    if (!is_true(goal)) {
      is_resolved &= resolve_goal(syntax, goal, clause.body.emplace_back());
    }
  }
  if (!is_resolved) {
    return std::nullopt;
  }
  move_arguments(syntax.guards, clause.guards);
  move_arguments(syntax.body, clause.body);
  clause.head = std::move(syntax.head.arguments);
  clause.variables = std::move(syntax.variables);
  clause.head_range = syntax.head.range;
  clause.range = syntax.range;
  return clause;
}

bool ClauseResolver::resolve_guard(const ClauseSyntax& clause, const CallSyntax& syntax,
                                   Call& call) {
  if (!is_true(syntax)) {
    return resolve_name(syntax, true, call);
  }
  diagnostics_.emit(kTrueAsGuard, syntax.range)
      .fix(guard_with_separator(clause, syntax), "", "remove it");
  return false;
}

bool ClauseResolver::resolve_goal(const ClauseSyntax& clause, const CallSyntax& syntax,
                                  Call& call) {
  if (!resolve_name(syntax, false, call)) {
    return false;
  }
  if (call.guard && is_comparison(*call.guard)) {
    report_guard_in_body(clause, syntax);
    return false;
  }
  if (call.guard == BuiltinGuard::Otherwise && &syntax == clause.body.data() &&
      clause.range.file != kGoalFile) {
    report_guard_in_body(clause, syntax);
  }
  if (is_infix(syntax) && !syntax.arguments.front().is_variable() && !is_comparison_call(syntax)) {
    diagnostics_.emit(kAssignmentToTerm, syntax.arguments.front().range, syntax.name.text)
        .hint("it assigns a writer and does not unify; a term is taken apart in a clause's head");
    return false;
  }
  return true;
}

// The guards that open a body get one report, since one fix-it mends them all.
void ClauseResolver::report_guard_in_body(const ClauseSyntax& clause, const CallSyntax& syntax) {
  if (&syntax < reported_up_to_) {
    return;
  }
  const bool is_otherwise = syntax.arguments.empty();
  Report& report = is_otherwise
                       ? diagnostics_.emit(kOtherwiseInBody, syntax.range)
                       : diagnostics_.emit(kComparisonInBody, syntax.range, syntax.name.text);
  report.hint("guards stand before the bar: `Head :- Guards | Body.`");
  if (diagnostics_.is_full(report.severity)) {
    return;
  }
  const CallSyntax* const end = clause.body.data() + leading_guards(clause).size();
  if (&syntax < end) {
    offer_bar(clause, report);
    reported_up_to_ = is_otherwise ? reported_up_to_ : end;
  } else if (!is_otherwise && clause.range.file != kGoalFile) {
    report.hint("to test what the body computes, pass it to a procedure that has the guard");
  }
}

const ProcedureBinding* ClauseResolver::find_binding(const CallSyntax& syntax) const {
  const Scope& scope = scopes_[module_];
  const std::string& name = syntax.name.text;
  const std::size_t arity = syntax.arguments.size();
  if (syntax.module) {
    const auto imports = scope.imports.find(syntax.module->text);
    return imports == scope.imports.end() ? nullptr : imports->second.find(name, arity);
  }
  // A module's own procedure is called as it is declared, whatever an import claims of it.
  const ProcedureBinding* claim = scope.unqualified_imports.find(name, arity);
  if (claim != nullptr &&
      (!claim->import || program_.procedures[*claim->procedure].module != module_)) {
    return claim;
  }
  return scopes_.find_procedure(module_, name, arity);
}

bool ClauseResolver::resolve_name(const CallSyntax& syntax, bool is_guard, Call& call) {
  call.range = syntax.range;
  if (is_reserved_name(syntax.name.text) && !scopes_[module_].is_system) {
    report_reserved_name(syntax.name, diagnostics_);
    return false;
  }
  if (const ProcedureBinding* binding = find_binding(syntax)) {
    call.procedure = binding->procedure;
    call.import = binding->import;
    return call.procedure && !scopes_.is_faulty(*call.procedure);
  }
  if (syntax.module) {
    unknown_.report_qualified_call(syntax);
    return false;
  }
  call.guard = find_guard(syntax.name.text, syntax.arguments.size());
  if (!call.guard) {
    unknown_.report_call(syntax, is_guard);
  }
  return call.guard.has_value();
}

}  // namespace glp2cpp::frontend
