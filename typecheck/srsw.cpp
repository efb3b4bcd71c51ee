#include "typecheck/srsw.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "frontend/spelling.hpp"
#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Call;
using frontend::Clause;
using frontend::Term;

constexpr Diagnostic1 kReaderWithoutWriter{Severity::Error, "reader-without-writer",
                                           "`{0}?` is read, but this clause has no writer `{0}`"};
constexpr Diagnostic1 kWriterWithoutReader{
    Severity::Error, "writer-without-reader",
    "`{0}` is written, but this clause has no reader `{0}?`"};
constexpr Diagnostic1 kRepeatedWriter{Severity::Error, "repeated-writer",
                                      "the writer `{0}` occurs more than once"};
constexpr Diagnostic1 kRepeatedReader{Severity::Error, "repeated-reader",
                                      "the reader `{0}?` occurs more than once"};
constexpr Diagnostic1 kAnonymousReader{
    Severity::Error, "anonymous-reader",
    "`{0}?` has no writer, so it may stand only at a produced position of a head"};

// The first two occurrences of a kind.
struct Sightings {
  std::array<const Term*, 2> terms{};
  std::size_t count = 0;

  void add(const Term& term) {
    if (count < terms.size()) {
      terms[count] = &term;
    }
    ++count;
  }
};

struct Usage {
  Sightings writers;
  Sightings readers;
  const Term* guard_reader = nullptr;
  bool has_head_writer = false;
  bool has_head_reader = false;

  const Term* any_reader() const { return readers.count > 0 ? readers.terms[0] : guard_reader; }
};

std::vector<Usage> count_usage(const Clause& clause) {
  std::vector<Usage> usages(clause.variables.size());
  const auto count = [&](const std::vector<Term>& terms, Part part) {
    for (const Term& term : terms) {
      for_each_variable(term, [&](const Term& variable) {
        Usage& usage = usages[index_of(variable.variable)];
        (variable.is_reader ? usage.has_head_reader : usage.has_head_writer) |= part == Part::Head;
        if (variable.is_reader && part == Part::Guard) {
          usage.guard_reader = &variable;
        } else {
          (variable.is_reader ? usage.readers : usage.writers).add(variable);
        }
      });
    }
  };
  count(clause.head, Part::Head);
  for (const Call& guard : clause.guards) {
    count(guard.arguments, Part::Guard);
  }
  for (const Call& goal : clause.body) {
    count(goal.arguments, Part::Body);
  }
  return usages;
}

// Finds the variables as written whose types license repeated readers, by laying each term over
// what unfolding made of it.
class Licences {
 public:
  explicit Licences(const ModedClause& moded) {
    const Clause& unfolded = moded.clause();
    for (const VariableId variable : unfolded.variables.ids()) {
      is_licensed_.push_back(moded.is_licensed_by_type(variable));
    }
    if (unfolded.before_unfolding) {
      const Clause& written = unfolded.as_written();
      lay_over(written.head, unfolded.head);
      for (std::size_t index = 0; index < written.body.size(); ++index) {
        lay_over(written.body[index].arguments, unfolded.body[index].arguments);
      }
    }
  }

  bool has(VariableId variable) const { return is_licensed_[index_of(variable)]; }

 private:
  void lay_over(std::span<const Term> written, std::span<const Term> unfolded) {
    // The tail of a list may have become more items, and then is not a constant.
    const std::size_t count = written.size() - (written.size() < unfolded.size() ? 1 : 0);
    for (std::size_t index = 0; index < count; ++index) {
      const Term& before = written[index];
      const Term& after = unfolded[index];
      if (!before.is_variable()) {
        lay_over(before.arguments, after.arguments);
      } else if (after.is_variable() ? has(after.variable) : !after.is_compound()) {
        is_licensed_[index_of(before.variable)] = true;
      }
    }
  }

  std::vector<bool> is_licensed_;
};

class SrswCheck {
 public:
  SrswCheck(const ModedClause& moded, const std::vector<bool>& is_explained,
            Diagnostics& diagnostics)
      : moded_(moded),
        clause_(moded.clause().as_written()),
        usages_(count_usage(clause_)),
        is_explained_(is_explained),
        diagnostics_(diagnostics) {}

