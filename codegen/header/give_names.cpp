// Chooses the identifiers of a header. A name that two things want is qualified for both, so that
// which of them comes first in the source does not matter.
#include <algorithm>
#include <set>

#include "codegen/emit/code.hpp"
#include "codegen/header/identifiers.hpp"
#include "codegen/header/interface.hpp"

namespace glp2cpp::codegen::header {
namespace {

using typecheck::ConstantKind;

class Scope {
 public:
  Scope(std::initializer_list<std::string> reserved = {}) : taken_(reserved) {}

  [[nodiscard]] bool is_free(const std::string& name) const { return !taken_.contains(name); }

  // The name, with `_2`, `_3` and so on after it if it is taken.
  std::string take(const std::string& name) {
    std::string result = name;
    std::size_t& number = last_numbers_[name];
    while (!taken_.insert(result).second) {
      result = fmt::format("{}{}{}", name, name.ends_with('_') ? "" : "_", ++number + 1);
    }
    return result;
  }

 private:
  std::set<std::string> taken_;
  std::map<std::string, std::size_t> last_numbers_;
};

std::string constant_word(const typecheck::Constant& constant) {
  if (constant.kind == ConstantKind::Nil) {
    return "Nil";
  }
  if (constant.kind == ConstantKind::String) {
    return type_identifier(constant.text);
  }
  std::string text = typecheck::print_constant(constant);
  if (const std::size_t point = text.find('.'); point != std::string::npos) {
    text.replace(point, 1, "_point_");
  }
  return type_identifier(text.starts_with('-') ? "minus" + text : text);
}

std::string alternative_word(const Entity& entity) {
  if (entity.kind == Entity::Kind::Constant) {
    return constant_word(entity.constants[0]);
  }
  if (entity.is_list_cell()) {
    return "Cons";
  }
  return entity.functor == "," ? "Pair" : type_identifier(entity.functor);
}

// `stop(Integer)` beside `stop` is `Stop1`.
std::string with_arity(const std::string& word, const Entity& entity) {
  return entity.kind == Entity::Kind::Constant
             ? word
             : type_identifier(fmt::format("{}_{}", word, entity.parts.size()));
}

std::string compound(const std::string& first, const std::string& second) {
  return type_identifier(fmt::format("{}_{}", first, second));
}

class Namer {
 public:
  Namer(Interface& interface, const typecheck::TypedProgram& typed)
      : interface_(interface), typed_(typed), program_(typed.program()) {}

  void run() {
    name_definitions();
    name_alternatives();
    for (Entity& entity : interface_.entities) {
      name_parameters(entity.parameters);
    }
    for (const EntryFunction& function : interface_.functions) {
      name_parameters(function.parameters);
    }
    for (Entity& entity : interface_.entities) {
      name_members(entity);
    }
    name_functions();
    name_protocols();
  }

 private:
  // Types of one name in several modules get their module's path in front, but for the main one's.
  void name_definitions() {
    std::map<std::string, std::vector<Entity*>> rivals;
    for (Entity& entity : interface_.entities) {
      if (!entity.is_alternative) {
        rivals[type_identifier(program_.types[entity.definition].name)].push_back(&entity);
      }
    }
    for (const auto& [word, entities] : rivals) {
      for (Entity* const entity : entities) {
        if (entities.size() == 1 || module_of(*entity).file == program_.sources.main) {
          entity->name = types_.take(word);
        }
      }
    }
    for (const auto& [word, entities] : rivals) {
      for (Entity* const entity : entities) {
        if (entity->name.empty()) {
          const std::string& path = module_of(*entity).path;
          const std::string last = path.substr(path.rfind('#') + 1);
          entity->name = types_.take(compound(path.empty() ? "root" : last, word));
        }
      }
    }
  }

  [[nodiscard]] const frontend::Module& module_of(const Entity& entity) const {
    return program_.modules[program_.types[entity.definition].module];
  }

