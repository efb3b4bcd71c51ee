// Resolves the type names of one definition or declaration at a time.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/resolve/linker.hpp"

namespace glp2cpp::frontend {

// The name of a reference, without its arguments or its `?`.
Name name_of(const TypeSyntax& syntax);

class TypeResolver {
 public:
  explicit TypeResolver(Linker& linker) : linker_(linker) {}

  std::vector<TypeExpr> alternatives(const DefinitionSyntax& syntax, ModuleId module);
  Declaration declaration(const DeclarationSyntax& syntax, ModuleId module);

  // Whether the last definition or declaration had a name that did not resolve.
  bool is_faulty() const { return is_faulty_; }

  // The `m#Procedure` of each module that was asked for one. They have no alternatives yet.
  const std::map<ModuleId, TypeId>& goal_types() const { return goal_types_; }

 private:
  void begin(ModuleId module, const std::vector<Name>& parameters);
  void add_parameter(const std::string& name);
  void find_implicit_parameters(const TypeSyntax& syntax, bool is_type_argument);
  bool is_defined(const TypeSyntax& syntax, std::size_t arity) const;

  TypeExpr shape(const TypeSyntax& syntax);
  TypeExpr cells(const TypeSyntax& list);
  bool names_exported_type(const TypeSyntax& syntax) const;
  TypeExpr reference(const TypeSyntax& syntax);
  TypeExpr spelt(const TypeSyntax& syntax);
  void look_up(const TypeSyntax& syntax, TypeExpr& type);
  void bind(const TypeBinding& binding, const TypeSyntax& syntax, TypeExpr& type);
  TypeExpr qualified(const TypeSyntax& syntax);
  const NameTable<TypeId>& exported_types(ModuleId module);
  TypeId goal_type(ModuleId module, SourceRange range);

  // These are in unknown_types.cpp.
  void warn_if_misspelt(const TypeSyntax& parameter);
  void report_undefined(const TypeSyntax& syntax);
  bool report_other_arity(const TypeSyntax& syntax);
  void report_unlisted(std::optional<SourceRange> list);
  void advise(const TypeSyntax& syntax, Report& report);
  void note_hidden(const TypeSyntax& syntax, Report& report) const;
  std::optional<std::string> exported_namesake(const TypeSyntax& syntax);
  std::optional<std::string> nearest_type(const TypeSyntax& syntax);

  Linker& linker_;
  ModuleId module_{};
  // The module that the declaration imports from.
  std::optional<Name> qualifier_;
  std::vector<std::string> parameters_;
  std::unordered_map<std::string, std::uint32_t> parameter_numbers_;
  bool is_faulty_ = false;

  // The alternative being resolved, and the undefined names that look like parameters.
  const TypeSyntax* alternative_ = nullptr;
  std::vector<Name> unlisted_;

  std::map<ModuleId, NameTable<TypeId>> exported_types_;
  std::map<ModuleId, TypeId> goal_types_;
  std::size_t spelling_searches_ = 0;
};

}  // namespace glp2cpp::frontend
