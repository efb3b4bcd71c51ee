// Reports a reader where a writer belongs, or the reverse: once for each variable, and once for a
// whole clause or goal where one misunderstanding explains them all.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/print.hpp"
#include "typecheck/clause_errors.hpp"
#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Term;

constexpr Diagnostic3 kWrongMode{Severity::Error, "wrong-mode",
                                 "expected a {0}, found the {1}: {2}"};

std::string_view role(bool is_reader) {
  return is_reader ? "reader" : "writer";
}

class ModeErrors {
 public:
  explicit ModeErrors(const ClauseReporter& reporter)
      : reporter_(reporter),
        moded_(reporter.moded),
        clause_(reporter.clause),
        explained_(clause_.variables.size()) {}

  Explained report() && {
    for (const Occurrence& occurrence : moded_.occurrences()) {
      if (!occurrence.has_wrong_mode() || explained_[index_of(occurrence.term->variable)]) {
        continue;
      }
      explained_[index_of(occurrence.term->variable)] = true;
      Report& report = emit(occurrence);
      if (!reporter_.is_full() && !explain_prolog(report) && !explain_sides(report, occurrence)) {
        explain_variable(report, occurrence);
      }
    }
    return std::move(explained_);
  }

 private:
  Report& emit(const Occurrence& wrong) const {
    const Term& term = *wrong.term;
    Report& report = reporter_.diagnostics.emit(
        kWrongMode, term.range, role(!term.is_reader),
        fmt::format("{} `{}`", role(term.is_reader), spell(term, clause_)), describe(wrong));
    reporter_.note_declaration(report, wrong.site);
    if (const frontend::Call* guard = reporter_.source_of(term)) {
      report.hint(fmt::format("the guard {} is unfolded, which puts this variable there",
                              reporter_.environment.describe(*guard->procedure)));
    }
    explain_misplaced_mark(report, reporter_.declared_type(wrong.site));
    return report;
  }

  // `Stream(Integer?)` for `Stream(Integer)?`.
  static void explain_misplaced_mark(Report& report, const frontend::TypeExpr* declared) {
    if (declared == nullptr || declared->is_dual || declared->arguments.size() != 1 ||
        !declared->arguments[0].is_dual) {
      return;
    }
    frontend::TypeExpr meant = *declared;
    std::swap(meant.is_dual, meant.arguments[0].is_dual);
    report.hint(fmt::format("a `?` inside the brackets inverts only the items; an input is `{}`",
                            abridge(print_type(meant))));
  }

  // As in "`merge/3` produces this part of argument 3".
  std::string describe(const Occurrence& wrong) const {
    const Site site = wrong.site;
    const std::string owner = reporter_.owner_of(site);
    const bool is_consumed = wrong.type.is_consumed();
    if (site.part == Part::Guard) {
      return "a guard only reads";
    }
    if (reporter_.is_assignment(site) && is_consumed == (site.argument == 1)) {
      return owner + (is_consumed ? " reads its right side" : " assigns to its left side");
    }
    return fmt::format("{} {} {}argument {}", owner, is_consumed ? "consumes" : "produces",
                       wrong.term == &reporter_.term_at(site) ? "" : "this part of ",
                       site.argument + 1);
  }

  // The edits that give each occurrence of a variable the right mode, if it then has partners.
  std::optional<std::vector<Edit>> repair(VariableId variable) const {
    std::vector<Edit> edits;
    std::size_t writers = 0;
    std::size_t readers = 0;
    bool is_in_head = false;
    for (const std::uint32_t index : moded_.occurrences_of(variable)) {
      const Occurrence& occurrence = moded_.occurrences()[index];
      if (occurrence.site.part == Part::DefinedGuard) {
        continue;
      }
      is_in_head = occurrence.site.part == Part::Head;
      ++(occurrence.term->is_reader != occurrence.has_wrong_mode() ? readers : writers);
      if (!occurrence.has_wrong_mode()) {
        continue;
      }
      const std::optional<Edit> edit = flip_mode(*occurrence.term, clause_, reporter_.program);
      if (!edit) {
        return std::nullopt;
      }
      edits.push_back(*edit);
    }
    const bool needs_no_partner =
        clause_.variables[variable].is_anonymous() ? is_in_head || writers == 1 : !reporter_.head;
    if (needs_no_partner ? writers > 1 : writers != 1 || readers == 0) {
      return std::nullopt;
    }
    return edits;
  }

