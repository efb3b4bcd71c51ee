// Runs one goal on a machine of its own, prints its answers, and explains how it ended.
#pragma once

#include "driver/app/application.hpp"
#include "driver/app/options.hpp"
#include "driver/app/outcome.hpp"

namespace glp2cpp::app {

Outcome run_goal(Application& application, std::string_view text, const Options& options,
                 Console& console);

class Agent;

// `agent` has the goal's links, and is null if it has none.
Outcome run_checked_goal(Application& application, const Goal& goal, const Options& options,
                         Console& console, Agent* agent);

}  // namespace glp2cpp::app
