// `-expose(a#b)` lifts a module's exports, and the types that they carry, into a directory's scope.

#include <algorithm>
#include <unordered_set>

#include "frontend/print.hpp"
#include "frontend/resolve/linker.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<> kExposeOutsideSelf{Severity::Error, "expose-outside-self",
                                          "`-expose` is only for a directory's `self.glp`"};
constexpr Diagnostic<std::string> kExposeClash{Severity::Error, "expose-clash",
                                               "two exposed modules both export `{0}`"};

// Works on syntax, since scopes must be complete before any type is resolved.
class CarriedTypes {
 public:
  explicit CarriedTypes(const Linker& linker) : linker_(linker) {}

  std::vector<TypeId> of(ModuleId module) {
    for (const ProcedureId id : linker_.scopes[module].exports) {
      const DeclarationSyntax& declaration = *linker_.declarations[id];
      visit(declaration.arguments, module, declaration.parameters);
    }
    // NOLINTNEXTLINE(modernize-loop-convert): the vector grows on the way.
    for (std::size_t next = 0; next < found_.size(); ++next) {
      const DefinitionSyntax& definition = *linker_.definitions[found_[next]];
      visit(definition.alternatives, linker_.program.types[found_[next]].module,
            definition.parameters);
    }
    return std::move(found_);
  }

 private:
  void visit(const std::vector<TypeSyntax>& types, ModuleId module,
             const std::vector<Name>& parameters) {
    for (const TypeSyntax& type : types) {
      const auto is_this = [&](const Name& parameter) { return parameter.text == type.text; };
      if (type.is_variable() && std::none_of(parameters.begin(), parameters.end(), is_this)) {
        add(linker_.scopes.find_type(module, type.text, type.arguments.size()));
      }
      visit(type.arguments, module, parameters);
    }
  }

  void add(const TypeBinding* binding) {
    if (binding != nullptr && binding->type && seen_.insert(*binding->type).second) {
      found_.push_back(*binding->type);
    }
  }

  const Linker& linker_;
  std::vector<TypeId> found_;
  std::unordered_set<TypeId> seen_;
};

class Exposer {
 public:
  Exposer(Linker& linker, ModuleId self) : linker_(linker), self_(self) {}

  void expose(const ModulePath& path) {
    const SourceRange range = path.front().range.through(path.back().range);
    const std::optional<ModuleId> module =
        linker_.scopes.require_module(self_, path, linker_.diagnostics);
    if (!module || has_faulty_statement(*module)) {
      linker_.scopes[self_].is_damaged = true;
    }
    if (!module || !exposed_.insert(*module).second) {
      return;
    }
    for (const ProcedureId procedure : linker_.scopes[*module].exports) {
      lift(procedure, range);
    }
    for (const TypeId type : carried_types(linker_, *module)) {
      lift(type, *module);
    }
  }

 private:
  bool has_faulty_statement(ModuleId module) {
    const ModuleSyntax& syntax = linker_.syntax(module);
    const auto is_faulty = [](const auto& statement) { return statement.is_faulty; };
    return syntax.is_damaged ||
           std::any_of(syntax.declarations.begin(), syntax.declarations.end(), is_faulty) ||
           std::any_of(syntax.definitions.begin(), syntax.definitions.end(), is_faulty);
  }

  void lift(ProcedureId id, SourceRange directive) {
    const DeclarationSyntax& declaration = *linker_.declarations[id];
    const std::string& name = declaration.name.text;
    const std::size_t arity = declaration.arguments.size();
    const auto [first, is_first] = lifted_.insert(name, arity, id);
    auto [binding, is_new] = linker_.scopes[self_].procedures.insert(name, arity, {id, {}});
    if (is_first) {
      return;
    }
    linker_.diagnostics.emit(kExposeClash, directive, print_indicator(name, arity))
        .note(linker_.declarations[first]->name.range, "one is declared here")
        .note(declaration.name.range, "and the other here");
    if (binding.procedure == first) {
      binding.procedure.reset();
    }
  }

  // Modules often have private types of one name, so a clash of types is an error only where used.
  void lift(TypeId id, ModuleId exporter) {
    const TypeDefinition& type = linker_.program.types[id];
    const TypeBinding* seen = linker_.scopes.find_type(exporter, type.name, type.parameters.size());
    const bool is_shadowed_at_home = seen != nullptr && seen->type != id;
    if (linker_.scopes.encloses(type.module, self_) || is_shadowed_at_home) {
      return;
    }
    auto [binding, is_new] =
        linker_.scopes[self_].types.insert(type.name, type.parameters.size(), {id, {}});
    if (binding.type != id && linker_.program.types[*binding.type].module != self_) {
      binding.rival = id;
    }
  }

  Linker& linker_;
  ModuleId self_;
  NameTable<ProcedureId> lifted_;
  std::unordered_set<ModuleId> exposed_;
};

}  // namespace

std::vector<TypeId> carried_types(const Linker& linker, ModuleId module) {
  return CarriedTypes(linker).of(module);
}

void expose_modules(Linker& linker) {
  // An exposed module's exports may use what a self.glp further down exposes, so those go first.
  std::multimap<std::size_t, ModuleId, std::greater<>> deepest_first;
  for (const ModuleId module : linker.program.modules.ids()) {
    if (!linker.syntax(module).exposes.empty()) {
      deepest_first.emplace(linker.scopes[module].directory.size(), module);
    }
  }
  for (const auto& [depth, module] : deepest_first) {
    const std::vector<ModulePath>& paths = linker.syntax(module).exposes;
    if (linker.scopes.find_file(linker.scopes[module].directory + "self.glp") != module) {
      linker.diagnostics.emit(kExposeOutsideSelf, paths.front().front().range);
      linker.scopes[module].is_damaged = true;
      continue;
    }
    Exposer exposer(linker, module);
    for (const ModulePath& path : paths) {
      exposer.expose(path);
    }
  }
}

}  // namespace glp2cpp::frontend
