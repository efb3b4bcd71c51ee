// From sources to one linked program, and from text to a goal of that program.
#pragma once

#include <optional>
#include <string_view>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"
#include "frontend/source.hpp"

namespace glp2cpp::frontend {

// Parses each file, resolves its names, unfolds defined guards and marks what is reachable.
// The result owns the sources, and is well formed even if errors were reported.
Program link(Sources sources, Diagnostics& diagnostics);

// Reads a conjunction, with or without a full stop, that calls entry points and the root's
// procedures. The result is a clause with only a body, its variables numbered in order of first
// occurrence and its ranges in `kGoalFile`. Gives nothing if it reported an error.
std::optional<Clause> parse_goal(const Program& program, std::string_view text,
                                 Diagnostics& diagnostics);

}  // namespace glp2cpp::frontend
