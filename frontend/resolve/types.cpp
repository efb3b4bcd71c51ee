// Resolves every definition and declaration, and keeps faulty types away from the checker.

#include <algorithm>

#include "frontend/resolve/activation.hpp"
#include "frontend/resolve/linker.hpp"
#include "frontend/resolve/type_resolver.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<> kSingleFileImports{
    Severity::Error, "single-file-imports",
    "a file that imports is not a program by itself; its directory is"};

template <typename Visit>
void for_each_type_named(const std::vector<TypeExpr>& types, const Visit& visit) {
  for (const TypeExpr& type : types) {
    if (type.kind == TypeKind::Named) {
      visit(type.definition);
    }
    for_each_type_named(type.arguments, visit);
  }
}

TypeExpr wildcard_for(const TypeExpr& type) {
  TypeExpr wildcard;
  wildcard.is_dual = type.is_dual;
  wildcard.range = type.range;
  wildcard.text = "_";
  return wildcard;
}

void erase_parameters(TypeExpr& type) {
  if (type.kind == TypeKind::Parameter) {
    type = wildcard_for(type);
  }
  for (TypeExpr& argument : type.arguments) {
    erase_parameters(argument);
  }
}

// Whoever makes a goal supplies its inputs, so as a term it has the dual of each argument.
TypeExpr goal_shape(const Procedure& procedure) {
  TypeExpr goal;
  goal.kind = procedure.arity() == 0 ? TypeKind::StringConstant : TypeKind::Structure;
  goal.text = procedure.name;
  goal.range = procedure.declaration.name_range;
  goal.arguments = procedure.declaration.arguments;
  for (TypeExpr& argument : goal.arguments) {
    argument.is_dual = !argument.is_dual;
    erase_parameters(argument);
  }
  return goal;
}

void define_goal_type(Linker& linker, ModuleId module, TypeId id) {
  TypeDefinition& type = linker.program.types[id];
  for (const ProcedureId procedure : linker.scopes[module].exports) {
    type.alternatives.push_back(goal_shape(linker.program.procedures[procedure]));
    type.is_faulty |= linker.scopes.is_faulty(procedure);
  }
}

void resolve_imports(Linker& linker, TypeResolver& resolver, ModuleId module) {
  const Sources& sources = linker.program.sources;
  const bool is_activator = activates(linker, module);
  bool is_refused = false;
  for (const DeclarationSyntax& syntax : linker.syntax(module).declarations) {
    if (syntax.visibility != Visibility::Imported) {
      continue;
    }
    const bool may_be_external = is_activator && !syntax.module;
    if (!is_refused && !syntax.is_faulty && !sources.is_directory && !may_be_external &&
        linker.program.modules[module].file == sources.main) {
      is_refused = true;
      linker.diagnostics.emit(kSingleFileImports, syntax.range)
          .hint("give the directory, with a `self.glp` that exports the entry points");
    }
    PendingImport import{module, &syntax, {}, {}, syntax.is_faulty || is_refused, may_be_external};
    if (syntax.module && !import.is_faulty) {
      import.source = linker.scopes.require_module(module, {*syntax.module}, linker.diagnostics);
      import.is_faulty = !import.source;
    }
    if (!import.is_faulty) {
      import.declaration = resolver.declaration(syntax, module);
      import.is_faulty = resolver.is_faulty();
    }
    linker.imports.push_back(std::move(import));
  }
}

void spread_faults_between_types(Program& program) {
  std::vector<TypeId> faulty;
  for (const TypeId id : program.types.ids()) {
    if (program.types[id].is_faulty) {
      faulty.push_back(id);
    }
  }
  if (faulty.empty()) {
    return;
  }
  std::vector<std::vector<TypeId>> users(program.types.size());
  for (const TypeId id : program.types.ids()) {
    for_each_type_named(program.types[id].alternatives,
                        [&](TypeId used) { users[index_of(used)].push_back(id); });
  }
  while (!faulty.empty()) {
    const TypeId id = faulty.back();
    faulty.pop_back();
    program.types[id].alternatives = {wildcard_for({})};
    for (const TypeId user : users[index_of(id)]) {
      if (!std::exchange(program.types[user].is_faulty, true)) {
        faulty.push_back(user);
      }
    }
  }
}

bool uses_faulty_type(const Program& program, const Declaration& declaration) {
  bool is_faulty = false;
  for_each_type_named(declaration.arguments,
                      [&](TypeId used) { is_faulty |= program.types[used].is_faulty; });
  return is_faulty;
}

void spread_faults_to_declarations(Linker& linker) {
  for (const ProcedureId id : linker.program.procedures.ids()) {
    Procedure& procedure = linker.program.procedures[id];
    if (linker.scopes.is_faulty(id) || uses_faulty_type(linker.program, procedure.declaration)) {
      linker.scopes.mark_faulty(id);
      procedure.is_incomplete = true;
      std::vector<TypeExpr>& arguments = procedure.declaration.arguments;
      std::transform(arguments.begin(), arguments.end(), arguments.begin(), wildcard_for);
    }
  }
  for (PendingImport& import : linker.imports) {
    import.is_faulty |= uses_faulty_type(linker.program, import.declaration);
  }
}

void resolve_guard_types(Program& program, TypeResolver& resolver) {
  for (std::size_t i = 0; i < kBuiltinGuardCount; ++i) {
    const GuardInfo& guard = guard_info(static_cast<BuiltinGuard>(i));
    TypeSyntax type = make_variable({}, true, {});
    type.text = guard.argument_type;
    DeclarationSyntax syntax;
    syntax.arguments.assign(guard.arity, type);
    program.guard_types[i] = resolver.declaration(syntax, kRootModule).arguments;
  }
}

}  // namespace

void resolve_types(Linker& linker) {
  Program& program = linker.program;
  TypeResolver resolver(linker);
  for (const TypeId id : linker.definitions.ids()) {
    std::vector<TypeExpr> alternatives =
        resolver.alternatives(*linker.definitions[id], program.types[id].module);
    program.types[id].alternatives = std::move(alternatives);
    program.types[id].is_faulty |= resolver.is_faulty();
  }
  for (const ProcedureId id : linker.declarations.ids()) {
    Procedure& procedure = program.procedures[id];
    procedure.declaration = resolver.declaration(*linker.declarations[id], procedure.module);
    if (resolver.is_faulty()) {
      linker.scopes.mark_faulty(id);
    }
  }
  for (const ModuleId module : program.modules.ids()) {
    resolve_imports(linker, resolver, module);
  }
  for (const auto& [module, type] : resolver.goal_types()) {
    define_goal_type(linker, module, type);
  }
  resolve_guard_types(program, resolver);
  spread_faults_between_types(program);
  spread_faults_to_declarations(linker);
}

}  // namespace glp2cpp::frontend
