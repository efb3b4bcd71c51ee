// `app -i`: reads goals and commands, a line at a time, until the input ends.
#pragma once

#include "driver/app/application.hpp"
#include "driver/app/options.hpp"

namespace glp2cpp::app {

// Runs the goal of the options first, if there is one. Returns the exit status.
int run_repl(Application& application, const Options& options, Console& console);

}  // namespace glp2cpp::app
