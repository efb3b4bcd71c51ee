#include "typecheck/definitions.hpp"

#include <algorithm>
#include <vector>

#include "frontend/print.hpp"
#include "typecheck/graph.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::index_of;
using frontend::TypeExpr;
using frontend::TypeId;
using frontend::TypeKind;

constexpr frontend::Diagnostic<std::string_view, std::string_view> kGrowingTemplate{
    frontend::Severity::Error, "growing-template",
    "`{0}` refers to itself with the larger argument `{1}`, so it would expand for ever"};

void collect_references(const TypeExpr& type, std::vector<const TypeExpr*>& references) {
  if (type.kind == TypeKind::Named) {
    references.push_back(&type);
  }
  for (const TypeExpr& argument : type.arguments) {
    collect_references(argument, references);
  }
}

std::vector<const TypeExpr*> references_in(const frontend::TypeDefinition& definition) {
  std::vector<const TypeExpr*> references;
  for (const TypeExpr& alternative : definition.alternatives) {
    collect_references(alternative, references);
  }
  return references;
}

bool wraps_parameter(const TypeExpr& type) {
  return std::any_of(type.arguments.begin(), type.arguments.end(), [](const TypeExpr& argument) {
    return argument.kind == TypeKind::Parameter || wraps_parameter(argument);
  });
}

// A reference that passes on no parameter starts afresh, so nothing can grow through it.
Components components_of_types(const frontend::Program& program) {
  Graph graph(program.types.size());
  for (const TypeId id : program.types.ids()) {
    for (const TypeExpr* reference : references_in(program.types[id])) {
      if (wraps_parameter(*reference)) {
        graph[index_of(id)].push_back(index_of(reference->definition));
      }
    }
  }
  return find_components(graph);
}

void refuse_growth(const frontend::Program& program, Definitions& facts,
                   frontend::Diagnostics& diagnostics) {
  const Components components = components_of_types(program);
  for (const TypeId id : program.types.ids()) {
    const frontend::TypeDefinition& definition = program.types[id];
    for (const TypeExpr* reference : references_in(definition)) {
      const bool is_recursive = components.component[index_of(reference->definition)] ==
                                components.component[index_of(id)];
      const auto& arguments = reference->arguments;
      const auto larger = std::find_if(arguments.begin(), arguments.end(), wraps_parameter);
      if (!facts[id].is_faulty && is_recursive && larger != arguments.end()) {
        diagnostics.emit(kGrowingTemplate, larger->range, definition.name, print_type(*larger))
            .hint("in a self-reference, each argument is a bare parameter or has no parameter");
        facts[id].is_faulty = true;
      }
    }
  }
}

// Follows each alias to its end. Chains may be long, so the aliases under way are on a stack.
class AliasFollower {
 public:
  AliasFollower(const frontend::Program& program, Definitions& facts,
                frontend::Diagnostics& diagnostics)
      : program_(program), facts_(facts), diagnostics_(diagnostics), progress_(facts.size()) {}

  void follow(TypeId first) {
    if (progress_[index_of(first)] == Progress::Untouched) {
      begin(first);
    }
    while (!path_.empty()) {
      advance();
    }
  }

 private:
  enum class Progress : std::uint8_t { Untouched, UnderWay, Done };

  struct Frame {
    TypeId alias;
    const TypeExpr* reached;
  };

  void begin(TypeId id) {
    const std::vector<TypeExpr>& alternatives = program_.types[id].alternatives;
    if (facts_[id].is_faulty || alternatives.size() != 1 || !alternatives[0].is_reference()) {
      progress_[index_of(id)] = Progress::Done;
      return;
    }
    progress_[index_of(id)] = Progress::UnderWay;
    path_.push_back({id, alternatives.data()});
  }

  void advance() {
    const TypeExpr& reached = *path_.back().reached;
    DefinitionFacts& own = facts_[path_.back().alias];
    if (reached.kind != TypeKind::Named) {
      own.is_dual ^= reached.is_dual;
      if (reached.kind == TypeKind::Parameter) {
        own.parameter = reached.parameter;
      }
      finish();
      return;
    }
    switch (progress_[index_of(reached.definition)]) {
      case Progress::Untouched:
        begin(reached.definition);
        return;
      case Progress::UnderWay:
        diagnostics_.emit(kCircularType, reached.range, program_.types[path_.back().alias].name);
        own.is_faulty = true;
        finish();
        return;
      case Progress::Done:
        pass_through(reached, own);
        return;
    }
  }

  void pass_through(const TypeExpr& reached, DefinitionFacts& own) {
    const DefinitionFacts& target = facts_[reached.definition];
    own.is_dual ^= reached.is_dual != target.is_dual;
    own.is_faulty = target.is_faulty;
    if (target.parameter) {
      path_.back().reached = &reached.arguments[*target.parameter];
    } else {
      finish();
    }
  }

  void finish() {
    progress_[index_of(path_.back().alias)] = Progress::Done;
    path_.pop_back();
  }

  const frontend::Program& program_;
  Definitions& facts_;
  frontend::Diagnostics& diagnostics_;
  std::vector<Progress> progress_;
  std::vector<Frame> path_;
};

}  // namespace

Definitions survey_definitions(const frontend::Program& program,
                               frontend::Diagnostics& diagnostics) {
  Definitions facts;
  for (const frontend::TypeDefinition& definition : program.types) {
    facts.add({definition.is_faulty, false, std::nullopt});
  }
  refuse_growth(program, facts, diagnostics);
  AliasFollower follower(program, facts, diagnostics);
  for (const TypeId id : program.types.ids()) {
    follower.follow(id);
  }
  return facts;
}

}  // namespace glp2cpp::typecheck
