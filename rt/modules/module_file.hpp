// Loads a module's file into the process. docs/modules.md gives the format.
//
// Loading a shared object runs its code, so the file's table is read and checked first.
#pragma once

#include <stdexcept>
#include <string>

#include "rt/core/guests.hpp"

namespace glp::detail {

// Says why a file cannot be used as a module.
class BadModule : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The code is unloaded when the last copy of the result is gone. Throws `BadModule`.
ModuleCode open_module(const std::string& path);

}  // namespace glp::detail
