// Makes the modules and their scopes, and enters the names that each defines.

#include <fmt/core.h>

#include <algorithm>

#include "frontend/print.hpp"
#include "frontend/resolve/linker.hpp"
#include "frontend/resolve/reserved.hpp"
#include "frontend/syntax/lexer.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kDuplicateType{Severity::Error, "duplicate-type",
                                                 "the type `{0}` is defined twice"};
constexpr Diagnostic<std::string> kDuplicateDeclaration{Severity::Error, "duplicate-declaration",
                                                        "`{0}` is declared twice"};
constexpr Diagnostic<> kSystemModeNotAllowed{
    Severity::Error, "system-mode-not-allowed",
    "`-mode(system)` is only for modules under `system/` at the top of the scope chain"};
constexpr Diagnostic<std::string> kMisnamedSelf{
    Severity::Error, "misnamed-self",
    "`{0}` is not a directory's interface: that file is named `self.glp`, in lower case"};

std::string directory_of(std::string_view name) {
  return std::string(name.substr(0, name.rfind('/') + 1));
}

std::string module_path(std::string_view file_name) {
  std::string path(file_name);
  const std::string directory = directory_of(file_name);
  if (file_name.substr(directory.size()) == kSelfFile) {
    path = directory.substr(0, directory.size() - 1);
  } else if (file_name.ends_with(".glp")) {
    path.erase(path.rfind('.'));
  }
  std::replace(path.begin(), path.end(), '/', '#');
  return path;
}

void add_module(Linker& linker, FileId file) {
  const std::string& name = linker.program.sources.files[file].name();
  const ModuleSyntax& syntax = linker.modules[index_of(file)];
  const bool is_root = file == kRootFile;
  Scope scope;
  scope.directory = directory_of(name);
  scope.first_statement = syntax.after_directives;
  scope.is_damaged = syntax.is_damaged;
  scope.is_system = syntax.system_mode.has_value();
  if (scope.is_system && !is_root && !name.starts_with("system/")) {
    linker.diagnostics.emit(kSystemModeNotAllowed, *syntax.system_mode);
  }
  linker.program.modules.add({is_root ? "" : module_path(name), file, scope.is_system});
  linker.scopes.add(std::move(scope), name);
}

// The nearest self.glp at or above the module, other than itself.
ModuleId enclosing_module(const Scopes& scopes, ModuleId module) {
  std::string directory = scopes[module].directory;
  while (true) {
    const std::optional<ModuleId> self = scopes.find_file(directory + std::string(kSelfFile));
    if (self && *self != module) {
      return *self;
    }
    if (directory.empty()) {
      return kRootModule;
    }
    directory.pop_back();
    directory = directory_of(directory);
  }
}

// What such a file defines would be missing everywhere below it, so those errors are muted.
void refuse_misnamed_self(Linker& linker, ModuleId module) {
  const FileId file = linker.program.modules[module].file;
  const std::string name =
      linker.program.sources.files[file].name().substr(linker.scopes[module].directory.size());
  if (is_misnamed_self(name)) {
    linker.diagnostics.emit(kMisnamedSelf, {file, 0, 0}, name).hint("rename the file");
    linker.scopes[kRootModule].is_damaged = true;
  }
}

void declare_type(Linker& linker, ModuleId module, const DefinitionSyntax& syntax) {
  NameTable<TypeBinding>& types = linker.scopes[module].types;
  if (syntax.is_faulty) {
    linker.scopes[module].is_damaged |= syntax.name.text.empty();
    types.insert(syntax.name.text, kAnyArity, {});
    return;
  }
  auto [binding, is_new] = types.insert(syntax.name.text, syntax.parameters.size(), {});
  if (!is_new) {
    TypeDefinition& first = linker.program.types[*binding.type];
    first.is_faulty = true;
    linker.diagnostics.emit(kDuplicateType, syntax.name.range, syntax.name.text)
        .note(first.name_range, "first defined here");
    return;
  }
  TypeDefinition type;
  type.name = syntax.name.text;
  type.module = module;
  type.name_range = syntax.name.range;
  type.range = syntax.range;
  for (const Name& parameter : syntax.parameters) {
    type.parameters.push_back(parameter.text);
  }
  binding.type = linker.program.types.add(std::move(type));
  linker.definitions.add(&syntax);
}

void declare_procedure(Linker& linker, ModuleId module, const DeclarationSyntax& syntax) {
  Scope& scope = linker.scopes[module];
  const std::string& name = syntax.name.text;
  if (syntax.is_faulty) {
    scope.is_damaged |= syntax.name.range == SourceRange{};
    scope.procedures.insert(name, kAnyArity, {});
    return;
  }
  if (is_reserved_name(name) && !scope.is_system) {
    report_reserved_name(syntax.name, linker.diagnostics);
  }
  auto [binding, is_new] = scope.procedures.insert(name, syntax.arguments.size(), {});
  if (!is_new) {
    linker.scopes.mark_faulty(*binding.procedure);
    linker.diagnostics
        .emit(kDuplicateDeclaration, syntax.name.range,
              print_indicator(name, syntax.arguments.size()))
        .note(linker.declarations[*binding.procedure]->name.range, "first declared here");
    return;
  }
  Procedure procedure;
  procedure.name = name;
  procedure.module = module;
  procedure.is_exported = syntax.visibility == Visibility::Exported;
  binding.procedure = linker.program.procedures.add(std::move(procedure));
  linker.declarations.add(&syntax);
  if (syntax.visibility == Visibility::Exported) {
    scope.exports.push_back(*binding.procedure);
  }
}

void declare_names(Linker& linker, ModuleId module) {
  const ModuleSyntax& syntax = linker.syntax(module);
  for (const DefinitionSyntax& definition : syntax.definitions) {
    declare_type(linker, module, definition);
  }
  for (const DeclarationSyntax& declaration : syntax.declarations) {
    if (declaration.visibility != Visibility::Imported) {
      declare_procedure(linker, module, declaration);
    }
  }
}

}  // namespace

void declare_modules(Linker& linker) {
  for (const FileId file : linker.program.sources.files.ids()) {
    add_module(linker, file);
  }
  for (const ModuleId module : linker.program.modules.ids()) {
    if (module != kRootModule) {
      linker.scopes[module].parent = enclosing_module(linker.scopes, module);
      refuse_misnamed_self(linker, module);
    }
    declare_names(linker, module);
  }
}

}  // namespace glp2cpp::frontend
