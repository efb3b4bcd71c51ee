// Names that mean something without being in any scope.
#pragma once

#include <cstddef>
#include <string_view>

#include "frontend/diagnostics.hpp"
#include "frontend/syntax/syntax.hpp"

namespace glp2cpp::frontend {

// Only system modules may define or call such a procedure.
inline bool is_reserved_name(std::string_view name) {
  return name.starts_with('_');
}

void report_reserved_name(const Name& name, Diagnostics& diagnostics);

// Reports a procedure, guard or type that GLP has and this compiler has not, if the name is one.
bool report_unsupported(const Name& name, std::size_t arity, Diagnostics& diagnostics);

// `Self.glp` and the like.
bool is_misnamed_self(std::string_view file_name);

}  // namespace glp2cpp::frontend
