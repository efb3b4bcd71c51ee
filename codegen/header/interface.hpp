// The C++ types and functions of a header, before they are text.
//
// `map_types` finds them in the automaton, `lay_out` makes recursive types finite and orders the
// declarations, and `give_names` chooses their identifiers.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "typecheck/typed_program.hpp"

namespace glp2cpp::codegen::header {

enum class EntityId : std::uint32_t {};

// A C++ type as it is written.
struct Use {
  enum class Kind : std::uint8_t {
    Integer,
    Real,
    String,
    Module,
    Opaque,
    Term,
    Parameter,
    Entity,
    List,
    Children,
    Box,

    // The rest are handles, or hold them. Their arguments need not be complete types.
    Stream,
    EndlessStream,
    Channel,
    Reader,
    Writer,
    Input,
    Dual,
  };

  Kind kind = Kind::Term;
  std::vector<Use> arguments = {};
  EntityId entity = {};
  typecheck::StateId parameter = {};

  [[nodiscard]] bool is_handle() const { return kind >= Kind::Stream; }

  bool operator==(const Use&) const = default;
  bool operator<(const Use& other) const;
};

// What reads a value of this type, as `glp::Input` has it.
Use input_of(Use use);

// A named C++ type of the header.
struct Entity {
  enum class Kind : std::uint8_t { Alias, Enumeration, Constant, Structure, Union };

  Kind kind = Kind::Alias;
  std::vector<typecheck::StateId> parameters;

  // The definition that it stands for or, for an alternative, the first in which it occurs.
  frontend::TypeId definition{};
  bool is_alternative = false;

  // An alias's target, a structure's fields or a union's alternatives.
  std::vector<Use> parts;
  std::vector<typecheck::Constant> constants;
  std::string functor;

  // Holds no handle, and so can be copied and compared.
  bool is_plain = true;

  std::string name;

  // One for each constant of an enumeration or alternative of a union; empty where there is none.
  std::vector<std::string> member_names;

  // A definition that is one structure is also known by its functor.
  std::string other_name;

  [[nodiscard]] bool is_list_cell() const {
    return parts.size() == 2 && functor == typecheck::kListFunctor;
  }
};

struct EntryFunction {
  frontend::ProcedureId procedure{};
  std::vector<typecheck::StateId> parameters;
  std::vector<typecheck::Type> types;
  std::vector<Use> arguments;
  std::string name;

  // The names of its arguments' protocols, unless it has type parameters.
  std::vector<std::string> protocols;
};

struct Interface {
  frontend::Store<EntityId, Entity> entities;
  std::vector<EntryFunction> functions;

  // Each entity after those that it contains. Aliases are not among them.
  std::vector<EntityId> order;

  std::map<typecheck::StateId, std::string> parameter_names;
};

Interface map_types(const typecheck::TypedProgram& typed);
Interface lay_out(Interface interface);
Interface give_names(Interface interface, const typecheck::TypedProgram& typed);

}  // namespace glp2cpp::codegen::header