  void run() {
    for (const VariableId variable : clause_.variables.ids()) {
      if (!is_explained_[index_of(variable)] && !diagnostics_.is_full(Severity::Error)) {
        check(variable, usages_[index_of(variable)]);
      }
    }
  }

 private:
  void check(VariableId variable, const Usage& usage) {
    const bool needs_partner = !moded_.environment().is_goal;
    const bool is_read = usage.any_reader() != nullptr;
    if (clause_.variables[variable].is_anonymous()) {
      if (is_read && !usage.has_head_reader) {
        diagnostics_.emit(kAnonymousReader, usage.any_reader()->range, name(variable));
      }
    } else if (usage.writers.count > 1 && !(usage.has_head_writer && is_grounded(variable))) {
      report_repeated_writer(variable, usage);
    } else if (needs_partner && is_read != (usage.writers.count > 0)) {
      report_unpaired(variable, usage);
    } else if (usage.readers.count > 1 && !is_grounded(variable) && !is_licensed(variable)) {
      report_repeated_reader(variable, usage);
    }
  }

  const std::string& name(VariableId variable) const { return clause_.variables[variable].name; }

  bool is_grounded(VariableId variable) {
    if (is_grounded_.empty()) {
      is_grounded_ = grounded_variables(clause_);
    }
    return is_grounded_[index_of(variable)];
  }

  bool is_licensed(VariableId variable) {
    if (!moded_.clause().before_unfolding) {
      return moded_.is_licensed_by_type(variable) || has_lost_its_type(variable);
    }
    if (!licences_) {
      licences_.emplace(moded_);
    }
    return licences_->has(variable) || has_lost_its_type(variable);
  }

  // After another error, the type that would have licensed it may be missing.
  bool has_lost_its_type(VariableId variable) const {
    const Occurrence* writer = moded_.supplier(variable);
    if (writer == nullptr || moded_.value(variable) != kUnknown) {
      return false;
    }
    const Signature* callee =
        writer->site.part == Part::Body ? moded_.goals()[writer->site.goal].signature : nullptr;
    return moded_.violations() != 0 || !moded_.head_misfits().empty() ||
           !moded_.empty_meets().empty() || (callee != nullptr && callee->is_faulty);
  }

  void report_repeated_writer(VariableId variable, const Usage& usage) {
    Report& report =
        diagnostics_.emit(kRepeatedWriter, usage.writers.terms[1]->range, name(variable));
    report.note(usage.writers.terms[0]->range, "it first occurs here");
    if (usage.writers.count == 2 && (usage.readers.count == 0 || is_licensed(variable)) &&
        fix_mode(report, variable)) {
      return;
    }
    const bool is_test = usage.writers.terms[1]->range.end <= clause_.head_range.end;
    report.hint(is_test
                    ? fmt::format("to test two inputs for equality, add the guard `ground({}?)`",
                                  name(variable))
                    : fmt::format("a variable gets one value: name the other one `{}1`, say",
                                  name(variable)));
  }

  void report_repeated_reader(VariableId variable, const Usage& usage) {
    Report& report =
        diagnostics_.emit(kRepeatedReader, usage.readers.terms[1]->range, name(variable));
    report.note(usage.readers.terms[0]->range, "it is first read here");
    if (fix_untyped_number(report, moded_, variable)) {
      return;
    }
    const Automaton& automaton = moded_.environment().types.automaton;
    const Occurrence* writer = moded_.supplier(variable);
    if (writer != nullptr && automaton[moded_.value(variable)].reaches.inversion) {
      report.hint(fmt::format("a value of type `{}` may hold writers, so only one goal can have it",
                              automaton.name(moded_.value(variable))));
    } else if (writer == nullptr || writer->site.part == Part::Body) {
      report.hint(
          fmt::format("to share it, pass `{0}?` to a procedure that has the guard "
                      "`ground({0}?)`",
                      name(variable)));
    } else {
      report.hint(
          fmt::format("a reader may repeat if it has a constant type, or under a guard "
                      "such as `ground({}?)`",
                      name(variable)));
    }
  }

