// Breaks the cycles by which a type would contain itself. Each passes through a structure's field.
//
// A tree of plain data is of use only when it is whole, so its fields are boxes. A recursive
// protocol unfolds step by step and may never end, so its fields are readers.
#include <algorithm>

#include "codegen/header/interface.hpp"
#include "typecheck/graph.hpp"

namespace glp2cpp::codegen::header {
namespace {

using frontend::index_of;

// The entities that must be complete wherever the use is a member.
void collect_contained(const Use& use, std::vector<std::uint32_t>& found) {
  if (use.is_handle() || use.kind == Use::Kind::Box || use.kind == Use::Kind::Children) {
    return;
  }
  if (use.kind == Use::Kind::Entity) {
    found.push_back(static_cast<std::uint32_t>(use.entity));
  }
  for (const Use& argument : use.arguments) {
    collect_contained(argument, found);
  }
}

bool holds_handle(const Use& use) {
  return use.is_handle() || use.kind == Use::Kind::Opaque ||
         std::ranges::any_of(use.arguments, holds_handle);
}

typecheck::Graph containment(const Interface& interface) {
  typecheck::Graph graph;
  for (const Entity& entity : interface.entities) {
    graph.emplace_back();
    for (const Use& part : entity.parts) {
      collect_contained(part, graph.back());
    }
  }
  return graph;
}

class Cycles {
 public:
  explicit Cycles(Interface& interface)
      : interface_(interface),
        graph_(containment(interface)),
        components_(typecheck::find_components(graph_)) {}

  void run() {
    for (const EntityId id : interface_.entities.ids()) {
      members_[component(index_of(id))].push_back(id);
    }
    for (const std::uint32_t node : components_.order) {
      if (const auto members = members_.extract(component(node))) {
        break_component(members.mapped());
      }
    }
  }

 private:
  [[nodiscard]] std::uint32_t component(std::size_t node) const {
    return components_.component[node];
  }

  [[nodiscard]] bool leads_back(const Use& field, EntityId owner) const {
    std::vector<std::uint32_t> contained;
    collect_contained(field, contained);
    const auto is_kin = [&](std::size_t node) {
      return component(node) == component(index_of(owner));
    };
    return std::ranges::any_of(contained, is_kin);
  }

  // The components that it contains have been judged already.
  [[nodiscard]] bool looks_plain(EntityId id) const {
    const auto is_plain = [this](std::uint32_t node) {
      return interface_.entities[static_cast<EntityId>(node)].is_plain;
    };
    return std::ranges::none_of(interface_.entities[id].parts, holds_handle) &&
           std::ranges::all_of(graph_[index_of(id)], is_plain);
  }

  void break_component(const std::vector<EntityId>& members) {
    const auto is_union = [this](EntityId id) {
      return interface_.entities[id].kind == Entity::Kind::Union;
    };
    const bool can_end = std::ranges::any_of(members, is_union);
    const bool is_data =
        std::ranges::all_of(members, [this](EntityId id) { return looks_plain(id); });
    bool is_plain = is_data;
    for (const EntityId id : members) {
      Entity& entity = interface_.entities[id];
      if (entity.kind == Entity::Kind::Structure) {
        break_fields(id, is_data && can_end);
        is_plain = is_plain && std::ranges::none_of(entity.parts, holds_handle);
      }
    }
    for (const EntityId id : members) {
      interface_.entities[id].is_plain = is_plain;
    }
  }

  void break_fields(EntityId id, bool is_tree) {
    Entity& entity = interface_.entities[id];
    for (Use& field : entity.parts) {
      if (!leads_back(field, id)) {
        continue;
      }
      const bool is_tail = entity.is_list_cell() && &field == &entity.parts.back();
      if (field.kind == Use::Kind::List) {
        field.kind = Use::Kind::Children;
      } else {
        field = Use{is_tree && !is_tail ? Use::Kind::Box : Use::Kind::Reader, {field}};
      }
    }
  }

  Interface& interface_;
  typecheck::Graph graph_;
  typecheck::Components components_;
  std::map<std::uint32_t, std::vector<EntityId>> members_;
};

}  // namespace

Interface lay_out(Interface interface) {
  Cycles(interface).run();
  for (const std::uint32_t node : typecheck::find_components(containment(interface)).order) {
    const auto id = static_cast<EntityId>(node);
    if (interface.entities[id].kind != Entity::Kind::Alias) {
      interface.order.push_back(id);
    }
  }
  return interface;
}

}  // namespace glp2cpp::codegen::header
