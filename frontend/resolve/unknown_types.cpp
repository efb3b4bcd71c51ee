// Explains a type name that did not resolve, and says what was probably meant.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "frontend/limits.hpp"
#include "frontend/print.hpp"
#include "frontend/resolve/reserved.hpp"
#include "frontend/resolve/type_resolver.hpp"
#include "frontend/spelling.hpp"
#include "frontend/syntax/lexer.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kUndefinedType{Severity::Error, "undefined-type",
                                                 "the type `{0}` is not defined"};
constexpr Diagnostic<std::string, std::size_t, std::string_view, std::size_t> kWrongTypeArity{
    Severity::Error, "wrong-type-arity", "`{0}` takes {1} type argument{2}, but is given {3}"};
constexpr Diagnostic<std::string, std::string> kParameterResemblesType{
    Severity::Warning, "parameter-resembles-type",
    "`{0}` is not defined, so it is a type parameter, but it looks like `{1}`"};

struct ForeignType {
  std::string_view foreign;
  std::string_view native;
};

constexpr auto kForeignTypes = std::to_array<ForeignType>({
    {"Int", "Integer"},
    {"int", "Integer"},
    {"Float", "Real"},
    {"float", "Real"},
    {"Double", "Real"},
    {"Atom", "String"},
    {"atom", "String"},
    {"Str", "String"},
    {"Num", "Number"},
    {"Any", "_"},
    {"any", "_"},
});

// A longer name is more likely a type that was never defined.
constexpr std::size_t kLongestParameter = 2;

bool looks_like_parameter(const TypeSyntax& syntax) {
  return syntax.arguments.empty() && syntax.text.size() <= kLongestParameter &&
         is_upper(syntax.text.front());
}

}  // namespace

void TypeResolver::warn_if_misspelt(const TypeSyntax& parameter) {
  if (looks_like_parameter(parameter) || ++spelling_searches_ > kMaxReports) {
    return;
  }
  const std::optional<std::string> meant = nearest_type(parameter);
  if (meant && *meant != "_" && !parameter_numbers_.contains(*meant)) {
    const SourceRange range = name_of(parameter).range;
    linker_.diagnostics.emit(kParameterResemblesType, range, parameter.text, *meant)
        .hint(fmt::format("if it is a parameter, list it: `procedure({}) ...`", parameter.text))
        .fix(range, *meant, fmt::format("did you mean `{}`?", *meant));
  }
}

void TypeResolver::report_undefined(const TypeSyntax& syntax) {
  const Name name = name_of(syntax);
  Diagnostics& diagnostics = linker_.diagnostics;
  if (linker_.scopes.may_hide_names(module_) ||
      report_unsupported(name, syntax.arguments.size(), diagnostics) ||
      report_other_arity(syntax)) {
    return;
  }
  if (looks_like_parameter(syntax) && &syntax != alternative_ && !exported_namesake(syntax)) {
    const auto is_this = [&](const Name& other) { return other.text == name.text; };
    if (std::none_of(unlisted_.begin(), unlisted_.end(), is_this)) {
      unlisted_.push_back(name);
    }
    return;
  }
  Report& report = diagnostics.emit(kUndefinedType, name.range, name.text);
  if (!diagnostics.is_full(Severity::Error)) {
    advise(syntax, report);
  }
}

bool TypeResolver::report_other_arity(const TypeSyntax& syntax) {
  const auto emit = [&](std::size_t arity) -> Report& {
    return linker_.diagnostics.emit(kWrongTypeArity, syntax.range, syntax.text, arity,
                                    arity == 1 ? "" : "s", syntax.arguments.size());
  };
  for (const Scope* scope : linker_.scopes.chain(module_)) {
    if (const auto* arities = scope->types.arities(syntax.text)) {
      const auto& [arity, binding] = *arities->begin();
      emit(arity).note(linker_.program.types[*binding.type].name_range, "defined here");
      return true;
    }
  }
  if (syntax.text == "_" || is_defined(syntax, 0)) {
    emit(0);
    return true;
  }
  return false;
}

// `list` is where a declaration's parameters are or would be. A definition gets no fix-it, since
// each use of it would have to change too.
void TypeResolver::report_unlisted(std::optional<SourceRange> list) {
  if (unlisted_.empty()) {
    return;
  }
  std::vector<std::string> parameters = parameters_;
  for (const Name& name : unlisted_) {
    parameters.push_back(name.text);
  }
  const Name& first = unlisted_.front();
  Report& report = linker_.diagnostics.emit(kUndefinedType, first.range, first.text);
  if (list) {
    report.fix(*list, print_parameters(parameters), "if it is a type parameter, list it");
  } else {
    report.hint(fmt::format("if it is a type parameter, list `{}` after the name of this type",
                            print_parameters(parameters)));
  }
}

void TypeResolver::advise(const TypeSyntax& syntax, Report& report) {
  note_hidden(syntax, report);
  if (const std::optional<std::string> meant = nearest_type(syntax)) {
    report.fix(name_of(syntax).range, *meant, fmt::format("did you mean `{}`?", *meant));
  } else if (syntax.text == "Bool" || syntax.text == "Boolean") {
    report.hint(fmt::format("a program defines its own: `{} ::= true ; false.`", syntax.text));
  } else if (is_lower(syntax.text.front())) {
    report.hint("only a type's name can stand here; give the shape one, with `Name ::= ...`");
  } else if (&syntax == alternative_) {
    report.hint("a constant or a functor starts with a lower-case letter");
  }
}

void TypeResolver::note_hidden(const TypeSyntax& syntax, Report& report) const {
  for (const TypeDefinition& type : linker_.program.types) {
    if (type.name == syntax.text && type.parameters.size() == syntax.arguments.size()) {
      report.note(type.name_range, "defined here, in a module that is not in scope");
      return;
    }
  }
}

// `m#T` for a `T` in an import from `m`, if the exports of `m` use such a type.
std::optional<std::string> TypeResolver::exported_namesake(const TypeSyntax& syntax) {
  const std::optional<ModuleId> source =
      qualifier_ ? linker_.scopes.find_module(module_, {*qualifier_}) : std::nullopt;
  if (!source || exported_types(*source).find(syntax.text, syntax.arguments.size()) == nullptr) {
    return std::nullopt;
  }
  return fmt::format("{}#{}", print_name(qualifier_->text), syntax.text);
}

std::optional<std::string> TypeResolver::nearest_type(const TypeSyntax& syntax) {
  if (std::optional<std::string> qualified = exported_namesake(syntax)) {
    return qualified;
  }
  const std::size_t arity = syntax.arguments.size();
  NearestName nearest(syntax.text);
  for (const Scope* scope : linker_.scopes.chain(module_)) {
    for (const auto& [name, arities] : scope->types) {
      if (arities.contains(arity)) {
        nearest.consider(name);
      }
    }
  }
  if (arity != 0) {
    return nearest.best();
  }
  for (const auto& [foreign, native] : kForeignTypes) {
    if (foreign == syntax.text) {
      return std::string(native);
    }
  }
  for (const std::string_view name : kPrimitiveNames) {
    nearest.consider(name);
  }
  for (const std::string& name : parameters_) {
    nearest.consider(name);
  }
  return nearest.best();
}

}  // namespace glp2cpp::frontend
