// What must hold of the diagnostics of any input.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "frontend/render.hpp"

namespace glp2cpp::fuzz {

inline void require(bool holds, const char* claim) {
  if (!holds) {
    std::fprintf(stderr, "not true: %s\n", claim);
    std::abort();
  }
}

inline void check_reports(const frontend::Diagnostics& diagnostics,
                          const frontend::Sources& sources, std::string_view goal = "") {
  const auto check_range = [&](frontend::SourceRange range) {
    const std::size_t size =
        range.file == frontend::kGoalFile ? goal.size() : sources.files[range.file].text().size();
    require(range.begin <= range.end && range.end <= size, "a range lies in its file");
  };
  for (const frontend::Report& report : diagnostics.reports()) {
    require(report.range.file != frontend::kRootFile, "a report cites the user's text");
    check_range(report.range);
    for (const frontend::Note& note : report.notes) {
      check_range(note.range);
    }
    for (const frontend::FixIt& fix : report.fixes) {
      require(fix.range.file != frontend::kRootFile, "a fix-it changes the user's text");
      check_range(fix.range);
    }
  }
  const std::string text = frontend::render_text(diagnostics, sources, {.goal = goal});
  require(text.find('\x1b') == std::string::npos, "no text can steer the terminal");
  frontend::render_json(diagnostics, sources, {.goal = goal});
}

}  // namespace glp2cpp::fuzz