  // A clause with several mode errors and no `?` at all.
  bool explain_prolog(Report& report) {
    if (std::exchange(has_looked_for_prolog_, true)) {
      return false;
    }
    std::vector<Edit> edits;
    Explained explained(explained_.size());
    std::size_t variables = 0;
    for (const Occurrence& occurrence : moded_.occurrences()) {
      const VariableId variable = occurrence.term->variable;
      if (occurrence.term->is_reader) {
        return false;
      }
      if (!occurrence.has_wrong_mode() || explained[index_of(variable)]) {
        continue;
      }
      const std::optional<std::vector<Edit>> own = repair(variable);
      if (!own) {
        return false;
      }
      edits.insert(edits.end(), own->begin(), own->end());
      explained[index_of(variable)] = true;
      ++variables;
    }
    if (variables < 2) {
      return false;
    }
    explained_ = std::move(explained);
    report.hint("unlike in Prolog, a variable is a pair: its writer `X` and its reader `X?`");
    add_fix(report, std::move(edits), "mark the readers", reporter_.program);
    return true;
  }

  // Says whether the term has any.
  bool excuse_writers(const Term& term) {
    bool has_writer = false;
    for_each_variable(term, [&](const Term& variable) {
      if (variable.is_writer()) {
        explained_[index_of(variable.variable)] = true;
        has_writer = true;
      }
    });
    return has_writer;
  }

  // `X? = Y` has its sides reversed, `X? = 0` is meant as a test, and `X? = [H|T]` as a pattern.
  bool explain_sides(Report& report, const Occurrence& wrong) {
    if (!reporter_.is_assignment(wrong.site) || wrong.site.argument != 0 ||
        !wrong.term->is_reader || repair(wrong.term->variable)) {
      return false;
    }
    const Term& right = moded_.goal_at(wrong.site).call->arguments[1];
    if (right.is_compound() && reporter_.calls_root(wrong.site, "=") && excuse_writers(right)) {
      report.hint("`=` does not unify: a term is taken apart by a pattern in a clause's head");
      return true;
    }
    if (!right.is_writer()) {
      report.hint(fmt::format("to test a value, put `{}` in a guard, before the bar",
                              reporter_.calls_root(wrong.site, "=") ? "=?=" : "=:="));
      return false;
    }
    explained_[index_of(right.variable)] = true;
    if (!clause_.before_unfolding) {
      add_fix(
          report,
          {{wrong.term->range, spell(right, clause_)}, {right.range, spell(*wrong.term, clause_)}},
          "swap the sides", reporter_.program);
    }
    return true;
  }

  void explain_variable(Report& report, const Occurrence& wrong) const {
    const Term& term = *wrong.term;
    if (reporter_.source_of(term) != nullptr) {
      return;
    }
    const Occurrence* partner = find_partner(wrong);
    if (partner == nullptr && fix_capital(report, term, clause_, reporter_.automaton[wrong.type])) {
      return;
    }
    if (partner != nullptr) {
      report.note(
          partner->term->range,
          fmt::format("`{}` {}", spell(*partner->term, clause_),
                      partner->has_wrong_mode() ? "has the wrong mode too" : "occurs here"));
    }
    if (wrong.site.part == Part::Head) {
      report.hint("a head takes each input with a writer, and gives each output with a reader");
    }
    if (const std::optional<std::vector<Edit>> edits = repair(term.variable)) {
      const std::string_view one = term.is_reader ? "remove the `?`" : "add a `?`";
      add_fix(report, *edits, std::string(edits->size() == 1 ? one : "move the `?`"),
              reporter_.program);
    } else if (partner == nullptr) {
      report.hint(fmt::format("nothing else in this clause {} `{}`",
                              term.is_reader ? "reads" : "gives a value to",
                              clause_.variables[term.variable].name));
    } else {
      suggest_inversion(report, wrong);
    }
  }

  // Another occurrence of the variable, and for choice a wrong one.
  const Occurrence* find_partner(const Occurrence& own) const {
    const Occurrence* partner = nullptr;
    for (const std::uint32_t index : moded_.occurrences_of(own.term->variable)) {
      const Occurrence& other = moded_.occurrences()[index];
      if (&other != &own && other.site.part != Part::DefinedGuard &&
          (partner == nullptr || (other.has_wrong_mode() && !partner->has_wrong_mode()))) {
        partner = &other;
      }
    }
    return partner;
  }

  // The clause may be right, and the type have a `?` too few or too many.
  void suggest_inversion(Report& report, const Occurrence& wrong) const {
    if (wrong.parent == nullptr || wrong.parent->is_list_cell() || wrong.site.part == Part::Guard ||
        reporter_.is_assignment(wrong.site)) {
      return;
    }
    std::vector<std::string> arguments;
    for (const Type type : wrong.parent->arguments) {
      arguments.push_back(reporter_.automaton.name(type.dual_if(arguments.size() == wrong.index)));
    }
    report.hint(fmt::format("if this part is to flow the other way, its type must say `{}`",
                            abridge(print_structure(wrong.parent->functor, arguments))));
  }

  const ClauseReporter& reporter_;
  const ModedClause& moded_;
  const frontend::Clause& clause_;
  Explained explained_;
  bool has_looked_for_prolog_ = false;
};

}  // namespace

Explained report_wrong_modes(const ClauseReporter& reporter) {
  return ModeErrors(reporter).report();
}

}  // namespace glp2cpp::typecheck
