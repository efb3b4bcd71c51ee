#include "driver/app/explain/jam_report.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "driver/app/explain/guests.hpp"

namespace glp2cpp::app {
namespace {

using JamDiagnostic = frontend::Diagnostic<std::string>;

// In the order of `Cause`. An open input is the normal end of a server.
constexpr std::array kJamDiagnostics{
    JamDiagnostic{frontend::Severity::Error, "wait-cycle", "{0}"},
    JamDiagnostic{frontend::Severity::Error, "dropped-writer", "{0}"},
    JamDiagnostic{frontend::Severity::Warning, "open-input", "{0}"},
    JamDiagnostic{frontend::Severity::Warning, "stuck-goal", "{0}"},
};

constexpr std::size_t kMostJamsShown = 4;
constexpr std::size_t kMostGoalsShown = 10;
constexpr std::size_t kMostGoalsOfLongJam = 3;
constexpr std::size_t kMostNeedsShown = 4;
constexpr std::size_t kMostDropsShown = 3;

// Finds the heads that can lose a writer: by `_?`, or by `_` at a type with a writer inside.
class DropFinder {
 public:
  explicit DropFinder(const typecheck::TypedProgram& typed) : typed_(typed) {}

  std::vector<frontend::Note> find(std::span<const frontend::ProcedureId> procedures) {
    for (const frontend::ProcedureId id : procedures) {
      for (const frontend::Clause& clause : typed_.program().procedures[id].clauses) {
        for (std::size_t index = 0; index < clause.head.size(); ++index) {
          search(clause, clause.head[index], typed_.procedure(id).arguments[index]);
        }
      }
    }
    return std::move(notes_);
  }

 private:
  void search(const frontend::Clause& clause, const frontend::Term& term, typecheck::Type type) {
    if (term.is_variable() && clause.variables[term.variable].is_anonymous()) {
      if (term.is_reader) {
        notes_.push_back({term.range, "perhaps here, where an output is left unassigned"});
      } else if (typed_.automaton()[type].reaches.inversion) {
        notes_.push_back(
            {term.range, "perhaps here, where a term that can hold a writer is ignored"});
      }
    } else if (term.kind == frontend::TermKind::List) {
      for (const frontend::Term& item : term.items()) {
        search(clause, item, step(type, ".", 2, 0));
        type = step(type, ".", 2, 1);
      }
      search(clause, term.tail(), type);
    } else {
      for (std::size_t index = 0; index < term.arguments.size(); ++index) {
        search(clause, term.arguments[index], step(type, term.text, term.arguments.size(), index));
      }
    }
  }

  [[nodiscard]] typecheck::Type step(typecheck::Type type, std::string_view functor,
                                     std::size_t arity, std::size_t index) const {
    return typed_.automaton().step(type, functor, arity, index).value_or(typecheck::Type{});
  }

  const typecheck::TypedProgram& typed_;
  std::vector<frontend::Note> notes_;
};

class JamReporter {
 public:
  JamReporter(Scene& scene, const WaitGraph& graph) : scene_(scene), graph_(graph) {}

  // Few goals are all shown. Of many, one jam stands for all those like it.
  JamReport report() {
    std::vector<Jam> jams = graph_.jams();
    std::ranges::stable_sort(jams, {}, &Jam::cause);
    if (graph_.size() <= kMostGoalsShown) {
      for (const Jam& jam : jams) {
        add_jam(jam, jam.goals.size(), 0);
      }
      return std::move(report_);
    }
    std::map<Likeness, std::size_t> counts;
    for (const Jam& jam : jams) {
      ++counts[likeness_of(jam)];
    }
    std::size_t shown = 0;
    for (const Jam& jam : jams) {
      const std::size_t count = std::exchange(counts[likeness_of(jam)], 0);
      if (count > 0 && ++shown <= kMostJamsShown) {
        add_jam(jam, std::min(jam.goals.size(), kMostGoalsOfLongJam), count - 1);
      }
    }
    return std::move(report_);
  }

 private:
  using Likeness = std::pair<Cause, const rt::Procedure*>;

  [[nodiscard]] Likeness likeness_of(const Jam& jam) const {
    return {jam.cause, graph_.goal(jam.goals.front()).procedure};
  }

