#include "typecheck/clause_reporter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/print.hpp"
#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {
namespace {

std::string list_types(const Automaton& automaton, const std::vector<Type>& types) {
  std::string text;
  for (const Type type : types) {
    text += fmt::format("{}`{}`", text.empty() ? "" : ", ", automaton.name(type));
  }
  return text;
}

}  // namespace

const frontend::Term& ClauseReporter::term_at(Site site) const {
  const auto& terms = site.part == Part::Head ? clause.head : moded.goal_at(site).call->arguments;
  return terms[site.argument];
}

bool ClauseReporter::calls_root(Site site, std::string_view name) const {
  return site.part != Part::Head && moded.calls_root(moded.goal_at(site), name);
}

std::string ClauseReporter::owner_of(Site site) const {
  if (site.part == Part::Head) {
    return environment.describe(*head);
  }
  const frontend::Call& call = *moded.goal_at(site).call;
  if (call.guard) {
    return fmt::format("`{}`", guard_info(*call.guard).name);
  }
  return is_assignment(site) ? fmt::format("`{}`", program.procedures[*call.procedure].name)
                             : environment.describe(*call.procedure);
}

const frontend::Call* ClauseReporter::source_of(const frontend::Term& term) const {
  for (const frontend::Call& guard : clause.unfolded_guards) {
    if (guard.range == term.range) {
      return &guard;
    }
  }
  return nullptr;
}

const frontend::TypeExpr* ClauseReporter::declared_type(Site site) const {
  const Signature* signature = site.part == Part::Head ? &environment.callees[*head].signature
                                                       : moded.goal_at(site).signature;
  return signature != nullptr ? &signature->declaration->arguments[site.argument] : nullptr;
}

void ClauseReporter::note_declaration(Report& report, Site site) const {
  const frontend::TypeExpr* declared = declared_type(site);
  if (declared != nullptr && !is_assignment(site)) {
    report.note(declared->range,
                fmt::format("argument {} of {} is declared as `{}`", site.argument + 1,
                            owner_of(site), abridge(print_type(*declared))));
  }
}

void ClauseReporter::note_bindings(Report& report, Site site) const {
  if (site.part != Part::Body) {
    return;
  }
  const ModedGoal& goal = moded.goal_at(site);
  const auto is_unknown = [&](Type type) { return automaton[type].reaches.unknown; };
  const auto is_open = [](Type type) { return type.state == kOpen; };
  if (std::all_of(goal.bindings.begin(), goal.bindings.end(), is_open) ||
      std::any_of(goal.bindings.begin(), goal.bindings.end(), is_unknown) ||
      !automaton[goal.signature->arguments[site.argument]].reaches.parameter) {
    return;
  }
  const frontend::Declaration& declaration = *goal.signature->declaration;
  if (goal.kind == ModedGoal::Kind::Recursive) {
    report.hint("a recursive call cannot change the types of the parameters");
  } else if (calls_root(site, "=")) {
    report.note(goal.call->range, fmt::format("both sides of `=` have one type, here `{}`",
                                              automaton.name(goal.bindings[0])));
  } else {
    report.note(goal.call->range, fmt::format("this call is instantiated with {}",
                                              environment.describe(declaration, goal.bindings)));
  }
  const ProcedureId callee = goal.signature->procedure;
  if (environment.is_goal && !environment.procedures[callee].is_parametric) {
    report.hint(
        fmt::format("{} inspects its type parameter, so a goal may use only the "
                    "instantiations that the program has",
                    environment.describe(callee)));
  }
  if (goal.failed_candidates.size() > 1 && !calls_root(site, "=")) {
    report.hint(fmt::format("none of the types offered for `{}` suits every argument: {}",
                            declaration.parameters[*goal.failed_parameter],
                            list_types(automaton, goal.failed_candidates)));
  }
}

void ClauseReporter::fix_missing_brackets(Report& report, const frontend::Term& term, Site site,
                                          Type list) const {
  const Structure* cell = automaton[list].find(kListFunctor, 2);
  if (cell == nullptr || &term != &term_at(site) || clause.before_unfolding ||
      is_assignment(site) || !automaton[cell->arguments[1]].accepts({}) ||
      !moded.fits(term, cell->arguments[0].within(list), site.part)) {
    return;
  }
  add_fix(report, {{term.range.start(), "["}, {term.range.finish(), "]"}},
          "make it the one item of a list", program);
}

}  // namespace glp2cpp::typecheck
