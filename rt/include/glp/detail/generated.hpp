// All that generated code includes. It stays clear of the standard library, to compile quickly.
#pragma once

#include <glp/detail/core.hpp>

namespace glp::detail {

// The `main` of a compiled program. `sources` is the packed program, which goals are checked
// against. It is defined in a library of its own, which an embedding service does not link.
int run_main(const Program& program, Text sources, int argc, char** argv);

}  // namespace glp::detail
