// Warns where a clause plainly uses one of the loopholes that docs/types.md lists.
#include <fmt/core.h>

#include <algorithm>

#include "typecheck/srsw.hpp"
#include "typecheck/warnings.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Call;
using frontend::Term;

constexpr Diagnostic2 kTermAtOutput{Severity::Warning, "term-at-output",
                                    "this goal always fails: argument {1} of {0} is an output, "
                                    "which its clauses give only to a writer"};
constexpr Diagnostic3 kUncheckedWriter{
    Severity::Warning, "unchecked-writer",
    "`{0}` already has a value of type `{1}`, and nothing checks it against `{2}`"};
constexpr Diagnostic1 kCopiedByUnfolding{Severity::Warning, "copied-by-unfolding",
                                         "a defined guard makes a second reader of this `{0}`, so "
                                         "two goals may assign one writer in it"};
constexpr Diagnostic1 kAppendMismatch{
    Severity::Warning, "append-mismatch",
    "this appends a value that is not of type `{0}` to a stream of `{0}`"};
constexpr Diagnostic0 kWriterAsItem{
    Severity::Warning, "writer-as-item",
    "this writer becomes an item of the list, where a consumer expects a value or a reader"};

constexpr Diagnostic3 kWildcardFillsSlot{Severity::Warning, "wildcard-fills-slot",
                                         "{0} takes this `{1}` as `_?`, and may fill a slot in it "
                                         "with a term that is not of type `{2}`"};

// The clauses of a callee that are looked at for one call.
constexpr std::size_t kMostClausesSeen = 64;

class Loopholes {
 public:
  Loopholes(const ModedClause& moded, Diagnostics& diagnostics)
      : moded_(moded),
        clause_(moded.clause()),
        environment_(moded.environment()),
        automaton_(environment_.types.automaton),
        diagnostics_(diagnostics) {}

  void warn() {
    for (const ModedGoal& goal : moded_.goals()) {
      if (goal.part != Part::Body || goal.signature == nullptr || goal.signature->is_faulty) {
        continue;
      }
      check_outputs(goal);
      for (const Occurrence& occurrence : moded_.occurrences_in(goal)) {
        check_slots(goal, occurrence);
      }
      if (moded_.calls_root(goal, "allocate_mutual_reference")) {
        check_appends(goal);
      } else if (moded_.calls_root(goal, "..=")) {
        check_items(goal.call->arguments[1]);
      }
    }
    for (const Occurrence& occurrence : moded_.occurrences()) {
      check_repeated_writer(occurrence);
    }
    if (clause_.before_unfolding) {
      check_copies();
    }
  }

 private:
  const frontend::Procedure& callee(const ModedGoal& goal) const {
    return environment_.program.procedures[goal.signature->procedure];
  }

  // A head reader matches only an unbound writer.
  void check_outputs(const ModedGoal& goal) {
    const frontend::Procedure& procedure = callee(goal);
    const std::vector<frontend::Clause>& clauses = procedure.clauses;
    if (procedure.is_incomplete || clauses.empty() || clauses.size() > kMostClausesSeen) {
      return;
    }
    for (std::size_t index = 0; index < procedure.arity(); ++index) {
      const auto wants_writer = [&](const frontend::Clause& clause) {
        return clause.head[index].is_variable() && clause.head[index].is_reader;
      };
      const Term& argument = goal.call->arguments[index];
      if (!argument.is_variable() && std::all_of(clauses.begin(), clauses.end(), wants_writer)) {
        diagnostics_
            .emit(kTermAtOutput, argument.range, environment_.describe(goal.signature->procedure),
                  fmt::format("{}", index + 1))
            .note(clauses.front().head[index].range, "a reader in a head matches only a writer");
      }
    }
  }

