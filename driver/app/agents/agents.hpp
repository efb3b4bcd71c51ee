// Runs goals that are linked to each other or to other processes, each on a thread of its own.
#pragma once

#include "driver/app/run.hpp"

namespace glp2cpp::app {

// The outcome is the gravest of theirs.
Outcome run_agents(Application& application, const Options& options, Console& console);

// Writes NAME.key and NAME.pub. Throws `Error`.
void make_keys(const std::string& name);

}  // namespace glp2cpp::app
