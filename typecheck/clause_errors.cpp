#include "typecheck/clause_errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/print.hpp"
#include "frontend/spelling.hpp"
#include "typecheck/counterexample.hpp"
#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Term;
using frontend::TermKind;

constexpr Diagnostic2 kTermMismatch{Severity::Error, "term-mismatch",
                                    "{0} does not have the type `{1}`"};
constexpr Diagnostic3 kTypeMismatch{
    Severity::Error, "type-mismatch",
    "`{0}?` must have the type `{1}`, but its writer supplies `{2}`"};
constexpr Diagnostic3 kEmptyMeet{Severity::Error, "empty-meet",
                                 "this guard can never succeed: `{0}` has the type `{1}`, which "
                                 "has nothing in common with `{2}`"};
constexpr Diagnostic2 kNoCandidate{
    Severity::Error, "no-candidate",
    "{0} inspects its type parameter `{1}`, and nothing here says what type that is"};

std::string describe_misfit(const Misfit& misfit, const frontend::Variables& variables) {
  if (misfit.item > 0) {
    return "the rest of this list";
  }
  return fmt::format("`{}`", abridge(print_term(*misfit.term, variables)));
}

// The alternative that a misspelt constant or functor was meant to be.
std::optional<std::string> nearest_alternative(const Term& term, const State& state) {
  frontend::NearestName nearest(term.text);
  for (const Constant& constant : state.constants) {
    if (term.kind == TermKind::String && constant.kind == ConstantKind::String) {
      nearest.consider(constant.text);
    }
  }
  for (const Structure& structure : state.structures) {
    if (term.kind == TermKind::Structure && structure.arguments.size() == term.arguments.size() &&
        frontend::print_name(structure.functor) == structure.functor) {
      nearest.consider(structure.functor);
    }
  }
  return nearest.best();
}

class ClauseErrors {
 public:
  ClauseErrors(const ModedClause& moded, const frontend::Declaration* declaration,
               Diagnostics& diagnostics)
      : moded_(moded),
        clause_(moded.clause()),
        environment_(moded.environment()),
        automaton_(environment_.types.automaton),
        declaration_(declaration),
        diagnostics_(diagnostics),
        has_wrong_mode_(clause_.variables.size()) {}

  std::vector<bool> report() && {
    const std::size_t before = diagnostics_.error_count();
    report_terms();
    for (const EmptyMeet& empty : moded_.empty_meets()) {
      report_empty_meet(moded_.occurrences()[empty.occurrence], empty.value);
    }
    if (moded_.violations() != 0) {
      report_variables();
    }

    // An error so far would explain these.
    for (const ModedGoal& goal : moded_.goals()) {
      if (diagnostics_.error_count() == before && goal.part != Part::Body) {
        report_guard(goal);
      }
    }
    const bool is_clean = diagnostics_.error_count() == before;
    for (const ModedGoal& goal : moded_.goals()) {
      if (is_clean && goal.kind == ModedGoal::Kind::Inferred) {
        report_instantiation(goal);
      }
    }
    return std::move(has_wrong_mode_);
  }

 private:
  bool is_full() const { return diagnostics_.is_full(Severity::Error); }

  void report_terms() {
    for (const Misfit& misfit : moded_.head_misfits()) {
      report_misfit(misfit);
    }
    for (const ModedGoal& goal : moded_.goals()) {
      if (goal.flaw) {
        environment_.types.expander.report_flaw(*goal.flaw, goal.call->range, diagnostics_);
      } else if (goal.part != Part::DefinedGuard) {
        for (const Misfit& misfit : goal.misfits) {
          report_misfit(misfit);
        }
      }
    }
  }

  void report_variables() {
    for (const Occurrence& occurrence : moded_.occurrences()) {
      if (occurrence.has_wrong_mode() && !has_wrong_mode_[index_of(occurrence.term->variable)]) {
        has_wrong_mode_[index_of(occurrence.term->variable)] = true;
        report_wrong_mode(occurrence);
      }
    }
    for (const Occurrence& occurrence : moded_.occurrences()) {
      if (!has_wrong_mode_[index_of(occurrence.term->variable)] && !is_full() &&
          moded_.is_too_narrow(occurrence)) {
        report_narrow_reader(occurrence);
      }
    }
  }