  // The patterns at a wildcard are not checked, though they may assign the writers of a value.
  void check_slots(const ModedGoal& goal, const Occurrence& reader) {
    const VariableId variable = reader.term->variable;
    const std::uint32_t argument = reader.site.argument;
    const std::vector<frontend::Clause>& clauses = callee(goal).clauses;
    if (reader.type != Type{kWildcard, Mode::Consumed} || moded_.supplier(variable) == nullptr ||
        reader.term != &goal.call->arguments[argument] || clauses.size() > kMostClausesSeen ||
        !automaton_[moded_.value(variable)].reaches.inversion) {
      return;
    }
    const Type value{moded_.value(variable), Mode::Consumed};
    ModedTerms patterns;
    for (const frontend::Clause& clause : clauses) {
      add_moded_terms(automaton_, {&clause.head[argument], 1}, {&value, 1}, {}, patterns);
    }
    const auto filler =
        std::find_if(patterns.misfits.begin(), patterns.misfits.end(),
                     [](const Misfit& misfit) { return !misfit.type.is_consumed(); });
    if (filler != patterns.misfits.end()) {
      diagnostics_
          .emit(kWildcardFillsSlot, reader.term->range,
                environment_.describe(goal.signature->procedure), automaton_.name(value.state),
                automaton_.name(filler->type))
          .note(filler->term->range, "it fills the slot here");
    }
  }

  void check_items(const Term& structure) {
    for (const Term& argument : structure.arguments) {
      if (argument.is_writer()) {
        diagnostics_.emit(kWriterAsItem, argument.range);
      }
    }
  }

  void check_repeated_writer(const Occurrence& writer) {
    const VariableId variable = writer.term->variable;
    if (writer.term->is_reader || writer.site.part != Part::Body ||
        moded_.supplier(variable) == &writer ||
        environment_.types.subtyping.is_subtype(moded_.value(variable), writer.type.state)) {
      return;
    }
    diagnostics_
        .emit(kUncheckedWriter, writer.term->range, clause_.variables[variable].name,
              automaton_.name(moded_.value(variable)), automaton_.name(writer.type.state))
        .note(moded_.supplier(variable)->term->range, "it gets that value here");
  }

  void check_copies() {
    const std::vector<bool> is_grounded = grounded_variables(clause_);
    std::vector<std::size_t> readers(is_grounded.size());
    for (const Occurrence& reader : moded_.occurrences()) {
      const VariableId variable = reader.term->variable;
      const bool counts = reader.site.part == Part::Head || reader.site.part == Part::Body;
      if (!reader.term->is_reader || !counts || ++readers[index_of(variable)] != 2 ||
          is_grounded[index_of(variable)] || moded_.supplier(variable) == nullptr) {
        continue;
      }
      if (automaton_[moded_.value(variable)].reaches.inversion) {
        diagnostics_.emit(kCopiedByUnfolding, reader.term->range,
                          automaton_.name(moded_.value(variable)));
      }
    }
  }

  // Follows a new mutual reference through the clause's `stream_append` goals.
  void check_appends(const ModedGoal& allocation) {
    std::vector<const Term*> handles = {allocation.call->arguments.data()};
    while (!handles.empty()) {
      const Term& handle = *handles.back();
      handles.pop_back();
      if (!handle.is_writer() || moded_.supplier(handle.variable)->term != &handle) {
        continue;
      }
      for (const std::uint32_t index : moded_.occurrences_of(handle.variable)) {
        const Site site = moded_.occurrences()[index].site;
        if (site.part == Part::Body && site.argument == 1 &&
            moded_.calls_root(moded_.goals()[site.goal], "stream_append")) {
          const Call& append = *moded_.goals()[site.goal].call;
          check_item(append.arguments[0], allocation);
          handles.push_back(&append.arguments[2]);
        }
      }
    }
  }

  void check_item(const Term& item, const ModedGoal& allocation) {
    const Type element = allocation.bindings[0].dual();
    if (!moded_.fits(item, element, Part::Body)) {
      diagnostics_.emit(kAppendMismatch, item.range, automaton_.name(element.state))
          .note(allocation.call->range, "the stream and its reference are made here");
    }
  }

  const ModedClause& moded_;
  const frontend::Clause& clause_;
  Environment& environment_;
  const Automaton& automaton_;
  Diagnostics& diagnostics_;
};

}  // namespace

void warn_of_loopholes(const ModedClause& moded, Diagnostics& diagnostics) {
  Loopholes(moded, diagnostics).warn();
}

}  // namespace glp2cpp::typecheck
