#include "driver/app/explain/stuck_goals.hpp"

#include <algorithm>
#include <utility>

#include "driver/app/explain/jam_report.hpp"
#include "frontend/print.hpp"

namespace glp2cpp::app {
namespace {

constexpr std::size_t kMostKept = 1000;
constexpr std::size_t kMostHeapGrowth = std::size_t{16} << 20;
constexpr std::size_t kMostExamined = std::size_t{1} << 21;
constexpr std::size_t kMostProceduresShown = 6;

std::string label_of(Scene& scene, const rt::GoalView& goal) {
  const frontend::Procedure* const procedure = scene.origins.public_procedure_of(goal);
  if (procedure == nullptr) {
    return frontend::print_indicator(goal.procedure->name, goal.arguments.size());
  }
  std::string label = frontend::print_indicator(procedure->name, procedure->arity());
  if (!procedure->is_from_root()) {
    label += " at " + scene.application.program().sources.cite(procedure->declaration.range);
  }
  return label;
}

}  // namespace

void StuckGoals::add_abandoned(std::span<rt::Term* const> goals, std::size_t count) {
  if (kept_.empty()) {
    heap_bytes_when_kept_ = scene_.machine.heap_bytes();
  }
  const std::size_t room = examined_ == 0 ? kMostKept - kept_.size() : 0;
  goals = goals.first(std::min(goals.size(), room));
  for (rt::Term* const goal : goals) {
    kept_.push_back(scene_.machine.add_root(tagged(goal, rt::Tag::Object)));
  }
  is_complete_ = is_complete_ && goals.size() == count;
}

bool StuckGoals::let_go() {
  if (kept_.empty()) {
    return false;
  }
  examine(take_kept());
  is_complete_ = false;
  return true;
}

void StuckGoals::let_go_if_costly() {
  if (!kept_.empty() && scene_.machine.heap_bytes() > heap_bytes_when_kept_ + kMostHeapGrowth) {
    let_go();
  }
}

void StuckGoals::explain() {
  std::vector<rt::Term*> goals = take_kept();
  const std::vector<rt::Term*> waiting = scene_.machine.waiting_goals();
  goals.insert(goals.end(), waiting.begin(), waiting.end());
  if (goals.size() > kMostExamined) {
    goals.resize(kMostExamined);
    is_complete_ = false;
  }
  examine(std::move(goals));

  const std::size_t total = scene_.machine.waiting_count();
  scene_.console.explain(text_);
  scene_.console.announce("suspended",
                          fmt::format("{}, and nothing can wake {}{}",
                                      count_of(total, "goal") + (total == 1 ? " waits" : " wait"),
                                      total == 1 ? "it" : "them", shown_ < total ? census() : ""));
}

std::vector<rt::Term*> StuckGoals::take_kept() {
  std::vector<rt::Term*> goals;
  for (const rt::Root root : std::exchange(kept_, {})) {
    goals.push_back(address(scene_.machine[root]));
    scene_.machine.remove_root(root);
  }
  return goals;
}

void StuckGoals::examine(std::vector<rt::Term*> goals) {
  const WaitGraph graph(scene_.machine, std::move(goals), scene_.variables, is_complete_);
  const JamReport report = report_jams(scene_, graph);
  text_ += report.text;
  shown_ += report.goals_shown;
  examined_ += graph.size();

  std::map<const rt::Procedure*, std::size_t*> count_for;
  for (std::size_t index = 0; index < graph.size(); ++index) {
    const rt::GoalView goal = graph.goal(index);
    std::size_t*& count = count_for[goal.procedure];
    if (count == nullptr) {
      count = &counts_[label_of(scene_, goal)];
    }
    ++*count;
  }
}

std::string StuckGoals::census() const {
  std::vector<std::pair<std::size_t, std::string_view>> rows;
  for (const auto& [label, count] : counts_) {
    rows.emplace_back(count, label);
  }
  std::ranges::sort(rows, std::greater());
  rows.resize(std::min(rows.size(), kMostProceduresShown));

  std::string text = ":";
  std::size_t others = examined_;
  for (const auto& [count, label] : rows) {
    text += fmt::format("\n{:>12}  {}", count, label);
    others -= count;
  }
  if (others > 0) {
    text += fmt::format("\n{:>12}  of other procedures", others);
  }
  if (const std::size_t total = scene_.machine.waiting_count(); total > examined_) {
    text += fmt::format("\n{:>12}  not examined", total - examined_);
  }
  return text;
}

}  // namespace glp2cpp::app
