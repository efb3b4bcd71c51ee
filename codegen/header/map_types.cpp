// Which C++ type stands for each state of the automaton.
//
// A definition with the shape of a stream or a channel becomes the library's class for that, and an
// alias becomes its target. Every other definition is an entity, and so is each constant and
// structure among its alternatives. Equal alternatives of different types are one entity.
#include <algorithm>
#include <deque>
#include <set>
#include <tuple>

#include "codegen/header/interface.hpp"
#include "typecheck/subtyping.hpp"

namespace glp2cpp::codegen::header {
namespace {

using frontend::Primitive;
using frontend::TypeExpr;
using frontend::TypeId;
using frontend::TypeKind;
using typecheck::Constant;
using typecheck::Origin;
using typecheck::State;
using typecheck::StateId;
using typecheck::Structure;
using typecheck::Type;

// Past these a definition is an entity whatever its shape, which bounds the text and the recursion.
constexpr std::size_t kLargestForm = 64;
constexpr std::size_t kLongestFormChain = 64;

// Past this, which takes aliases that double at each level, a type is only checked at run time.
constexpr std::size_t kLargestUse = 4096;

std::size_t size_of(const Use& use) {
  std::size_t size = 1;
  for (const Use& argument : use.arguments) {
    size += size_of(argument);
  }
  return size;
}

void collect_parameters(const Use& use, std::vector<StateId>& found) {
  if (use.kind == Use::Kind::Parameter && std::ranges::count(found, use.parameter) == 0) {
    found.push_back(use.parameter);
  }
  for (const Use& argument : use.arguments) {
    collect_parameters(argument, found);
  }
}

Use parameter_use(StateId parameter) {
  return {.kind = Use::Kind::Parameter, .parameter = parameter};
}

Use dual_if(bool condition, Use use) {
  if (!condition) {
    return use;
  }
  if (use.kind == Use::Kind::Writer || use.kind == Use::Kind::Dual) {
    return std::move(use.arguments[0]);
  }
  return {use.kind == Use::Kind::Parameter ? Use::Kind::Dual : Use::Kind::Writer, {std::move(use)}};
}

Use substituted(Use use, const std::vector<StateId>& parameters, const std::vector<Use>& values) {
  if (use.kind == Use::Kind::Parameter) {
    return values[std::ranges::find(parameters, use.parameter) - parameters.begin()];
  }
  for (Use& argument : use.arguments) {
    argument = substituted(std::move(argument), parameters, values);
  }
  return use.kind == Use::Kind::Dual ? dual_if(true, std::move(use.arguments[0])) : use;
}

Use primitive_use(Primitive primitive) {
  switch (primitive) {
    case Primitive::Integer:
      return {Use::Kind::Integer};
    case Primitive::Real:
      return {Use::Kind::Real};
    case Primitive::String:
      return {Use::Kind::String};
    case Primitive::Module:
      return {Use::Kind::Module};
    case Primitive::Term:
      return {Use::Kind::Term};
    default:
      return {Use::Kind::Opaque};
  }
}

// The alternatives that are neither constants nor structures.
std::vector<Use> leaves_of(const State& state) {
  std::vector<Use> leaves;
  for (const Primitive primitive : {Primitive::Integer, Primitive::Real, Primitive::String,
                                    Primitive::Module, Primitive::Term}) {
    if (state.has(primitive)) {
      leaves.push_back(primitive_use(primitive));
    }
  }
  for (const StateId parameter : state.parameters) {
    leaves.push_back(parameter_use(parameter));
  }
  if (state.has_wildcard) {
    leaves.push_back({Use::Kind::Term});
  } else if (state.has(Primitive::MutualRef) || state.has(Primitive::Opaque)) {
    leaves.push_back({Use::Kind::Opaque});
  }
  return leaves;
}

class Mapper {
 public:
  explicit Mapper(const typecheck::TypedProgram& typed)
      : typed_(typed), automaton_(typed.automaton()), subtyping_(automaton_) {}

