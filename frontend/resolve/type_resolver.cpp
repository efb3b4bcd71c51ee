#include "frontend/resolve/type_resolver.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/print.hpp"
#include "frontend/syntax/lexer.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kAmbiguousType{Severity::Error, "ambiguous-type",
                                                 "two exposed modules both have a type `{0}`"};
constexpr Diagnostic<std::string, std::string> kTypeNotExported{
    Severity::Error, "type-not-exported", "no export of `{0}` uses a type `{1}`"};
constexpr Diagnostic<> kBareStream{Severity::Warning, "bare-stream",
                                   "`Stream` has no element type here, and is read as `Stream(_)`"};

std::optional<Primitive> find_primitive(std::string_view name) {
  const auto* found = std::find(kPrimitiveNames.begin(), kPrimitiveNames.end(), name);
  if (found == kPrimitiveNames.end()) {
    return std::nullopt;
  }
  return static_cast<Primitive>(found - kPrimitiveNames.begin());
}

TypeExpr make_type(TypeKind kind, SourceRange range, std::string text) {
  TypeExpr type;
  type.kind = kind;
  type.range = range;
  type.text = std::move(text);
  return type;
}

}  // namespace

Name name_of(const TypeSyntax& syntax) {
  const auto end = static_cast<std::uint32_t>(syntax.range.begin + syntax.text.size());
  return {syntax.text, {syntax.range.file, syntax.range.begin, end}};
}

std::vector<TypeExpr> TypeResolver::alternatives(const DefinitionSyntax& syntax, ModuleId module) {
  begin(module, syntax.parameters);
  std::vector<TypeExpr> alternatives;
  alternatives.reserve(syntax.alternatives.size());
  for (const TypeSyntax& alternative : syntax.alternatives) {
    alternative_ = &alternative;
    alternatives.push_back(shape(alternative));
  }
  report_unlisted(std::nullopt);
  return alternatives;
}

Declaration TypeResolver::declaration(const DeclarationSyntax& syntax, ModuleId module) {
  begin(module, syntax.parameters);
  qualifier_ = syntax.module;
  if (syntax.parameters.empty()) {
    for (const TypeSyntax& argument : syntax.arguments) {
      find_implicit_parameters(argument, false);
    }
  }
  Declaration declaration{
      parameters_, {}, syntax.name.range, syntax.range, !syntax.parameters.empty()};
  declaration.arguments.reserve(syntax.arguments.size());
  for (const TypeSyntax& argument : syntax.arguments) {
    declaration.arguments.push_back(reference(argument));
  }
  report_unlisted(syntax.parameters_range);
  return declaration;
}

void TypeResolver::begin(ModuleId module, const std::vector<Name>& parameters) {
  module_ = module;
  qualifier_.reset();
  is_faulty_ = false;
  for (const std::string& name : parameters_) {
    parameter_numbers_.erase(name);
  }
  parameters_.clear();
  unlisted_.clear();
  alternative_ = nullptr;
  for (const Name& parameter : parameters) {
    add_parameter(parameter.text);
  }
}

void TypeResolver::add_parameter(const std::string& name) {
  parameter_numbers_.emplace(name, static_cast<std::uint32_t>(parameters_.size()));
  parameters_.push_back(name);
}

bool TypeResolver::is_defined(const TypeSyntax& syntax, std::size_t arity) const {
  return linker_.scopes.find_type(module_, syntax.text, arity) != nullptr ||
         (arity == 0 && (parameter_numbers_.contains(syntax.text) || find_primitive(syntax.text)));
}

// Without a list, the parameters are the undefined names within the arguments of instantiations.
void TypeResolver::find_implicit_parameters(const TypeSyntax& syntax, bool is_type_argument) {
  if (!syntax.is_variable()) {
    find_implicit_parameters(syntax.arguments.back(), false);
    return;
  }
  for (const TypeSyntax& argument : syntax.arguments) {
    find_implicit_parameters(argument, true);
  }
  if (is_type_argument && syntax.arguments.empty() && is_upper(syntax.text.front()) &&
      syntax.text != "Stream" && !is_defined(syntax, 0)) {
    warn_if_misspelt(syntax);
    add_parameter(syntax.text);

    // It may be a type that an error has hidden.
    is_faulty_ |= linker_.scopes.may_hide_names(module_);
  }
}

TypeExpr TypeResolver::shape(const TypeSyntax& syntax) {
  if (syntax.is_variable() || names_exported_type(syntax)) {
    return reference(syntax);
  }
  TypeExpr type = make_type(TypeKind::Structure, syntax.range, syntax.text);
  switch (syntax.kind) {
    case TermKind::Integer:
      type.kind = TypeKind::IntegerConstant;
      type.integer = syntax.integer;
      break;
    case TermKind::Real:
      type.kind = TypeKind::RealConstant;
      type.real = syntax.real;
      break;
    case TermKind::String:
      type.kind = TypeKind::StringConstant;
      break;
    case TermKind::Nil:
      type.kind = TypeKind::Nil;
      break;
    case TermKind::List:
      return cells(syntax);
    default:
      type.arguments.reserve(syntax.arguments.size());
      for (const TypeSyntax& argument : syntax.arguments) {
        type.arguments.push_back(shape(argument));
      }
  }
  return type;
}

