// From a typed program to the C++ header that a host includes. docs/embedding.md has the mapping.
#pragma once

#include <string>

#include "codegen/translate.hpp"

namespace glp2cpp::codegen {

// Indented but not yet formatted. It goes with `translate` under the same options.
std::string translate_header(const typecheck::TypedProgram& typed, const Options& options);

}  // namespace glp2cpp::codegen