  Interface run() {
    for (const frontend::ProcedureId id : typed_.program().entry_points) {
      add_functions(id);
    }
    // Definitions that are one structure go first, so that unions can share them.
    std::vector<EntityId> unions;
    while (!unfilled_.empty() || !unions.empty()) {
      if (unfilled_.empty()) {
        fill_unions(std::exchange(unions, {}));
      } else {
        fill(unfilled_.front(), unions);
        unfilled_.pop_front();
      }
    }
    return std::move(interface_);
  }

 private:
  // Entry points.

  void add_functions(frontend::ProcedureId id) {
    const typecheck::TypedProcedure& procedure = typed_.procedure(id);
    if (procedure.is_parametric) {
      add_function(id, procedure.parameters, procedure.arguments);
      return;
    }
    const auto is_abstract = [this](Type type) { return automaton_[type].reaches.parameter; };
    for (const typecheck::Instantiation& instantiation : procedure.instantiations) {
      if (std::ranges::none_of(instantiation.arguments, is_abstract)) {
        add_function(id, {}, instantiation.arguments);
      }
    }
  }

  void add_function(frontend::ProcedureId id, const std::vector<StateId>& parameters,
                    const std::vector<Type>& types) {
    EntryFunction function;
    function.procedure = id;
    function.types = types;
    std::vector<StateId> used;
    for (const Type type : types) {
      const Use value = use_of(Type{type.state});
      function.arguments.push_back(type.is_consumed() ? input_of(value)
                                                      : Use{Use::Kind::Writer, {value}});
      collect_parameters(function.arguments.back(), used);
    }
    std::ranges::copy_if(parameters, std::back_inserter(function.parameters),
                         [&used](StateId one) { return std::ranges::count(used, one) > 0; });
    if (signatures_.emplace(id, function.arguments).second) {
      interface_.functions.push_back(std::move(function));
    }
  }

  // Uses.

  Use use_of(Type type) {
    auto known = uses_.find(type.state);
    if (known == uses_.end()) {
      known = uses_.try_emplace(type.state, new_use(automaton_[type])).first;
    }
    return dual_if(type.is_consumed(), known->second);
  }

  std::vector<Use> uses_of(const std::vector<Type>& types) {
    std::vector<Use> uses;
    uses.reserve(types.size());
    for (const Type type : types) {
      uses.push_back(use_of(type));
    }
    return uses;
  }

  Use new_use(const State& state) {
    if (state.origin == Origin::Definition) {
      return dual_if(state.names_dual, instance(state.definition, uses_of(state.arguments)));
    }
    if (state.origin == Origin::Shape) {
      return alternatives_of(state, state.definition).front();
    }
    const std::vector<Use> leaves = leaves_of(state);
    return state.origin == Origin::Derived || leaves.size() != 1 ? Use{} : leaves.front();
  }

  Use use_of(const TypeExpr& type, const std::vector<StateId>& parameters) {
    Use use;
    if (type.kind == TypeKind::Primitive) {
      use = primitive_use(type.primitive);
    } else if (type.kind == TypeKind::Parameter) {
      use = parameter_use(parameters[type.parameter]);
    } else if (type.kind == TypeKind::Named) {
      std::vector<Use> arguments;
      for (const TypeExpr& argument : type.arguments) {
        arguments.push_back(use_of(argument, parameters));
      }
      use = instance(type.definition, arguments);
    }
    return dual_if(type.is_dual, std::move(use));
  }

  Use instance(TypeId id, const std::vector<Use>& arguments) {
    const Use use = substituted(form_of(id), parameters_of(id), arguments);
    return size_of(use) > kLargestUse ? Use{} : use;
  }

  // Definitions.

  // One that only renames a parameter has no state to list them, so they are found by name.
  std::vector<StateId> parameters_of(TypeId id) {
    if (abstract_types_.empty()) {
      for (std::size_t index = 0; index < automaton_.size(); ++index) {
        const auto state = static_cast<StateId>(index);
        if (automaton_[state].origin == Origin::Parameter) {
          abstract_types_.emplace(automaton_[state].name, state);
        }
      }
    }
    std::vector<StateId> parameters;
    for (const std::string& name : typed_.program().types[id].parameters) {
      parameters.push_back(abstract_types_.at(name));
    }
    return parameters;
  }

