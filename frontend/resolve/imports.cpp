// Binds each imported declaration to a procedure. Whether their types agree is for the checker.

#include <fmt/core.h>

#include "frontend/print.hpp"
#include "frontend/resolve/activation.hpp"
#include "frontend/resolve/linker.hpp"
#include "frontend/resolve/unknown_names.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kDuplicateImport{Severity::Error, "duplicate-import",
                                                   "`{0}` is imported twice"};

std::optional<ProcedureId> import_target(Linker& linker, const PendingImport& import) {
  const DeclarationSyntax& syntax = *import.syntax;
  const std::size_t arity = syntax.arguments.size();
  UnknownNames unknown(linker.program, linker.scopes, import.module, linker.diagnostics);
  if (import.source) {
    return unknown.require_export(*import.source, *syntax.module, syntax.name, arity);
  }
  const ProcedureBinding* found =
      linker.scopes.find_procedure(import.module, syntax.name.text, arity);
  if (found == nullptr) {
    unknown.report_unqualified_import(syntax.name, arity);
    return std::nullopt;
  }
  return found->procedure;
}

void bind_import(Linker& linker, PendingImport& import) {
  const DeclarationSyntax& syntax = *import.syntax;
  const std::size_t arity = syntax.is_faulty ? kAnyArity : syntax.arguments.size();
  Scope& scope = linker.scopes[import.module];
  scope.is_damaged |= syntax.name.range == SourceRange{};
  NameTable<ProcedureBinding>& table =
      syntax.module ? scope.imports[syntax.module->text] : scope.unqualified_imports;
  auto [binding, is_new] = table.insert(syntax.name.text, arity, {});
  if (import.is_faulty) {
    return;
  }
  if (!is_new) {
    Report& report = linker.diagnostics.emit(kDuplicateImport, syntax.name.range,
                                             print_indicator(syntax.name.text, arity));
    if (binding.import) {
      report.note(linker.program.imports[*binding.import].declaration.name_range,
                  "first imported here");
    }
    return;
  }
  if (import.may_be_external &&
      linker.scopes.find_procedure(import.module, syntax.name.text, arity) == nullptr) {
    binding.procedure = declare_external(linker, import);
    return;
  }
  const std::optional<ProcedureId> target = import_target(linker, import);
  if (target && !linker.scopes.is_faulty(*target)) {
    binding = {target,
               linker.program.imports.add({import.module, std::move(import.declaration), *target})};
  }
}

}  // namespace

void bind_imports(Linker& linker) {
  for (PendingImport& import : linker.imports) {
    bind_import(linker, import);
  }
}

}  // namespace glp2cpp::frontend
