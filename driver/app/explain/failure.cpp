#include "driver/app/explain/failure.hpp"

#include <algorithm>
#include <limits>

#include "driver/app/explain/guests.hpp"
#include "rt/core/builtins.hpp"
#include "rt/core/guards.hpp"

namespace glp2cpp::app {
namespace {

using frontend::Diagnostic;
using frontend::Note;
using frontend::Severity;

constexpr Diagnostic<std::string, std::string_view> kGoalFailed{Severity::Error, "goal-failed",
                                                                "`{0}` failed: {1}"};
constexpr Diagnostic<std::string, std::string_view> kGoalAborted{Severity::Error, "goal-aborted",
                                                                 "`{0}` aborted: {1}"};

constexpr std::size_t kMostClausesShown = 6;
constexpr std::size_t kMostCallersShown = 3;

// Tries a clause on a failed goal once more, to find the part that objects.
class Retrial {
 public:
  Retrial(Scene& scene, const frontend::Clause& clause)
      : scene_(scene), clause_(clause), values_(clause.variables.size(), rt::kNothing) {}

  std::optional<Note> head_objection(const rt::GoalView& goal) {
    const auto meet = [this](const frontend::Term& occurrence, rt::Term term) {
      return meet_variable(occurrence, term);
    };
    const std::optional<Mismatch> mismatch =
        find_mismatch(scene_.machine, clause_.head, goal.arguments, meet,
                      std::numeric_limits<std::size_t>::max());
    if (!mismatch) {
      return std::nullopt;
    }
    return Note{mismatch->pattern->range,
                fmt::format("`{}` {}", scene_.printer.print(mismatch->term), complaint(*mismatch))};
  }

  // For a clause whose head has no objection.
  Note guard_objection() {
    for (const frontend::Call& guard : clause_.guards) {
      const std::vector<rt::Term> operands =
          build_terms(scene_.machine, guard.arguments,
                      [this](const frontend::Term& occurrence) { return value_of(occurrence); });
      const rt::Guard kind = runtime_guard(*guard.guard);
      rt::Needs needs;
      if (judge(scene_.machine, kind, operands, {}, needs) == rt::Verdict::Fails) {
        return {guard.range, fmt::format("the guard `{}` fails",
                                         scene_.printer.print({&guard_procedure(kind), operands}))};
      }
    }
    if (clause_.guards.empty()) {
      return {clause_.head_range, "this head does not match"};
    }
    return {clause_.guards.front().range.through(clause_.guards.back().range),
            "this guard fails on what the head itself assigns, or leaves unassigned"};
  }

 private:
  // A repeated writer has to meet identical terms, and may assign a writer of the goal.
  bool meet_variable(const frontend::Term& occurrence, rt::Term term) {
    if (occurrence.is_reader) {
      return is_writer(term);
    }
    rt::Term& value = values_[index_of(occurrence.variable)];
    if (is_writer(term)) {
      return writer_count(occurrence.variable) > 1;
    }
    const rt::Term earlier = std::exchange(value, term);
    return earlier == rt::kNothing || scene_.machine.identical(earlier, term) != rt::Glance::No;
  }

  [[nodiscard]] std::size_t writer_count(frontend::VariableId variable) const {
    std::size_t count = 0;
    for (const frontend::Term& argument : clause_.head) {
      for_each_variable(argument, [&](const frontend::Term& occurrence) {
        count += occurrence.is_writer() && occurrence.variable == variable ? 1 : 0;
      });
    }
    return count;
  }

  static std::string_view complaint(const Mismatch& mismatch) {
    if (!mismatch.pattern->is_variable()) {
      return "does not match this";
    }
    if (mismatch.pattern->is_reader) {
      return "is not an unbound writer, which this output needs";
    }
    return is_writer(mismatch.term) ? "is a writer, and a writer does not match a writer"
                                    : "differs from what this variable matched first";
  }

  rt::Term value_of(const frontend::Term& occurrence) {
    rt::Term& value = values_[index_of(occurrence.variable)];
    if (value == rt::kNothing) {
      value = reader_of(scene_.machine.new_writer());
    }
    return value;
  }

