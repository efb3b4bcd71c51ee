// Reports a reader whose type has no room for what its writer supplies.
#include <fmt/core.h>

#include <set>

#include "typecheck/clause_errors.hpp"
#include "typecheck/counterexample.hpp"
#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr Diagnostic3 kTypeMismatch{
    Severity::Error, "type-mismatch",
    "`{0}?` must have the type `{1}`, but its writer supplies `{2}`"};

constexpr Diagnostic2 kUnfoldedMismatch{
    Severity::Error, "type-mismatch",
    "this guard passes a value of type `{1}` to a position of type `{0}`"};

class PairReport {
 public:
  PairReport(const ClauseReporter& reporter, const Occurrence& reader)
      : reporter_(reporter),
        moded_(reporter.moded),
        automaton_(reporter.automaton),
        subtyping_(reporter.environment.types.subtyping),
        reader_(reader),
        writer_(*moded_.supplier(reader.term->variable)),
        name_(reporter.clause.variables[reader.term->variable].name),
        value_(moded_.value(reader.term->variable)),
        expected_(reader.type.state),
        is_named_(!is_from_unfolding(reader.term->variable, reporter.clause)),
        report_(emit()) {}

  void explain() {
    if (is_named_) {
      report_.note(writer_.term->range, fmt::format("`{}` gets its value here", name_));
    } else {
      reporter_.note_declaration(report_, writer_.site);
    }
    add_counterexample(report_, automaton_, value_, expected_, party(writer_, "the sender"),
                       party(reader_, "the receiver"));
    reporter_.note_declaration(report_, reader_.site);
    reporter_.note_bindings(report_, reader_.site);
    if (!are_in_one_goal()) {
      reporter_.note_bindings(report_, writer_.site);
    }
    reporter_.environment.note_namesakes(report_, value_, expected_);
    suggest_guard();
    explain_assignment();
    explain_channel();
    fix_list_tail();
    if (!automaton_.step({value_}, kListFunctor, 2, 0)) {
      reporter_.fix_missing_brackets(report_, *reader_.term, reader_.site, reader_.type);
    }
  }

 private:
  Report& emit() const {
    const SourceRange range = reader_.term->range;
    const std::string expected = automaton_.name(expected_);
    const std::string value = automaton_.name(value_);
    return is_named_ ? reporter_.diagnostics.emit(kTypeMismatch, range, name_, expected, value)
                     : reporter_.diagnostics.emit(kUnfoldedMismatch, range, expected, value);
  }

  bool are_in_one_goal() const {
    return reader_.site.part == writer_.site.part && reader_.site.goal == writer_.site.goal;
  }

  // Who is at this end of the variable: a goal of the body, or someone behind the head.
  std::string party(const Occurrence& end, std::string_view stranger) const {
    if (end.site.part == Part::Head) {
      return is_named_ ? fmt::format("{} of `{}`", stranger, name_) : std::string(stranger);
    }
    const std::string owner = reporter_.owner_of(end.site);
    const Occurrence& other = &end == &reader_ ? writer_ : reader_;
    const bool is_ambiguous =
        other.site.part == Part::Body && reporter_.owner_of(other.site) == owner;
    return is_ambiguous ? fmt::format("{} at `{}`", owner, spell(*end.term, reporter_.clause))
                        : owner;
  }

  void suggest_guard() {
    if (writer_.site.part != Part::Head || !is_named_) {
      return;
    }
    using frontend::BuiltinGuard;
    for (const BuiltinGuard guard :
         {BuiltinGuard::Constant, BuiltinGuard::Number, BuiltinGuard::Integer, BuiltinGuard::Real,
          BuiltinGuard::String}) {
      const StateId tested = reporter_.environment.guard_types[index_of(guard)][0].state;
      if (subtyping_.is_subtype(tested, expected_) && subtyping_.is_subtype(tested, value_)) {
        report_.hint(
            fmt::format("the guard `{}({}?)` would narrow it", guard_info(guard).name, name_));
        return;
      }
    }
  }