TypeExpr TypeResolver::cells(const TypeSyntax& list) {
  TypeExpr first;
  TypeExpr* cell = &first;
  for (const TypeSyntax& item : list.items()) {
    *cell = make_type(TypeKind::Structure, list.range, ".");
    cell->arguments.push_back(shape(item));
    cell = &cell->arguments.emplace_back();
  }
  *cell = shape(list.tail());
  return first;
}

// In an alternative, `m # T` is an operator term unless it can only be meant as a type of `m`.
bool TypeResolver::names_exported_type(const TypeSyntax& syntax) const {
  if (syntax.text != "#" || syntax.arguments.size() != 2) {
    return false;
  }
  const TypeSyntax& module = syntax.arguments[0];
  const TypeSyntax& type = syntax.arguments[1];
  return module.kind == TermKind::String && type.is_variable() && type.text != "_" &&
         !is_defined(type, type.arguments.size()) &&
         linker_.scopes.find_module(module_, {{module.text, module.range}});
}

TypeExpr TypeResolver::reference(const TypeSyntax& syntax) {
  if (!syntax.is_variable()) {
    return qualified(syntax);
  }
  TypeExpr type = spelt(syntax);
  look_up(syntax, type);
  return type;
}

// The reference with its arguments resolved, as a wildcard until its own name is.
TypeExpr TypeResolver::spelt(const TypeSyntax& syntax) {
  TypeExpr type = make_type(TypeKind::Wildcard, syntax.range, syntax.text);
  type.is_dual = syntax.is_reader;
  type.arguments.reserve(syntax.arguments.size());
  for (const TypeSyntax& argument : syntax.arguments) {
    type.arguments.push_back(reference(argument));
  }
  return type;
}

void TypeResolver::look_up(const TypeSyntax& syntax, TypeExpr& type) {
  const bool is_bare = syntax.arguments.empty();
  const auto parameter = parameter_numbers_.find(syntax.text);
  if (is_bare && syntax.text == "_") {
    return;
  }
  if (is_bare && parameter != parameter_numbers_.end()) {
    type.kind = TypeKind::Parameter;
    type.parameter = parameter->second;
  } else if (const TypeBinding* binding =
                 linker_.scopes.find_type(module_, syntax.text, syntax.arguments.size())) {
    bind(*binding, syntax, type);
  } else if (const std::optional<Primitive> primitive = find_primitive(syntax.text);
             primitive && is_bare) {
    type.kind = TypeKind::Primitive;
    type.primitive = *primitive;
  } else if (is_bare && syntax.text == "Stream") {
    const SourceRange range = name_of(syntax).range;
    linker_.diagnostics.emit(kBareStream, range).fix(range.finish(), "(_)", "say so");
    type.arguments.push_back(make_type(TypeKind::Wildcard, range, "_"));
    bind(*linker_.scopes.find_type(module_, syntax.text, 1), syntax, type);
  } else {
    is_faulty_ = true;
    report_undefined(syntax);
  }
}

void TypeResolver::bind(const TypeBinding& binding, const TypeSyntax& syntax, TypeExpr& type) {
  if (binding.rival) {
    linker_.diagnostics.emit(kAmbiguousType, name_of(syntax).range, syntax.text)
        .note(linker_.program.types[*binding.type].name_range, "one is defined here")
        .note(linker_.program.types[*binding.rival].name_range, "and the other here");
  }
  if (!binding.type || binding.rival) {
    is_faulty_ = true;
    return;
  }
  type.kind = TypeKind::Named;
  type.definition = *binding.type;
}

TypeExpr TypeResolver::qualified(const TypeSyntax& syntax) {
  const Name qualifier{syntax.arguments[0].text, syntax.arguments[0].range};
  const TypeSyntax& named = syntax.arguments[1];
  TypeExpr type = spelt(named);
  type.text = fmt::format("{}#{}", print_name(qualifier.text), named.text);
  type.range = syntax.range;

  const std::optional<ModuleId> module =
      linker_.scopes.require_module(module_, {qualifier}, linker_.diagnostics);
  if (!module) {
    is_faulty_ = true;
  } else if (const TypeId* id = exported_types(*module).find(named.text, named.arguments.size())) {
    bind({*id, {}}, named, type);
  } else if (named.text == "Procedure" && named.arguments.empty() &&
             !linker_.scopes[*module].exports.empty()) {
    bind({goal_type(*module, syntax.range), {}}, named, type);
  } else {
    is_faulty_ = true;
    linker_.diagnostics.emit(kTypeNotExported, syntax.range, qualifier.text, named.text);
  }
  return type;
}

// If the exports carry two types of one name, the one that the module itself sees wins.
const NameTable<TypeId>& TypeResolver::exported_types(ModuleId module) {
  const auto [table, is_new] = exported_types_.try_emplace(module);
  if (is_new) {
    for (const TypeId id : carried_types(linker_, module)) {
      const TypeDefinition& type = linker_.program.types[id];
      const TypeBinding* seen = linker_.scopes.find_type(module, type.name, type.parameters.size());
      TypeId& entry = table->second.insert(type.name, type.parameters.size(), id).first;
      entry = seen != nullptr && seen->type == id ? id : entry;
    }
  }
  return table->second;
}

TypeId TypeResolver::goal_type(ModuleId module, SourceRange range) {
  const auto [entry, is_new] = goal_types_.try_emplace(module);
  if (is_new) {
    entry->second = linker_.program.types.add({"Procedure", module, {}, {}, range, range, false});
  }
  return entry->second;
}

}  // namespace glp2cpp::frontend
