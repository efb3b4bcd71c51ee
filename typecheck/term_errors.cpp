// Reports a constant or structure that the type of its position does not have.
#include <fmt/core.h>

#include "frontend/print.hpp"
#include "frontend/spelling.hpp"
#include "typecheck/clause_errors.hpp"
#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Term;
using frontend::TermKind;

constexpr Diagnostic2 kTermMismatch{Severity::Error, "term-mismatch",
                                    "{0} does not have the type `{1}`"};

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

// Each `explain_` function knows one likely cause, and says whether it was that.
class MisfitReport {
 public:
  MisfitReport(const ClauseReporter& reporter, const Misfit& misfit, Report& report)
      : reporter_(reporter),
        misfit_(misfit),
        term_(*misfit.term),
        state_(reporter.automaton[misfit.type]),
        report_(report) {}

  void explain() {
    reporter_.note_declaration(report_, misfit_.site);
    if (explain_unfolding() || explain_arithmetic() || explain_real() ||
        explain_lower_case_type()) {
      return;
    }
    reporter_.note_bindings(report_, misfit_.site);
    if (explain_expression()) {
      return;
    }
    if (state_.origin == Origin::Definition) {
      report_.hint(fmt::format("`{}` is `{}`", reporter_.automaton.name(misfit_.type.state),
                               reporter_.automaton.alternatives(misfit_.type.state)));
    } else if (state_.is_abstract()) {
      report_.hint("a type parameter may stand for any type, so only a variable has it");
    }
    if (!explain_misspelling() && misfit_.item == 0) {
      reporter_.fix_missing_brackets(report_, term_, misfit_.site, misfit_.type);
    }
  }

 private:
  bool explain_unfolding() {
    const frontend::Call* guard = reporter_.source_of(term_);
    if (guard == nullptr) {
      return false;
    }
    const frontend::Procedure& callee = reporter_.program.procedures[*guard->procedure];
    report_.hint(fmt::format("the guard {} is unfolded, which puts this term there",
                             reporter_.environment.describe(*guard->procedure)));
    if (callee.is_from_root() && state_.find(kListFunctor, 2) == nullptr &&
        (callee.name == "send" || callee.name == "receive" || callee.name == "close")) {
      report_.hint(std::string(kChannelsHoldStreams));
    }
    return true;
  }

  bool explain_arithmetic() {
    const bool wants_number = state_.has(Primitive::Integer) || state_.has(Primitive::Real);
    if (!is_operation(term_) || !wants_number || reporter_.calls_root(misfit_.site, ":=")) {
      return false;
    }
    if (!reporter_.calls_root(misfit_.site, "=") || &term_ != &reporter_.term_at(misfit_.site)) {
      report_.hint(fmt::format(
          "an argument is not evaluated: add the goal `Value := {}`, and write `Value?` here",
          spell(term_, reporter_.clause)));
      return true;
    }
    report_.hint("`=` assigns a term as it is; `:=` evaluates it");
    fix_equals(report_, *reporter_.moded.goal_at(misfit_.site).call, reporter_.program);
    return true;
  }

  bool explain_real() {
    if (term_.kind != TermKind::Integer || !state_.has(Primitive::Real)) {
      return false;
    }
    report_.hint("an integer is not a `Real`; the type `Number` has both");
    report_.fix(term_.range, fmt::format("{}.0", term_.integer), "make it a real");
    return true;
  }

  // As in `node(Tree, integer, Tree)`.
  bool explain_lower_case_type() {
    if (state_.origin != Origin::Shape || state_.constants.size() != 1 ||
        state_.constants[0].kind != ConstantKind::String) {
      return false;
    }
    const frontend::TypeDefinition& definition = reporter_.program.types[state_.definition];
    report_.note(definition.name_range,
                 fmt::format("in this definition `{}` is a constant; the name of a type starts "
                             "with a capital letter",
                             print_constant(state_.constants[0])));
    return true;
  }

  bool explain_expression() {
    if (state_.origin != Origin::Definition ||
        state_.definition != reporter_.program.root_type("Exp")) {
      return false;
    }
    report_.hint(misfit_.site.part == Part::Guard
                     ? "this guard compares numbers; `=?=` and `=?\\=` compare terms"
                     : "`:=` evaluates arithmetic; `=` assigns any other term");
    if (term_.kind == TermKind::Structure && !explain_misspelling()) {
      report_.hint(fmt::format("the operations are {}", list_operations()));
      report_.hint("a procedure is called as a goal, and gives its result through an argument");
    }
    return true;
  }

  bool explain_misspelling() {
    const std::optional<std::string> meant = nearest_alternative(term_, state_);
    if (!meant || frontend::print_name(term_.text) != term_.text ||
        !source_starts_with(reporter_.program, term_.range, term_.text)) {
      return false;
    }
    const std::string text = frontend::print_name(*meant);
    const auto end = static_cast<std::uint32_t>(term_.range.begin + term_.text.size());
    report_.fix({term_.range.file, term_.range.begin, end}, text,
                fmt::format("did you mean `{}`?", text));
    return true;
  }

  const ClauseReporter& reporter_;
  const Misfit& misfit_;
  const Term& term_;
  const State& state_;
  Report& report_;
};

}  // namespace

void report_misfit(const ClauseReporter& reporter, const Misfit& misfit) {
  if (reporter.is_full()) {
    return;
  }
  const Term& term = *misfit.term;
  SourceRange range = term.range;
  std::string subject = "the rest of this list";
  if (misfit.item > 0) {
    range = term.arguments[misfit.item].range.through(term.range);
  } else {
    subject = fmt::format("`{}`", spell(term, reporter.clause));
  }
  Report& report = reporter.diagnostics.emit(kTermMismatch, range, subject,
                                             reporter.automaton.name(misfit.type.state));
  MisfitReport(reporter, misfit, report).explain();
}

}  // namespace glp2cpp::typecheck
