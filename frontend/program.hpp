// The linked program: every type and procedure of every module, with every name resolved.
//
// It is well formed even when linking reported errors, so the checker can go on to find more.
// A clause that is at fault, or that depends on a faulty declaration or type, is left out, and
// its procedure is marked `is_incomplete`. A type name that did not resolve reads as `_`.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "frontend/guards.hpp"
#include "frontend/source.hpp"
#include "frontend/store.hpp"
#include "frontend/term.hpp"

namespace glp2cpp::frontend {

enum class ModuleId : std::uint32_t {};
enum class TypeId : std::uint32_t {};
enum class ProcedureId : std::uint32_t {};
enum class ImportId : std::uint32_t {};

constexpr ModuleId kRootModule{0};

// Each file is a module, and has the same number as a file and as a module.
struct Module {
  // From the top of the scope chain: "app#agent" for app/agent.glp, "app" for app/self.glp.
  // Empty for the built-in root and for the topmost self.glp.
  std::string path;
  FileId file{};
  bool is_system = false;
};

enum class Primitive : std::uint8_t { Integer, Real, String, Module, MutualRef, Term, Opaque };

// In the order of `Primitive`.
inline constexpr std::array<std::string_view, 7> kPrimitiveNames{
    "Integer", "Real", "String", "Module", "MutualRef", "Term", "Opaque"};

enum class TypeKind : std::uint8_t {
  // References, which may be dual. Only these occur in declarations and as type arguments.
  Wildcard,
  Primitive,  // `primitive`
  Parameter,  // `parameter` indexes the parameters of the enclosing definition or declaration
  Named,      // `definition`, with one of `arguments` for each of its parameters

  // Shapes, which occur in the alternatives of a definition, at any depth.
  IntegerConstant,  // `integer`
  RealConstant,     // `real`
  StringConstant,   // `text`
  Nil,
  Structure,  // `text` is the functor; `arguments`. A list cell is '.'/2.
};

struct TypeExpr {
  TypeKind kind = TypeKind::Wildcard;
  bool is_dual = false;
  Primitive primitive{};
  std::uint32_t parameter = 0;
  TypeId definition{};
  SourceRange range;
  std::int64_t integer = 0;
  double real = 0;

  // For a reference, its name as written.
  std::string text;
  std::vector<TypeExpr> arguments;

  bool is_reference() const { return kind <= TypeKind::Named; }
};

// `m#Procedure` is a definition like any other, made from the exports of `m`.
struct TypeDefinition {
  std::string name;
  ModuleId module{};
  std::vector<std::string> parameters;
  std::vector<TypeExpr> alternatives;
  SourceRange name_range;
  SourceRange range;

  // It, or a type it uses, had an error. No clause or import that is kept depends on it.
  bool is_faulty = false;
};

struct Declaration {
  std::vector<std::string> parameters;
  std::vector<TypeExpr> arguments;
  SourceRange name_range;
  SourceRange range;

  // In the paper's style there is no list, and the parameters are the undefined names.
  bool lists_parameters = false;
};

// A declaration in some scope: that of the import if there is one, or else the procedure's own.
struct Declared {
  ProcedureId procedure{};
  std::optional<ImportId> import;
};

// A guard or a body goal. It has either `guard` or `procedure`.
struct Call {
  std::optional<BuiltinGuard> guard;
  std::optional<ProcedureId> procedure;

  // The imported declaration that a call of `procedure` went through, if any.
  std::optional<ImportId> import;

  std::vector<Term> arguments;
  SourceRange range;

  // For the root's `run`, the declaration of the goal if this clause writes it out. For its
  // `find_type`, those that the query may name. Neither is set in a clause as written.
  std::optional<Declared> posted{};
  std::vector<Declared> findable{};
};

struct Clause {
  std::vector<Term> head;

  // Built-in guards only, except in a clause as written, where a procedure is a defined guard.
  std::vector<Call> guards;

  // Without `true`. A built-in guard may stand here as a goal.
  std::vector<Call> body;

  // Unfolding keeps the numbers of the clause as written and adds more; some then go unused.
  Variables variables;

  SourceRange head_range;
  SourceRange range;

  // The calls that unfolding removed, with its substitution applied to their arguments.
  // Terms that came from a guard's unit clause have the range of the call.
  std::vector<Call> unfolded_guards;

  // Null unless the clause had defined guards, or the checker has filled in a `find_type`.
  std::shared_ptr<const Clause> before_unfolding;

  const Clause& as_written() const { return before_unfolding ? *before_unfolding : *this; }
};

struct Procedure {
  std::string name;
  ModuleId module{};
  Declaration declaration;
  std::vector<Clause> clauses;

  bool is_exported = false;
  bool is_entry_point = false;

  // An entry point, or called in the body of a reachable procedure.
  bool is_reachable = false;

  // Declared in the root without clauses.
  bool is_builtin = false;

  // Imported without clauses anywhere, to declare the goals that are run on a loaded module.
  bool is_external = false;

  // Clauses were left out after an error, so its coverage means nothing.
  bool is_incomplete = false;

  std::size_t arity() const { return declaration.arguments.size(); }
  bool is_from_root() const { return module == kRootModule; }
  bool is_kernel() const { return is_builtin && name.starts_with('_'); }

  // Whether an initial goal may call it, unless an entry point shadows it.
  bool is_public() const { return is_entry_point || (is_from_root() && !name.starts_with('_')); }
};

// The claim that `target` has this declaration, or has it as an instance.
struct Import {
  ModuleId module{};
  Declaration declaration;
  ProcedureId target{};
};

struct Program {
  Sources sources;
  Store<ModuleId, Module> modules;
  Store<TypeId, TypeDefinition> types;

  // The root's come first, so their ids are the same in every program.
  Store<ProcedureId, Procedure> procedures;
  Store<ImportId, Import> imports;

  // In source order.
  std::vector<ProcedureId> entry_points;

  // Indexed by `index_of(guard)`. Each is a dual reference, such as `Exp?`.
  std::array<std::vector<TypeExpr>, kBuiltinGuardCount> guard_types;

  // These two search the root's definitions one by one: keep the answer.
  std::optional<TypeId> root_type(std::string_view name, std::size_t parameters = 0) const;
  std::optional<ProcedureId> root_procedure(std::string_view name, std::size_t arity) const;

  // Whether the call is of a procedure of the root with this name.
  bool calls_root(const Call& call, std::string_view name) const;

  // Where the operator of an infix call stands in the sources, if it does.
  std::optional<SourceRange> find_sign(const Call& call, std::string_view sign) const;
};

}  // namespace glp2cpp::frontend
