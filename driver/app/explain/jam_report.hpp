// Puts a wait graph into words, in a few dozen lines however large it is.
#pragma once

#include "driver/app/explain/scene.hpp"
#include "driver/app/explain/wait_graph.hpp"

namespace glp2cpp::app {

struct JamReport {
  std::string text;

  // How many goals it shows one by one.
  std::size_t goals_shown = 0;
};

JamReport report_jams(Scene& scene, const WaitGraph& graph);

}  // namespace glp2cpp::app
