// From a typed program to C++, and views of the steps between.
#pragma once

#include <cstdint>
#include <string>

#include "typecheck/typed_program.hpp"

namespace glp2cpp::codegen {

enum class Schedule : std::uint8_t { Fast, Fifo };

struct Options {
  Schedule schedule = Schedule::Fast;

  // Without a `main`, the file defines `const glp::detail::Program NAME_SPACE::detail::kProgram`.
  bool main = true;
  std::string name_space = "program";

  // Makes the file a loadable module instead. It needs `main` to be false.
  bool is_module = false;
};

// One C++ file, indented but not yet formatted. Declarations are separated by empty lines.
std::string translate(const typecheck::TypedProgram& typed, const Options& options);

// The matching tree, and the optimised body, of each of the program's own procedures.
std::string print_trees(const typecheck::TypedProgram& typed, const Options& options);
std::string print_ir(const typecheck::TypedProgram& typed, const Options& options);

}  // namespace glp2cpp::codegen