  // What the definition's name means, in terms of its own parameters.
  Use form_of(TypeId id) {
    if (const auto known = forms_.find(id); known != forms_.end()) {
      return known->second;
    }
    std::optional<Use> form;
    if (open_forms_.size() < kLongestFormChain && open_forms_.insert(id).second) {
      form = library_form(id);
      open_forms_.erase(id);
    }
    if (const auto known = forms_.find(id); known != forms_.end()) {
      return known->second;
    }
    if (form && size_of(*form) <= kLargestForm) {
      add_alias(id, *form);
    } else {
      form = add_definition(id);
    }
    return forms_[id] = *form;
  }

  std::optional<Use> library_form(TypeId id) {
    const frontend::TypeDefinition& definition = typed_.program().types[id];
    if (definition.alternatives.size() == 1 && definition.alternatives[0].is_reference()) {
      return use_of(definition.alternatives[0], parameters_of(id));
    }
    const StateId self = typed_.type(id).state;
    const State& state = automaton_[self];
    if (state.structures.size() != 1 || !leaves_of(state).empty()) {
      return std::nullopt;
    }
    const Structure& structure = state.structures[0];
    const bool ends = state.constants == std::vector<Constant>(1);
    if (structure.is_list_cell() && (ends || state.constants.empty()) &&
        subtyping_.are_equal(structure.arguments[1], {self})) {
      const Use::Kind finite = definition.name == "List" ? Use::Kind::List : Use::Kind::Stream;
      return Use{ends ? finite : Use::Kind::EndlessStream, {use_of(structure.arguments[0])}};
    }
    if (structure.functor == "ch" && structure.arguments.size() == 2 && state.constants.empty() &&
        !structure.arguments[0].is_consumed() && structure.arguments[1].is_consumed()) {
      return Use{Use::Kind::Channel,
                 {use_of(structure.arguments[0]), use_of(structure.arguments[1].dual())}};
    }
    return std::nullopt;
  }

  void add_alias(TypeId id, const Use& target) {
    const frontend::TypeDefinition& definition = typed_.program().types[id];
    if (definition.module != frontend::kRootModule || definition.parameters.empty()) {
      Entity alias;
      alias.parameters = parameters_of(id);
      alias.definition = id;
      alias.parts = {target};
      interface_.entities.add(std::move(alias));
    }
  }

  Use add_definition(TypeId id) {
    const Type type = typed_.type(id);
    const State& state = automaton_[type];
    if (state.origin != Origin::Definition || state.definition != id) {
      return dual_if(type.is_consumed(), parameter_use(type.state));
    }
    Entity entity;
    entity.definition = id;
    if (state.constants.size() == state.alternative_count()) {
      entity.kind = Entity::Kind::Enumeration;
      entity.constants = state.constants;
    } else {
      const bool is_structure = state.alternative_count() == 1 && state.structures.size() == 1;
      entity.kind = is_structure ? Entity::Kind::Structure : Entity::Kind::Union;
      entity.parameters = parameters_of(id);
    }
    unfilled_.push_back(interface_.entities.add(std::move(entity)));
    return dual_if(type.is_consumed(), own_use(unfilled_.back()));
  }

  Use own_use(EntityId id) {
    Use use{.kind = Use::Kind::Entity, .entity = id};
    for (const StateId parameter : interface_.entities[id].parameters) {
      use.arguments.push_back(parameter_use(parameter));
    }
    return use;
  }

  void fill(EntityId id, std::vector<EntityId>& unions) {
    const State& state = automaton_[typed_.type(interface_.entities[id].definition)];
    std::vector<Use> fields;
    for (const Structure& structure : state.structures) {
      fields = fields_of(structure);
    }
    Entity& entity = interface_.entities[id];
    if (entity.kind == Entity::Kind::Union) {
      unions.push_back(id);
    } else if (entity.kind == Entity::Kind::Structure) {
      entity.functor = state.structures[0].functor;
      entity.parts = fields;
      if (entity.parameters.empty()) {
        structures_.try_emplace({entity.functor, std::move(fields)}, id);
      }
    }
  }

