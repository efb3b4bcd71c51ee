#include "driver/app/explain/trace.hpp"

#include <algorithm>

namespace glp2cpp::app {
namespace {

constexpr std::size_t kMostReadersShown = 6;

void trace_event(Scene& scene, std::string_view event, std::string_view goal,
                 std::string_view detail = {}) {
  scene.console.log(fmt::format("{:8}{}{}\n", event, goal, detail));
}

// A timer and the wait for idleness are readers too, but not ones that the user knows.
std::string reader_text(Scene& scene, rt::Term reader) {
  if (scene.machine.timers().has(reader)) {
    return "a timer";
  }
  return scene.machine.is_latest_idle_signal(reader) ? "idleness" : scene.printer.print(reader);
}

}  // namespace

void trace_reduction(Scene& scene, const rt::GoalView& goal, std::optional<std::size_t> clause) {
  const frontend::Procedure* const procedure = scene.origins.procedure_of(goal);
  std::string detail;
  if (clause && procedure != nullptr && !procedure->is_from_root()) {
    detail = "  by " + scene.application.program().sources.cite(procedure->clauses[*clause].range);
  }
  trace_event(scene, "reduce", scene.printer.print(goal), detail);
}

void trace_suspension(Scene& scene, const rt::GoalView& goal, std::span<const rt::Term> readers) {
  const std::string text = scene.printer.print(goal);
  std::string detail;
  for (const rt::Term reader : readers.first(std::min(readers.size(), kMostReadersShown))) {
    detail += detail.empty() ? "  on " : ", ";
    detail += reader_text(scene, reader);
  }
  trace_event(scene, "suspend", text, detail + (readers.size() > kMostReadersShown ? ", ..." : ""));
}

void trace_wake_up(Scene& scene, const rt::GoalView& goal) {
  trace_event(scene, "wake", scene.printer.print(goal));
}

void trace_failure(Scene& scene, const rt::GoalView& goal) {
  trace_event(scene, "fail", scene.printer.print(goal));
}

}  // namespace glp2cpp::app
