#include "frontend/files/references.hpp"

#include <algorithm>

#include "frontend/limits.hpp"
#include "frontend/resolve/scope.hpp"
#include "frontend/syntax/parser.hpp"

namespace glp2cpp::frontend {
namespace {

using Stems = std::set<std::string>;

// Such a name would lead out of the directory, or to a hidden file.
bool is_odd_name(const Name& name) {
  return name.text.empty() || name.text.starts_with('.') ||
         name.text.find_first_of(std::string_view("/\0", 2)) != std::string::npos;
}

void add_path(const ModulePath& path, Stems& stems) {
  if (std::none_of(path.begin(), path.end(), is_odd_name)) {
    stems.insert(join_path(path, "/"));
  }
}

void add_qualifiers(const std::vector<TypeSyntax>& types, Stems& stems) {
  for (const TypeSyntax& type : types) {
    if (type.text == "#" && type.arguments.size() == 2 && type.arguments[1].is_variable()) {
      add_path({Name{type.arguments[0].text, {}}}, stems);
    }
    add_qualifiers(type.arguments, stems);
  }
}

}  // namespace

std::set<std::string> referenced_modules(std::string_view text) {
  Diagnostics ignored;
  std::size_t budget = kMaxTerms;
  const ModuleSyntax syntax = parse_module({}, text, budget, ignored);
  Stems stems;
  for (const ModulePath& path : syntax.exposes) {
    add_path(path, stems);
  }
  for (const DeclarationSyntax& declaration : syntax.declarations) {
    if (declaration.module) {
      add_path({*declaration.module}, stems);
    }
    add_qualifiers(declaration.arguments, stems);
  }
  for (const DefinitionSyntax& definition : syntax.definitions) {
    add_qualifiers(definition.alternatives, stems);
  }
  return stems;
}

}  // namespace glp2cpp::frontend
