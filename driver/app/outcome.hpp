// How a goal ends. Each value is the exit status of a program that ran only that goal.
#pragma once

#include <stdexcept>

namespace glp2cpp::app {

enum class Outcome : int {
  Succeeded = 0,
  Failed = 1,
  Rejected = 2,
  Suspended = 3,
  Limit = 4,
  // A link was refused or lost.
  Unlinked = 5,
  // By Ctrl-C at the prompt.
  Interrupted = 130,
};

// Bad usage, or a file that cannot be used. It ends the program as `Outcome::Rejected` does.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace glp2cpp::app
