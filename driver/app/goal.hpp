// Puts a goal on a machine, and reads its answers.
#pragma once

#include <string>
#include <vector>

#include "driver/app/application.hpp"
#include "rt/core/machine.hpp"

namespace glp2cpp::app {

// A variable that the goal names. Anonymous ones are not kept, so their values can be collected.
struct GoalVariable {
  std::string name;

  // Holds its reader.
  rt::Root root{};

  // Its writer is in the goal, so its value is printed. Otherwise it is an input left open.
  bool is_answer = false;
};

// Queues the conjuncts from left to right. The variables are in order of first occurrence.
std::vector<GoalVariable> post_goal(rt::Machine& machine, const frontend::Program& program,
                                    const frontend::Clause& goal);

// The lines `Name = term`.
class Answers {
 public:
  Answers() = default;
  explicit Answers(const std::vector<GoalVariable>& variables);

  // Notes the little that can be said of each answer without the machine, which is lost if memory
  // runs out. For between slices.
  void take_note(rt::Machine& machine);

  // Each prints the lines that have not been printed yet. A value is cut short at `most_bytes`.
  void print(rt::Machine& machine, Console& console, std::size_t most_bytes);
  void print_notes(Console& console);

 private:
  struct Answer {
    GoalVariable variable;

    // Empty while the variable is unbound.
    std::string note;
  };

  std::vector<Answer> answers_;
  std::size_t printed_ = 0;
};

}  // namespace glp2cpp::app
