// Keeps the executables of --run and --repl, each named by the hash of what it was built from.
#pragma once

#include <string>

#include "driver/toolchain.hpp"

namespace glp2cpp::driver {

// Returns a descriptor, closed on exec, of an executable built from `code`.
//
// What the cache holds gets run, so a directory that another user could write to is never used:
// the executable is then built afresh, as it is when there is no place for a cache.
int open_cached_executable(const Toolchain& toolchain, const std::string& code);

}  // namespace glp2cpp::driver