  void report_misfit(const Misfit& misfit) {
    if (is_full()) {
      return;
    }
    const Term& term = *misfit.term;
    const State& state = automaton_[misfit.type];
    const SourceRange range =
        misfit.item > 0 ? term.arguments[misfit.item].range.through(term.range) : term.range;
    const std::string name = automaton_.name(misfit.type.state);
    Report& report =
        diagnostics_.emit(kTermMismatch, range, describe_misfit(misfit, clause_.variables), name);
    note_site(report, misfit.site);
    if (state.origin == Origin::Definition) {
      report.hint(fmt::format("`{}` is `{}`", name, automaton_.alternatives(misfit.type.state)));
    }
    const bool is_shown = source_starts_with(environment_.program, term.range, term.text) &&
                          frontend::print_name(term.text) == term.text;
    if (term.kind == TermKind::Integer && state.has(Primitive::Real) && !clause_.before_unfolding) {
      report.fix(term.range, fmt::format("{}.0", term.integer), "make it a real");
    } else if (const auto meant = nearest_alternative(term, state); meant && is_shown) {
      const std::string text = frontend::print_name(*meant);
      const auto end = static_cast<std::uint32_t>(term.range.begin + term.text.size());
      report.fix({term.range.file, term.range.begin, end}, text,
                 fmt::format("did you mean `{}`?", text));
    }
  }

  // One report for a variable, however many of its occurrences are wrong.
  void report_wrong_mode(const Occurrence& first) {
    const Term& term = *first.term;
    const bool is_head = first.site.part == Part::Head;
    const std::string need =
        fmt::format("is {}, where {} has a {}", first.type.is_consumed() ? "consumed" : "produced",
                    is_head ? "a head" : "a call", term.is_reader ? "writer" : "reader");
    Report& report = diagnostics_.emit(kWrongMode, term.range, spell(term, clause_),
                                       term.is_reader ? "reader" : "writer", need);
    note_site(report, first.site);

    std::size_t writers = 0;
    std::size_t readers = 0;
    std::vector<const Term*> wrong;
    for (const std::uint32_t index : moded_.occurrences_of(term.variable)) {
      const Occurrence& occurrence = moded_.occurrences()[index];
      if (occurrence.site.part == Part::DefinedGuard) {
        continue;
      }
      ++(occurrence.term->is_reader != occurrence.has_wrong_mode() ? readers : writers);
      if (occurrence.has_wrong_mode()) {
        wrong.push_back(occurrence.term);
      }
      if (&occurrence != &first && report.notes.size() < 4) {
        report.note(
            occurrence.term->range,
            fmt::format(occurrence.has_wrong_mode() ? fmt::runtime("`{}` has the wrong mode too")
                                                    : fmt::runtime("`{}` also occurs here"),
                        spell(*occurrence.term, clause_)));
      }
    }
    const bool is_anonymous = clause_.variables[term.variable].is_anonymous();
    const bool needs_no_partner =
        is_anonymous ? is_head || term.is_reader : declaration_ == nullptr;
    if ((writers == 1 && readers > 0) || (needs_no_partner && writers <= 1)) {
      for (const Term* variable : wrong) {
        fix_reader_mark(report, *variable, clause_, environment_.program);
      }
    }
  }

  void report_narrow_reader(const Occurrence& reader) {
    const VariableId variable = reader.term->variable;
    const Occurrence& writer = *moded_.supplier(variable);
    if (follows_from_inference(reader.site) || follows_from_inference(writer.site)) {
      return;
    }
    const std::string& name = clause_.variables[variable].name;
    const StateId value = moded_.value(variable);
    Report& report = diagnostics_.emit(kTypeMismatch, reader.term->range, name,
                                       automaton_.name(reader.type.state), automaton_.name(value));
    report.note(writer.term->range, fmt::format("`{}` gets its value here", name));
    note_site(report, reader.site);
    if (writer.site.part == Part::Body &&
        (reader.site.part != Part::Body || reader.site.goal != writer.site.goal)) {
      note_bindings(report, writer.site.goal);
    }
    add_counterexample(report, automaton_, value, reader.type.state,
                       fmt::format("the writer `{}`", name), fmt::format("the reader `{}?`", name));
    advise(report, writer, reader.type.state);
  }

  void advise(Report& report, const Occurrence& writer, StateId expected) const {
    const bool wants_integer = expected == state_of(Primitive::Integer);
    if (writer.site.part == Part::Head) {
      const bool is_simple = wants_integer || expected == state_of(Primitive::Real) ||
                             expected == state_of(Primitive::String);
      if (is_simple && environment_.types.meets.overlap(writer.type.state, expected)) {
        std::string guard = automaton_[expected].name;
        guard[0] = static_cast<char>(guard[0] - 'A' + 'a');
        report.hint(fmt::format("the guard `{}({}?)` would narrow it", guard,
                                spell(*writer.term, clause_)));
      }
    } else if (wants_integer &&
               moded_.goals()[writer.site.goal].kind == ModedGoal::Kind::Assignment) {
      report.hint(
          "`//`, `mod`, `integer`, `round`, `floor` and `ceil` give an `Integer`; "
          "`/` gives a `Real`, and `pow` a `Number`");
    }
  }