  void report_unpaired(VariableId variable, const Usage& usage) {
    const bool is_writer = usage.writers.count > 0;
    const Term& term = is_writer ? *usage.writers.terms[0] : *usage.any_reader();
    const std::optional<VariableId> meant = find_misspelling(variable, is_writer);
    if (meant && is_writer) {
      // The reader's error says it all.
      return;
    }
    Report& report = diagnostics_.emit(is_writer ? kWriterWithoutReader : kReaderWithoutWriter,
                                       term.range, name(variable));
    if (meant) {
      report.note(usages_[index_of(*meant)].writers.terms[0]->range,
                  fmt::format("`{}` is written here and never read", name(*meant)));
      rename(report, variable, name(*meant));
    } else if (is_writer) {
      fix_unread(report, term);
    } else if (usage.readers.count == 2) {
      fix_mode(report, variable);
    } else if (usage.has_head_reader) {
      report.hint(fmt::format("this is an output: assign `{}` in the body, or put its value here",
                              name(variable)));
    }
  }

  void fix_unread(Report& report, const Term& writer) const {
    const Occurrence* typed = moded_.supplier(writer.variable);
    if (typed == nullptr || !fix_capital(report, writer, moded_.clause(),
                                         moded_.environment().types.automaton[typed->type])) {
      report.fix(writer.range.start(), "_", "if the value is not needed, make it anonymous");
    }
  }

  // The variable of a similar name that lacks just the partner that this one is.
  std::optional<VariableId> find_misspelling(VariableId variable, bool is_writer) const {
    const std::optional<VariableId> other = nearest_unpaired(variable, !is_writer);
    return other && nearest_unpaired(*other, is_writer) == variable ? other : std::nullopt;
  }

  std::optional<VariableId> nearest_unpaired(VariableId variable, bool is_writer) const {
    constexpr std::size_t kMostCompared = 1000;
    frontend::NearestName nearest(name(variable));
    std::optional<VariableId> best;
    for (std::size_t index = 0; index < std::min(usages_.size(), kMostCompared); ++index) {
      const auto other = static_cast<VariableId>(index);
      const bool is_read = usages_[index].any_reader() != nullptr;
      if (!is_explained_[index] && !clause_.variables[other].is_anonymous() &&
          is_read != is_writer && usages_[index].writers.count == (is_writer ? 1 : 0)) {
        nearest.consider(name(other));
        best = nearest.best() == name(other) ? other : best;
      }
    }
    return best;
  }

  void rename(Report& report, VariableId variable, const std::string& meant) const {
    for (const std::uint32_t index : moded_.occurrences_of(variable)) {
      const Term& term = *moded_.occurrences()[index].term;
      if (!moded_.clause().before_unfolding) {
        report.fix(term.range, meant + "?", fmt::format("did you mean `{}?`?", meant));
      }
    }
  }

  // Below a wildcard either mode is legal, so a missing or extra `?` shows only here.
  bool fix_mode(Report& report, VariableId variable) const {
    std::vector<const Term*> suspects;
    for (const std::uint32_t index : moded_.occurrences_of(variable)) {
      const Occurrence& occurrence = moded_.occurrences()[index];
      if (occurrence.position != occurrence.type.mode) {
        suspects.push_back(occurrence.term);
      }
    }
    const std::optional<Edit> edit =
        suspects.size() == 1 ? flip_mode(*suspects[0], clause_, moded_.environment().program)
                             : std::nullopt;
    if (edit) {
      report.fix(edit->range, edit->text, suspects[0]->is_reader ? "remove the `?`" : "add a `?`");
    }
    return edit.has_value();
  }

  const ModedClause& moded_;
  const Clause& clause_;
  std::vector<Usage> usages_;
  const std::vector<bool>& is_explained_;
  Diagnostics& diagnostics_;
  std::vector<bool> is_grounded_;
  std::optional<Licences> licences_;
};

}  // namespace

void check_srsw(const ModedClause& moded, const std::vector<bool>& is_explained,
                Diagnostics& diagnostics) {
  SrswCheck(moded, is_explained, diagnostics).run();
}

std::vector<bool> grounded_variables(const Clause& clause) {
  std::vector<bool> is_grounded(clause.variables.size());
  for (const Call& guard : clause.guards) {
    if (!guard.guard || !guard_info(*guard.guard).grounds) {
      continue;
    }
    for (const Term& argument : guard.arguments) {
      for_each_variable(argument, [&](const Term& variable) {
        if (variable.is_reader) {
          is_grounded[index_of(variable.variable)] = true;
        }
      });
    }
  }
  return is_grounded;
}

}  // namespace glp2cpp::typecheck
