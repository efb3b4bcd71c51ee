// Shows running goals as the user would write them, cut to a length that can be read.
//
// An unbound variable has its name from the initial goal, or else the name that the source uses in
// its place. A name that is taken gets a number, as in `Xs_2`.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "driver/app/explain/origins.hpp"
#include "driver/app/goal.hpp"

namespace glp2cpp::app {

class GoalPrinter {
 public:
  GoalPrinter(rt::Machine& machine, Origins& origins, std::span<const GoalVariable> variables)
      : machine_(machine), origins_(origins), goal_variables_(variables) {}

  std::string print(const rt::GoalView& goal);
  std::string print(rt::Term term);

  // One of these must follow each slice, since the collector moves variables. A variable that has
  // a name is never collected.
  void keep_names();
  void forget_names();

 private:
  class Excerpt;

  struct Name {
    std::string text;
    rt::Root root{};
  };

  void update_names();
  void follow_aliases();
  void name_goal_variables();
  void name_from_source(const rt::GoalView& goal);
  void name_from_clause(const frontend::Clause& clause, std::span<const frontend::Term> patterns,
                        const rt::GoalView& goal);

  std::string unused_name(const std::string& wanted);

  // `wanted` is used if the variable has no name yet.
  const std::string& name_of(rt::Term variable, const std::string& wanted);

  rt::Machine& machine_;
  Origins& origins_;
  std::span<const GoalVariable> goal_variables_;
  std::unordered_map<const rt::Term*, Name> names_;
  std::unordered_map<std::string, std::size_t> uses_;

  // The writers shown lately. One that is assigned a reader passes its name on.
  std::deque<rt::Term> recent_writers_;

  bool has_named_goal_variables_ = false;
  std::size_t collections_seen_ = 0;
};

}  // namespace glp2cpp::app