  void fill_unions(const std::vector<EntityId>& unions) {
    for (const EntityId id : unions) {
      const TypeId definition = interface_.entities[id].definition;
      std::vector<Use> parts = alternatives_of(automaton_[typed_.type(definition)], definition);
      interface_.entities[id].parts = std::move(parts);
    }
  }

  // Alternatives.

  // The front of a difference list is not complete before its end is assigned.
  std::vector<Use> fields_of(const Structure& structure) {
    std::vector<Use> fields = uses_of(structure.arguments);
    if (structure.functor == "\\" && fields.size() == 2 && fields[1].kind == Use::Kind::Writer) {
      fields[0] = input_of(std::move(fields[0]));
    }
    return fields;
  }

  std::vector<Use> alternatives_of(const State& state, TypeId owner) {
    std::vector<Use> alternatives;
    for (const Constant& constant : state.constants) {
      alternatives.push_back(constant_use(constant, owner));
    }
    for (const Structure& structure : state.structures) {
      alternatives.push_back(structure_use(structure, owner));
    }
    std::ranges::move(leaves_of(state), std::back_inserter(alternatives));
    return alternatives;
  }

  Entity& add_alternative(Entity::Kind kind, TypeId owner, EntityId& id) {
    id = interface_.entities.add({});
    Entity& entity = interface_.entities[id];
    entity.kind = kind;
    entity.definition = owner;
    entity.is_alternative = true;
    return entity;
  }

  Use constant_use(const Constant& constant, TypeId owner) {
    const auto [entry, is_new] = constants_.try_emplace(constant);
    if (is_new) {
      add_alternative(Entity::Kind::Constant, owner, entry->second).constants = {constant};
    }
    return own_use(entry->second);
  }

  Use structure_use(const Structure& structure, TypeId owner) {
    const std::vector<Use> fields = fields_of(structure);
    const auto [entry, is_new] = structures_.try_emplace({structure.functor, fields});
    if (is_new) {
      Entity& entity = add_alternative(Entity::Kind::Structure, owner, entry->second);
      entity.functor = structure.functor;
      entity.parts = fields;
      for (const Use& field : fields) {
        collect_parameters(field, entity.parameters);
      }
    }
    return own_use(entry->second);
  }

  const typecheck::TypedProgram& typed_;
  const typecheck::Automaton& automaton_;
  typecheck::Subtyping subtyping_;
  Interface interface_;

  std::map<std::string, StateId> abstract_types_;
  std::map<StateId, Use> uses_;
  std::map<TypeId, Use> forms_;
  std::set<TypeId> open_forms_;
  std::deque<EntityId> unfilled_;
  std::map<Constant, EntityId> constants_;
  std::map<std::pair<std::string, std::vector<Use>>, EntityId> structures_;
  std::set<std::pair<frontend::ProcedureId, std::vector<Use>>> signatures_;
};

}  // namespace

bool Use::operator<(const Use& other) const {
  if (std::tie(kind, entity, parameter) != std::tie(other.kind, other.entity, other.parameter)) {
    return std::tie(kind, entity, parameter) < std::tie(other.kind, other.entity, other.parameter);
  }
  const auto [left, right] = std::ranges::mismatch(arguments, other.arguments);
  return right != other.arguments.end() && (left == arguments.end() || *left < *right);
}

// `glp::Input` keeps a value that stands for a reader from taking part in deduction.
Use input_of(Use use) {
  if (use.is_handle() && use.kind != Use::Kind::Channel) {
    return use;
  }
  std::vector<StateId> parameters;
  collect_parameters(use, parameters);
  return {parameters.empty() ? Use::Kind::Reader : Use::Kind::Input, {std::move(use)}};
}

Interface map_types(const typecheck::TypedProgram& typed) {
  return Mapper(typed).run();
}

}  // namespace glp2cpp::codegen::header