  void explain_assignment() {
    const StateId integer = state_of(Primitive::Integer);
    if (!reporter_.calls_root(writer_.site, ":=")) {
      return;
    }
    if (expected_ == state_of(Primitive::Real)) {
      report_.hint("`real(E)` and `/` give a `Real`");
    }
    if (expected_ != integer) {
      return;
    }
    if (!explain_operand()) {
      report_.hint(
          "`//`, `mod`, `integer`, `round`, `floor` and `ceil` give an `Integer`; "
          "`/` gives a `Real`, and `pow` a `Number`");
    }
  }

  // Notes the first operand that is no integer, and says whether that explains everything.
  bool explain_operand() {
    for (const Occurrence& operand : moded_.occurrences_in(moded_.goal_at(writer_.site))) {
      const VariableId variable = operand.term->variable;
      if (operand.term->is_reader && moded_.supplier(variable) != nullptr &&
          !subtyping_.is_subtype(moded_.value(variable), state_of(Primitive::Integer))) {
        report_.note(operand.term->range, fmt::format("this operand has the type `{}`",
                                                      automaton_.name(moded_.value(variable))));
        reporter_.note_bindings(report_, moded_.supplier(variable)->site);
        return fix_untyped_number(report_, moded_, variable);
      }
    }
    return false;
  }

  void explain_channel() {
    const bool receives = reporter_.calls_root(reader_.site, "receive");
    const std::optional<Type> side = automaton_.step({value_}, "ch", 2, receives ? 0 : 1);
    if (!(receives || reporter_.calls_root(reader_.site, "send")) || reader_.site.argument != 1 ||
        !side) {
      return;
    }
    if (automaton_[*side].find(kListFunctor, 2) == nullptr) {
      report_.hint(std::string(kChannelsHoldStreams));
    } else if (receives && automaton_[*side].accepts({})) {
      report_.hint(
          "`receive` takes no closed channel: make it a guard, before the bar, and add a clause "
          "with the guard `close`");
    }
  }

  // `[X?, Xs?]` for `[X?|Xs?]`.
  void fix_list_tail() {
    const SourceRange range = reader_.term->range;
    if (reader_.parent == nullptr || !reader_.parent->is_list_cell() || reader_.index != 0 ||
        range.file == frontend::kGoalFile ||
        !subtyping_.is_subtype(value_, reader_.parent->arguments[1].state)) {
      return;
    }
    const std::string& text = reporter_.program.sources.files[range.file].text();
    const auto before = static_cast<std::uint32_t>(text.find_last_not_of(" \t\n", range.begin - 1));
    if (text[before] == ',' && text[text.find_first_not_of(" \t\n", range.end)] == ']') {
      report_.fix({range.file, before, range.begin}, "|", "make it the tail of the list");
    }
  }

  const ClauseReporter& reporter_;
  const ModedClause& moded_;
  const Automaton& automaton_;
  Subtyping& subtyping_;
  const Occurrence& reader_;
  const Occurrence& writer_;
  const std::string& name_;
  StateId value_;
  StateId expected_;
  bool is_named_;
  Report& report_;
};

}  // namespace

void report_narrow_readers(const ClauseReporter& reporter, const Explained& explained) {
  const ModedClause& moded = reporter.moded;

  // A call with no good candidate gets one error, not one for each variable.
  std::set<std::uint32_t> reported_calls;
  const auto is_reported = [&](Site site) {
    return site.part == Part::Body && reported_calls.contains(site.goal);
  };
  for (const Occurrence& reader : moded.occurrences()) {
    const VariableId variable = reader.term->variable;
    if (explained[index_of(variable)] || reporter.is_full() || !moded.is_too_narrow(reader) ||
        is_reported(reader.site) || is_reported(moded.supplier(variable)->site)) {
      continue;
    }
    PairReport(reporter, reader).explain();
    for (const Site site : {reader.site, moded.supplier(variable)->site}) {
      if (site.part == Part::Body && moded.goal_at(site).failed_candidates.size() > 1) {
        reported_calls.insert(site.goal);
      }
    }
  }
}

}  // namespace glp2cpp::typecheck
