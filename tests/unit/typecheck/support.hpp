// Checks programs that are given as text.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "frontend/link.hpp"
#include "frontend/render.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp::typecheck {

struct Checked {
  explicit Checked(frontend::Sources sources)
      : typed(check(frontend::link(std::move(sources), diagnostics), diagnostics)) {}
  explicit Checked(std::string text) : Checked(frontend::single_source("t.glp", std::move(text))) {}

  frontend::Diagnostics diagnostics;
  TypedProgram typed;

  std::string messages() const { return render_text(diagnostics, typed.program().sources); }

  // The names of the reports, with a space after each.
  std::string names() const {
    std::string text;
    for (const frontend::Report* report : diagnostics.in_source_order()) {
      text += std::string(report->name) + ' ';
    }
    return text;
  }

  const TypedProcedure& entry(std::size_t index) const {
    return typed.procedure(typed.program().entry_points.at(index));
  }
};

}  // namespace glp2cpp::typecheck
