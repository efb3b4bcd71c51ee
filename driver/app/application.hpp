// A compiled program in both its forms: the tables that run, and the typed source that goals are
// checked against and that explanations cite. A `ProcedureId` means the same in both.
#pragma once

#include <glp/detail/program.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "driver/app/console.hpp"
#include "driver/app/modules.hpp"
#include "typecheck/typed_program.hpp"

namespace glp2cpp::app {

namespace rt = glp::detail;

// A conjunction that has been checked. The clause has only a body, and its ranges are in `text`.
struct Goal {
  std::string text;
  frontend::Clause clause;
};

class Application {
 public:
  // Throws `Error` if the packed sources are not those of the tables.
  Application(const rt::Program& tables, std::string_view packed_sources);

  [[nodiscard]] rt::Program tables() const { return modules_.with_exports(tables_); }
  [[nodiscard]] const frontend::Program& program() const { return typed_.program(); }
  typecheck::TypedProgram& typed() { return typed_; }
  Modules& modules() { return modules_; }

  // Gives nothing, and explains why, if the goal is malformed or ill-typed.
  std::optional<Goal> read_goal(std::string_view text, Console& console);

  [[nodiscard]] bool has_main() const;

  // Their declarations, a line each.
  [[nodiscard]] std::string list_entry_points() const;

 private:
  const rt::Program& tables_;
  typecheck::TypedProgram typed_;
  Modules modules_;
};

}  // namespace glp2cpp::app
