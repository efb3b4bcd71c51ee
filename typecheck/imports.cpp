#include "typecheck/imports.hpp"

#include <fmt/core.h>

#include "typecheck/counterexample.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr frontend::Diagnostic<std::size_t, std::string_view, std::string_view, std::string_view>
    kImportMismatch{Severity::Error, "import-mismatch",
                    "argument {0} of {1} is imported as `{2}`, which differs from the `{3}` of its "
                    "declaration"};

void explain_difference(Report& report, Types& types, Type imported, Type declared) {
  if (imported.mode != declared.mode) {
    report.hint(fmt::format("the procedure {} this argument",
                            declared.is_consumed() ? "consumes" : "produces"));
    return;
  }
  const bool is_input = declared.is_consumed();
  const std::string_view producer = is_input ? "the caller" : "the procedure";
  const std::string_view consumer = is_input ? "the procedure" : "the caller";
  const StateId supplied = is_input ? imported.state : declared.state;
  const StateId expected = is_input ? declared.state : imported.state;
  if (!types.subtyping.is_subtype(supplied, expected)) {
    add_counterexample(report, types.automaton, supplied, expected, producer, consumer);
    return;
  }
  constexpr std::string_view kExportsCaller = "a caller of the export";
  constexpr std::string_view kImported = "the procedure as imported";
  add_counterexample(report, types.automaton, expected, supplied,
                     is_input ? kExportsCaller : kImported, is_input ? kImported : kExportsCaller);
  report.hint("an import must have the same type as its export; a subtype will not do");
}

}  // namespace

bool check_import(Environment& environment, const Signature& import, Diagnostics& diagnostics) {
  Types& types = environment.types;
  const Signature& target = environment.callees[import.procedure].signature;
  const Bindings bindings = environment.bindings_for(import.procedure, import.arguments);
  const std::vector<Type> declared = environment.arguments(target, bindings);
  for (std::size_t index = 0; index < declared.size(); ++index) {
    const Type imported = import.arguments[index];
    if (types.subtyping.are_equal(imported, declared[index])) {
      continue;
    }
    Report& report =
        diagnostics.emit(kImportMismatch, import.declaration->arguments[index].range, index + 1,
                         environment.describe(import.procedure), types.automaton.name(imported),
                         types.automaton.name(declared[index]));
    report.note(target.declaration->arguments[index].range,
                bindings.empty()
                    ? "declared here"
                    : fmt::format("declared here; the import takes {}",
                                  environment.describe(*target.declaration, bindings)));
    hint_at_implicit_parameters(report, *import.declaration);
    explain_difference(report, types, imported, declared[index]);
    environment.note_namesakes(report, imported.state, declared[index].state);
    return false;
  }
  return true;
}

}  // namespace glp2cpp::typecheck
