// Shows diagnostics to people and to tools, in the order of their places in the sources.
#pragma once

#include <string>
#include <string_view>

#include "frontend/diagnostics.hpp"
#include "frontend/source.hpp"

namespace glp2cpp::frontend {

struct RenderOptions {
  bool colour = false;

  // The text that ranges in `kGoalFile` refer to.
  std::string_view goal = "";  // NOLINT(readability-redundant-string-init): may be left out.
};

// The goal as a file named `<goal>`.
SourceFile goal_source(const RenderOptions& options);

// Each report with its source line, marked range, notes and fix-its. Empty if there is none.
std::string render_text(const Diagnostics& diagnostics, const Sources& sources,
                        const RenderOptions& options = {});

// One JSON document, in the format that docs/diagnostics.md gives.
std::string render_json(const Diagnostics& diagnostics, const Sources& sources,
                        const RenderOptions& options = {});

}  // namespace glp2cpp::frontend