  // Each round gives out the names that only one alternative asks for.
  void name_alternatives() {
    const auto owner = [this](const Entity& entity) {
      return type_identifier(program_.types[entity.definition].name);
    };
    const auto qualified = [&](const Entity& one) {
      return compound(owner(one), alternative_word(one));
    };
    name_uncontested(alternative_word);
    name_uncontested([](const Entity& one) { return with_arity(alternative_word(one), one); });
    name_uncontested(qualified);
    for (Entity& entity : interface_.entities) {
      if (entity.name.empty()) {
        entity.name = types_.take(with_arity(qualified(entity), entity));
      }
    }
    std::map<std::string, std::vector<Entity*>> rivals;
    for (Entity& entity : interface_.entities) {
      if (entity.kind == Entity::Kind::Structure && !entity.is_alternative) {
        rivals[alternative_word(entity)].push_back(&entity);
      }
    }
    for (const auto& [word, entities] : rivals) {
      if (entities.size() == 1 && types_.is_free(word) && !contested_.contains(word)) {
        entities[0]->other_name = types_.take(word);
      }
    }
  }

  template <typename Wish>
  void name_uncontested(const Wish& wish) {
    std::map<std::string, std::vector<Entity*>> rivals;
    for (Entity& entity : interface_.entities) {
      if (entity.name.empty()) {
        rivals[wish(entity)].push_back(&entity);
      }
    }
    for (const auto& [word, entities] : rivals) {
      if (entities.size() == 1 && types_.is_free(word)) {
        entities[0]->name = types_.take(word);
      } else {
        contested_.insert(word);
      }
    }
  }

  void name_parameters(const std::vector<typecheck::StateId>& parameters) {
    for (const typecheck::StateId parameter : parameters) {
      std::string& name = interface_.parameter_names[parameter];
      if (name.empty()) {
        // A parameter must not hide what its template's text mentions.
        const std::string word = type_identifier(typed_.automaton()[parameter].name);
        const bool hides = word == "Variant" || word == "Symbol" || word.ends_with("Codec");
        name = types_.take(hides ? word + "_" : word);
      }
    }
  }

  void name_members(Entity& entity) {
    Scope members;
    if (entity.kind == Entity::Kind::Enumeration) {
      for (const typecheck::Constant& constant : entity.constants) {
        entity.member_names.push_back(members.take(constant_word(constant)));
      }
    }
    if (entity.kind != Entity::Kind::Union) {
      return;
    }
    members = {entity.name, "OneOf", "Variant"};
    for (const typecheck::StateId parameter : entity.parameters) {
      members.take(interface_.parameter_names[parameter]);
    }
    std::map<std::string, int> wishes;
    for (const Use& part : entity.parts) {
      wishes[member_word(part)] += 1;
    }
    for (const Use& part : entity.parts) {
      std::string word = member_word(part);
      if (!word.empty() && (wishes[word] > 1 || word == entity.name)) {
        word = with_arity(word, interface_.entities[part.entity]);
      }
      entity.member_names.push_back(word.empty() ? word : members.take(word));
    }
  }

  [[nodiscard]] std::string member_word(const Use& part) const {
    return part.kind == Use::Kind::Entity ? alternative_word(interface_.entities[part.entity]) : "";
  }

  // Procedures that differ only in arity are overloads. A name that needs no change has first pick.
  void name_functions() {
    Scope scope;
    std::map<std::string, std::string> names;
    for (const bool is_unchanged : {true, false}) {
      for (EntryFunction& function : interface_.functions) {
        const std::string& name = program_.procedures[function.procedure].name;
        const std::string identifier = function_identifier(name);
        if ((identifier == name) == is_unchanged) {
          std::string& chosen = names[name];
          chosen = chosen.empty() ? scope.take(identifier) : chosen;
          function.name = chosen;
        }
      }
    }
  }

  void name_protocols() {
    Scope scope;
    std::map<std::string, int> overloads;
    for (const EntryFunction& function : interface_.functions) {
      overloads[function.name] += 1;
    }
    for (EntryFunction& function : interface_.functions) {
      std::string stem = function.name.ends_with('_') ? function.name : function.name + "_";
      if (overloads[function.name] > 1) {
        stem += fmt::format("{}_", function.arguments.size());
      }
      for (std::size_t at = 0; at < function.arguments.size() && function.parameters.empty();
           ++at) {
        function.protocols.push_back(
            scope.take(function_identifier(stem + std::to_string(at + 1))));
      }
    }
  }

  Interface& interface_;
  const typecheck::TypedProgram& typed_;
  const frontend::Program& program_;
  Scope types_{"OneOf"};
  std::set<std::string> contested_;
};

}  // namespace

Interface give_names(Interface interface, const typecheck::TypedProgram& typed) {
  Namer(interface, typed).run();
  return interface;
}

}  // namespace glp2cpp::codegen::header
