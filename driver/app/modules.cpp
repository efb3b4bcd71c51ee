#include "driver/app/modules.hpp"

#include <algorithm>

#include "driver/app/goal.hpp"
#include "driver/app/outcome.hpp"
#include "rt/modules/module_file.hpp"
#include "typecheck/activation.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp::app {
namespace {

constexpr frontend::Diagnostic<std::string_view> kModuleWriter{
    frontend::Severity::Error, "module-writer",
    "`{0}` gets its value from --module, so the goal may only read it"};
constexpr frontend::Diagnostic<std::string_view> kUnusedModule{
    frontend::Severity::Error, "unused-module", "--module gives `{0}`, but the goal has no `{0}?`"};

std::vector<frontend::Term> occurrences_of(std::string_view name, const frontend::Clause& goal) {
  std::vector<frontend::Term> occurrences;
  for (const frontend::Call& call : goal.body) {
    for (const frontend::Term& argument : call.arguments) {
      for_each_variable(argument, [&](const frontend::Term& occurrence) {
        if (goal.variables[occurrence.variable].name == name) {
          occurrences.push_back(occurrence);
        }
      });
    }
  }
  return occurrences;
}

// A call that supplies the reader with a `Module`, for the type checker alone.
frontend::Call supplier_of(const frontend::Term& reader, frontend::ProcedureId self_module) {
  frontend::Call call;
  call.procedure = self_module;
  call.arguments.push_back(frontend::make_variable(reader.variable, false, reader.range));
  call.range = reader.range;
  return call;
}

}  // namespace

void Modules::load(const Options& options) {
  must_be_used_ = !options.interactive && options.agents.threads.empty();
  try {
    for (const auto& [name, path] : options.modules) {
      loaded_[name] = rt::open_module(path);
    }
  } catch (const rt::BadModule& error) {
    throw Error(error.what());
  }
}

bool Modules::check_goal(typecheck::TypedProgram& typed, frontend::Clause& goal,
                         frontend::Diagnostics& diagnostics) {
  const frontend::ProcedureId self_module = *typed.program().root_procedure("self_module", 1);
  frontend::Clause supplied = goal;
  for (const auto& [name, code] : loaded_) {
    const std::vector<frontend::Term> occurrences = occurrences_of(name, goal);
    const auto writer = std::ranges::find(occurrences, false, &frontend::Term::is_reader);
    if (writer != occurrences.end()) {
      diagnostics.emit(kModuleWriter, writer->range, name)
          .fix(writer->range.finish(), "?", "add `?`");
    } else if (!occurrences.empty()) {
      supplied.body.push_back(supplier_of(occurrences.front(), self_module));
    } else if (must_be_used_) {
      diagnostics.emit(kUnusedModule, goal.range, name);
    }
  }
  if (diagnostics.has_errors() || !typecheck::check_goal(typed, supplied, diagnostics)) {
    return false;
  }
  typecheck::embed_identities(typed, goal);
  if (std::ranges::count(goal.body, self_module, &frontend::Call::procedure) > 0) {
    exports_ = typecheck::export_table(typed);
  }
  return true;
}

rt::Program Modules::with_exports(rt::Program tables) const {
  if (!exports_.empty()) {
    tables.exports = exports_.c_str();
  }
  return tables;
}

void Modules::admit(rt::Machine& machine) const {
  for (const auto& [name, code] : loaded_) {
    machine.guests().admit(code);
  }
}

void Modules::assign(rt::Machine& machine, const std::vector<GoalVariable>& variables) const {
  for (const GoalVariable& variable : variables) {
    if (const auto found = loaded_.find(variable.name); found != loaded_.end()) {
      const rt::Term writer = tagged(address(machine[variable.root]), rt::Tag::Writer);
      machine.bind(writer, machine.module(machine.guests().admit(found->second)));
    }
  }
}

}  // namespace glp2cpp::app
