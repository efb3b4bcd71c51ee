// Takes a program from disk through the compiler's phases.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "driver/options.hpp"
#include "typecheck/typed_program.hpp"

namespace glp2cpp::driver {

struct Checked {
  typecheck::TypedProgram program;

  // What was read and listed to find it.
  std::vector<std::string> files;
  std::vector<std::string> directories;
};

// Loads, links and checks the program, and shows its diagnostics. Gives nothing if it is rejected.
// Throws Error if it cannot be read.
std::optional<Checked> check_program(const Options& options);

// The program's C++, not yet formatted.
std::string translate_program(const typecheck::TypedProgram& program, const Options& options);

// The text of -o: formatted C++, or the form that --emit names.
std::string emit_program(const typecheck::TypedProgram& program, const Options& options);

// The text of --header.
std::string emit_header(const typecheck::TypedProgram& program, const Options& options);

}  // namespace glp2cpp::driver