  void add_jam(const Jam& jam, std::size_t shown, std::size_t others_alike) {
    frontend::Diagnostics diagnostics;
    const std::size_t first = jam.goals.front();
    frontend::Report& report =
        diagnostics.emit(kJamDiagnostics[static_cast<std::size_t>(jam.cause)], place_of(first),
                         headline(jam) + describe(first));
    if (jam.cause == Cause::DroppedWriter) {
      note_drops(report);
    }
    for (const std::size_t goal : std::span(jam.goals).subspan(1, shown - 1)) {
      report.note(place_of(goal), describe(goal));
    }
    if (jam.goals.size() > std::max(shown, jam.core_size)) {
      report.hint(fmt::format("this holds up {}",
                              count_of(jam.goals.size() - jam.core_size, "other goal")));
    }
    if (others_alike > 0) {
      report.hint(fmt::format("found {} like this one", count_of(others_alike, "more case")));
    }
    report_.text += render(scene_, diagnostics);
    report_.goals_shown += shown;
  }

  static std::string headline(const Jam& jam) {
    if (jam.cause != Cause::Cycle) {
      return "";
    }
    return fmt::format("deadlock in a cycle of {}: ", count_of(jam.core_size, "goal"));
  }

  void note_drops(frontend::Report& report) {
    if (std::exchange(has_noted_drops_, true)) {
      return;
    }
    report.notes = DropFinder(scene_.application.typed()).find(scene_.origins.reachable());
    report.notes.resize(std::min(report.notes.size(), kMostDropsShown));
  }

  frontend::SourceRange place_of(std::size_t goal) {
    return scene_.origins.place_of(graph_.goal(goal));
  }

  std::string describe(std::size_t goal) {
    std::string text = fmt::format("`{}`", scene_.printer.print(graph_.goal(goal)));
    text += start_of(goal) + " waits";
    const std::span<const Need> needs = graph_.needs(goal);
    for (std::size_t index = 0; index < std::min(needs.size(), kMostNeedsShown); ++index) {
      text += fmt::format("{} for `{}`, ", index == 0 ? "" : "\nand",
                          scene_.printer.print(needs[index].reader));
      text += describe_holder(goal, needs[index].holder);
    }
    if (needs.size() > kMostNeedsShown) {
      text += fmt::format("\nand for {}", count_of(needs.size() - kMostNeedsShown, "more reader"));
    }
    return text;
  }

  // Empty unless just one call in the program can have started the goal.
  std::string start_of(std::size_t goal) {
    if (const std::string place = place_in_module(scene_.machine, graph_.goal(goal));
        !place.empty()) {
      return fmt::format(", in {},", place);
    }
    std::vector<Caller> callers = scene_.origins.callers_of(graph_.goal(goal));
    std::erase_if(callers, [](const Caller& caller) { return caller.is_recursive; });
    if (callers.size() != 1 || callers[0].range.file == frontend::kGoalFile ||
        callers[0].range == place_of(goal)) {
      return "";
    }
    return fmt::format(", started at {},",
                       scene_.application.program().sources.cite(callers[0].range));
  }

  std::string describe_holder(std::size_t goal, Holder holder) {
    switch (holder.kind) {
      case Holder::Kind::Input:
        return "an open input: the goal gives it no writer";
      case Holder::Kind::Answer:
        return fmt::format("an open input: its writer is in the answer `{}`",
                           scene_.variables[holder.index].name);
      case Holder::Kind::Nobody:
        return "whose writer was dropped";
      case Holder::Kind::Unknown:
        return "whose writer was dropped, or is with a stuck goal that was not examined";
      case Holder::Kind::Goal:
        break;
    }
    if (holder.index == goal) {
      return "whose writer it holds itself";
    }
    return fmt::format("whose writer is held by `{}`",
                       scene_.printer.print(graph_.goal(holder.index)));
  }

  Scene& scene_;
  const WaitGraph& graph_;
  JamReport report_;
  bool has_noted_drops_ = false;
};

}  // namespace

JamReport report_jams(Scene& scene, const WaitGraph& graph) {
  return JamReporter(scene, graph).report();
}

}  // namespace glp2cpp::app