  // A call with no good candidate gets one error, not one for each variable.
  bool follows_from_inference(Site site) {
    return site.part == Part::Body && moded_.goals()[site.goal].failed_candidates.size() > 1 &&
           !explained_goals_.insert(site.goal).second;
  }

  void report_empty_meet(const Occurrence& tested, StateId value) {
    const VariableId variable = tested.term->variable;
    Report& report =
        diagnostics_.emit(kEmptyMeet, tested.term->range, clause_.variables[variable].name,
                          automaton_.name(value), automaton_.name(tested.type.state));
    const Occurrence& writer = *moded_.supplier(variable);
    report.note(writer.term->range,
                value == writer.type.state
                    ? "it gets its value here"
                    : fmt::format("it has the type `{}` here, which other guards have narrowed",
                                  automaton_.name(writer.type.state)));
  }

  // What narrowing has not seen: defined guards, and tests of what the body supplies.
  void report_guard(const ModedGoal& goal) {
    if (!goal.misfits.empty()) {
      report_misfit(goal.misfits.front());
    }
    for (std::uint32_t index = goal.first; index < goal.last; ++index) {
      const Occurrence& tested = moded_.occurrences()[index];
      const VariableId variable = tested.term->variable;
      if (moded_.supplier(variable) != nullptr &&
          !environment_.types.meets.overlap(moded_.value(variable), tested.type.state)) {
        report_empty_meet(tested, moded_.value(variable));
        return;
      }
    }
  }

  void report_instantiation(const ModedGoal& goal) {
    const ProcedureId callee = goal.signature->procedure;
    const frontend::Declaration& declaration = *goal.signature->declaration;
    if (goal.failed_parameter && goal.failed_candidates.empty()) {
      diagnostics_
          .emit(kNoCandidate, goal.call->range, environment_.describe(callee),
                declaration.parameters[*goal.failed_parameter])
          .note(declaration.name_range, "declared here")
          .hint("a literal offers no type: pass a variable whose partner has a declared one");
      return;
    }
    const Instance instance = environment_.instance(*goal.signature, goal.bindings);
    if (!environment_.accepts(instance)) {
      environment_.report_refusal(instance, goal.call->range, diagnostics_);
    }
  }

  void note_site(Report& report, Site site) const {
    const frontend::Declaration* declaration = declaration_;
    if (site.part != Part::Head) {
      const Signature* signature = moded_.goals()[site.goal].signature;
      declaration = signature != nullptr ? signature->declaration : nullptr;
    }
    if (declaration != nullptr) {
      const frontend::TypeExpr& argument = declaration->arguments[site.argument];
      report.note(argument.range, fmt::format("argument {} is declared as `{}`", site.argument + 1,
                                              abridge(print_type(argument))));
    }
    if (site.part == Part::Body) {
      note_bindings(report, site.goal);
    }
  }

  void note_bindings(Report& report, std::uint32_t index) const {
    const ModedGoal& goal = moded_.goals()[index];
    const auto is_known = [&](Type type) { return !automaton_[type].reaches.unknown; };
    if (goal.bindings.empty() ||
        !std::all_of(goal.bindings.begin(), goal.bindings.end(), is_known)) {
      return;
    }
    const frontend::Declaration& declaration = *goal.signature->declaration;
    const std::string bindings = environment_.describe(declaration, goal.bindings);
    report.note(goal.call->range,
                goal.kind == ModedGoal::Kind::Recursive
                    ? fmt::format("a recursive call keeps the instantiation, with {}", bindings)
                    : fmt::format("this call takes {}", bindings));
    if (goal.failed_candidates.size() > 1) {
      std::string offered;
      for (const Type candidate : goal.failed_candidates) {
        offered += fmt::format("{}`{}`", offered.empty() ? "" : ", ", automaton_.name(candidate));
      }
      report.hint(fmt::format("none of the types offered for `{}` suits every argument: {}",
                              declaration.parameters[*goal.failed_parameter], offered));
    }
  }

  const ModedClause& moded_;
  const frontend::Clause& clause_;
  Environment& environment_;
  const Automaton& automaton_;
  const frontend::Declaration* declaration_;
  Diagnostics& diagnostics_;
  std::vector<bool> has_wrong_mode_;
  std::set<std::uint32_t> explained_goals_;
};

}  // namespace

std::vector<bool> report_clause_errors(const ModedClause& moded,
                                       const frontend::Declaration* declaration,
                                       Diagnostics& diagnostics) {
  return ClauseErrors(moded, declaration, diagnostics).report();
}

}  // namespace glp2cpp::typecheck
