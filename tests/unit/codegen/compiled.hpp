// A program in a string, checked and planned.
#pragma once

#include <gtest/gtest.h>

#include "codegen/function.hpp"
#include "frontend/link.hpp"
#include "frontend/render.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp::codegen {

class Compiled {
 public:
  explicit Compiled(const std::string& source, Schedule schedule = Schedule::Fast)
      : typed(checked(source)), plan(plan_program(typed, {.schedule = schedule})) {}

  [[nodiscard]] ProcedureId id(std::string_view name) const {
    for (const ProcedureId entry : typed.program().entry_points) {
      if (typed.program().procedures[entry].name == name) {
        return entry;
      }
    }
    throw std::runtime_error("no such procedure");
  }

  [[nodiscard]] Function function(std::string_view name) const {
    return compile_procedure(plan, id(name));
  }

  typecheck::TypedProgram typed;
  Plan plan;

 private:
  static typecheck::TypedProgram checked(const std::string& source) {
    frontend::Diagnostics diagnostics;
    frontend::Program linked =
        frontend::link(frontend::single_source("a.glp", source), diagnostics);
    typecheck::TypedProgram result = typecheck::check(std::move(linked), diagnostics);
    if (diagnostics.has_errors()) {
      throw std::runtime_error(frontend::render_text(diagnostics, result.program().sources, {}));
    }
    return result;
  }
};

}  // namespace glp2cpp::codegen
