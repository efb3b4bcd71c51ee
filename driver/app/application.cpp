#include "driver/app/application.hpp"

#include <algorithm>
#include <utility>

#include "driver/app/outcome.hpp"
#include "frontend/link.hpp"
#include "frontend/print.hpp"
#include "frontend/render.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp::app {
namespace {

// The compiler has accepted these sources and has shown their warnings.
typecheck::TypedProgram rebuild(const rt::Program& tables, std::string_view packed_sources) {
  if (std::optional<frontend::Sources> sources = frontend::unpack(packed_sources)) {
    frontend::Diagnostics diagnostics;
    frontend::Program program = frontend::link(std::move(*sources), diagnostics);
    typecheck::TypedProgram typed = typecheck::prepare_for_goals(std::move(program));
    if (!diagnostics.has_errors() && typed.program().procedures.size() == tables.procedure_count) {
      return typed;
    }
  }
  throw Error("this program was translated by another version of glp2cpp than it was linked with");
}

}  // namespace

Application::Application(const rt::Program& tables, std::string_view packed_sources)
    : tables_(tables), typed_(rebuild(tables, packed_sources)) {}

std::optional<Goal> Application::read_goal(std::string_view text, Console& console) {
  frontend::Diagnostics diagnostics;
  std::optional<frontend::Clause> clause = frontend::parse_goal(program(), text, diagnostics);
  if (clause && modules_.check_goal(typed_, *clause, diagnostics)) {
    return Goal{std::string(text), std::move(*clause)};
  }
  console.explain(frontend::render_text(diagnostics, program().sources,
                                        {.colour = console.has_colour(), .goal = text}));
  return std::nullopt;
}

bool Application::has_main() const {
  return std::ranges::any_of(program().entry_points, [this](frontend::ProcedureId id) {
    const frontend::Procedure& procedure = program().procedures[id];
    return procedure.name == "main" && procedure.arity() == 0;
  });
}

std::string Application::list_entry_points() const {
  std::string text;
  for (const frontend::ProcedureId id : program().entry_points) {
    const frontend::Procedure& procedure = program().procedures[id];
    text += frontend::print_declaration(procedure.name, procedure.declaration) + '\n';
  }
  return text;
}

}  // namespace glp2cpp::app
