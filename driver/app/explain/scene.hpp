// All that an explanation of one run draws on. Making one costs next to nothing.
#pragma once

#include <string>
#include <vector>

#include "driver/app/explain/goal_printer.hpp"
#include "frontend/diagnostics.hpp"

namespace glp2cpp::app {

struct Scene {
  rt::Machine& machine;
  Application& application;
  const Goal& goal;
  Console& console;
  std::vector<GoalVariable> variables;
  Origins origins{machine, application.program(), goal};
  GoalPrinter printer{machine, origins, variables};
};

// In the form of the compiler's diagnostics.
std::string render(const Scene& scene, const frontend::Diagnostics& diagnostics);

// "1 goal", "2 goals".
std::string count_of(std::size_t count, std::string_view noun);

}  // namespace glp2cpp::app