  Scene& scene_;
  const frontend::Clause& clause_;
  std::vector<rt::Term> values_;
};

// The clauses whose heads matched came nearest, so they are the last to be left out.
void note_clauses(Scene& scene, const frontend::Procedure& procedure, const rt::GoalView& goal,
                  frontend::Report& report) {
  std::vector<Note> notes;
  std::vector<Note> head_notes;
  for (const frontend::Clause& clause : procedure.clauses) {
    Retrial retrial(scene, clause);
    if (std::optional<Note> note = retrial.head_objection(goal)) {
      head_notes.push_back(std::move(*note));
    } else {
      notes.push_back(retrial.guard_objection());
    }
  }
  notes.insert(notes.end(), head_notes.begin(), head_notes.end());
  if (notes.size() > kMostClausesShown) {
    report.hint(fmt::format("{} of its {} clauses are shown", kMostClausesShown, notes.size()));
    notes.resize(kMostClausesShown);
  }
  std::ranges::sort(notes, {}, [](const Note& note) { return note.range.begin; });
  report.notes = std::move(notes);
}

void hint_at_guards(Scene& scene, const frontend::Procedure& procedure, const rt::GoalView& goal,
                    frontend::Report& report) {
  for (const frontend::Clause& clause : procedure.clauses) {
    Retrial retrial(scene, clause);
    if (!clause.guards.empty() && !retrial.head_objection(goal)) {
      report.hint(retrial.guard_objection().message);
    }
  }
}

void note_callers(std::span<const Caller> callers, std::string_view text,
                  frontend::Report& report) {
  for (const Caller& caller : callers.first(std::min(callers.size(), kMostCallersShown))) {
    report.note(caller.range, std::string(text));
  }
}

void report_user_goal(Scene& scene, const frontend::Procedure& procedure, const rt::GoalView& goal,
                      frontend::Diagnostics& diagnostics) {
  frontend::Report& report = diagnostics.emit(kGoalFailed, procedure.declaration.name_range,
                                              scene.printer.print(goal), "no clause applies");
  note_clauses(scene, procedure, goal, report);
  const std::vector<Caller> callers = scene.origins.callers_of(goal);
  note_callers(callers, callers.size() == 1 ? "called here" : "perhaps called here", report);
}

// The user's call stands in for the root's clauses. A bad assignment by a head has no call.
void report_system_goal(Scene& scene, const rt::GoalView& goal, std::string_view reason,
                        frontend::Diagnostics& diagnostics) {
  const bool has_call = goal.procedure != &rt::kEquals;
  const std::vector<Caller> callers =
      has_call ? scene.origins.callers_of(goal) : std::vector<Caller>();
  const bool is_guard = rt::guard_of(*goal.procedure).has_value();
  const std::string_view refusal = is_guard ? "it does not hold" : "it refuses these arguments";
  frontend::Report& report =
      diagnostics.emit(reason.empty() || !has_call ? kGoalFailed : kGoalAborted,
                       callers.empty() ? scene.origins.whole_goal() : callers.front().range,
                       scene.printer.print(goal), reason.empty() ? refusal : reason);
  if (reason.empty() && !is_guard && has_call) {
    hint_at_guards(scene, *scene.origins.procedure_of(goal), goal, report);
  }
  if (callers.size() > 1) {
    note_callers(std::span(callers).subspan(1), "or it was this call", report);
  }
}

}  // namespace

std::string explain_failure(Scene& scene, const rt::GoalView& goal, std::string_view reason) {
  frontend::Diagnostics diagnostics;
  const frontend::Procedure* const procedure = scene.origins.procedure_of(goal);
  if (const std::string place = place_in_module(scene.machine, goal); !place.empty()) {
    diagnostics
        .emit(reason.empty() ? kGoalFailed : kGoalAborted, scene.origins.whole_goal(),
              scene.printer.print(goal), reason.empty() ? "no clause applies" : reason)
        .hint("it ran in " + place);
  } else if (procedure == nullptr || procedure->is_from_root()) {
    report_system_goal(scene, goal, reason, diagnostics);
  } else {
    report_user_goal(scene, *procedure, goal, diagnostics);
  }
  return render(scene, diagnostics);
}

}  // namespace glp2cpp::app
