// The glp2cpp command.
#pragma once

#include <string>
#include <vector>

namespace glp2cpp::driver {

// Does what the words after the command's name ask, and returns the exit status.
// With --run it does not return: the process becomes the compiled program.
int run_command(std::vector<std::string> words);

}  // namespace glp2cpp::driver
