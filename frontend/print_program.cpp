// Prints the linked program as one self-contained file.
//
// Clauses are shown as written, since that is the form that obeys SRSW, so the procedures of
// defined guards are printed too. The root is built in and is not printed.

#include <fmt/core.h>

#include <map>
#include <set>
#include <utility>

#include "frontend/print.hpp"

namespace glp2cpp::frontend {
namespace {

using NameAndArity = std::pair<std::string, std::size_t>;

class ProgramPrinter {
 public:
  explicit ProgramPrinter(const Program& program) : program_(program) {}

  std::string print() {
    collect();
    name_procedures();
    name_types();
    std::string text;
    for (const auto& [id, name] : types_) {
      text += program_.types[id].module == kRootModule ? "" : definition_text(id);
    }
    for (const auto& [id, name] : procedures_) {
      text += program_.procedures[id].is_from_root() ? "" : procedure_text(id);
    }
    for (const auto& [key, declaration] : declared_) {
      Declaration renamed = *declaration;
      rename(renamed.arguments);
      text += fmt::format("\nimported {}\n", print_declaration(key.first, renamed));
    }
    return text.starts_with('\n') ? text.substr(1) : text;
  }

 private:
  void collect() {
    std::vector<ProcedureId> pending = program_.entry_points;
    while (!pending.empty()) {
      const Procedure& procedure = program_.procedures[pending.back()];
      const bool is_new = procedures_.emplace(pending.back(), procedure.name).second;
      pending.pop_back();
      if (!is_new || procedure.is_from_root()) {
        continue;
      }
      collect_types(procedure.declaration.arguments);
      for (const Clause& clause : procedure.clauses) {
        collect_calls(clause.as_written().guards, pending);
        collect_calls(clause.as_written().body, pending);
        for (const Call& call : clause.body) {
          collect_declared(call.findable);
          collect_declared(call.posted ? std::vector{*call.posted} : std::vector<Declared>());
        }
      }
    }
    while (!pending_types_.empty()) {
      const TypeDefinition& type = program_.types[pending_types_.back()];
      pending_types_.pop_back();
      collect_types(type.alternatives);
    }
  }

  void collect_calls(const std::vector<Call>& calls, std::vector<ProcedureId>& pending) {
    for (const Call& call : calls) {
      if (call.guard) {
        procedure_names_.emplace(guard_info(*call.guard).name, call.arguments.size());
      } else {
        pending.push_back(*call.procedure);
      }
    }
  }

  // `run` and `find_type` name these in terms, which are not renamed.
  void collect_declared(const std::vector<Declared>& all) {
    for (const Declared& declared : all) {
      const Procedure& procedure = program_.procedures[declared.procedure];
      const Declaration& declaration =
          declared.import ? program_.imports[*declared.import].declaration : procedure.declaration;
      if (!procedure.is_public()) {
        declared_.try_emplace({procedure.name, procedure.arity()}, &declaration);
        collect_types(declaration.arguments);
      }
    }
  }

  void collect_types(const std::vector<TypeExpr>& types) {
    for (const TypeExpr& type : types) {
      if (type.kind == TypeKind::Primitive || type.kind == TypeKind::Parameter) {
        type_names_.emplace(type.text, 0);
      } else if (type.kind == TypeKind::Named) {
        const TypeDefinition& definition = program_.types[type.definition];
        if (types_.emplace(type.definition, definition.name).second &&
            definition.module != kRootModule) {
          pending_types_.push_back(type.definition);
        }
      }
      collect_types(type.arguments);
    }
  }

  // Takes `name` if it is free, and otherwise the first of `name_2`, `name_3`... that is.
  static std::string claim(std::set<NameAndArity>& taken, const std::string& name,
                           std::size_t arity, std::size_t& next_number) {
    std::string unique = name;
    while (!taken.emplace(unique, arity).second) {
      unique = fmt::format("{}_{}", name, ++next_number);
    }
    return unique;
  }

  // The root's procedures and the entry points keep their names; others get their module's path.
  void name_procedures() {
    std::map<std::string, std::size_t> numbers;
    for (const bool keeps_name : {true, false}) {
      for (auto& [id, name] : procedures_) {
        const Procedure& procedure = program_.procedures[id];
        if (keeps_name != (procedure.is_from_root() || procedure.is_entry_point)) {
          continue;
        }
        const std::string& path = program_.modules[procedure.module].path;
        const std::string wanted =
            keeps_name || path.empty() ? name : fmt::format("{}:{}", path, name);
        name = claim(procedure_names_, wanted, procedure.arity(),
                     numbers.try_emplace(wanted, 1).first->second);
      }
    }
  }

  void name_types() {
    std::map<std::string, std::size_t> numbers;
    for (auto& [id, name] : types_) {
      const TypeDefinition& type = program_.types[id];
      if (type.module == kRootModule) {
        type_names_.emplace(name, type.parameters.size());
      } else {
        name = claim(type_names_, name, type.parameters.size(),
                     numbers.try_emplace(name, 1).first->second);
      }
    }
  }

  void rename(std::vector<TypeExpr>& types) const {
    for (TypeExpr& type : types) {
      if (type.kind == TypeKind::Named) {
        type.text = types_.at(type.definition);
      }
      rename(type.arguments);
    }
  }

  std::string definition_text(TypeId id) const {
    TypeDefinition type = program_.types[id];
    rename(type.alternatives);
    std::string text = types_.at(id) + print_parameters(type.parameters);
    for (const TypeExpr& alternative : type.alternatives) {
      text += &alternative == type.alternatives.data() ? " ::= " : " ; ";
      text += print_type(alternative);
    }
    return text + ".\n";
  }

  std::string procedure_text(ProcedureId id) const {
    const Procedure& procedure = program_.procedures[id];
    const std::string& name = procedures_.at(id);
    Declaration declaration = procedure.declaration;
    rename(declaration.arguments);
    std::string text = fmt::format("\n{}{}\n", procedure.is_entry_point ? "exported " : "",
                                   print_declaration(name, declaration));
    for (const Clause& clause : procedure.clauses) {
      text += clause_text(name, clause.as_written());
    }
    return text;
  }

  std::string clause_text(const std::string& name, const Clause& clause) const {
    std::string text = print_call(name, clause.head, clause.variables);
    if (!clause.guards.empty()) {
      text += fmt::format(" :- {} | {}", calls_text(clause.guards, clause),
                          clause.body.empty() ? "true" : calls_text(clause.body, clause));
    } else if (!clause.body.empty()) {
      text += " :- " + calls_text(clause.body, clause);
    }
    return text + ".\n";
  }

  std::string calls_text(const std::vector<Call>& calls, const Clause& clause) const {
    std::string text;
    for (const Call& call : calls) {
      const std::string_view name =
          call.guard ? guard_info(*call.guard).name : procedures_.at(*call.procedure);
      text += text.empty() ? "" : ", ";
      text += print_call(name, call.arguments, clause.variables);
    }
    return text;
  }

  const Program& program_;

  // What the printed text refers to, and under which name.
  std::map<ProcedureId, std::string> procedures_;
  std::map<TypeId, std::string> types_;
  std::vector<TypeId> pending_types_;
  std::map<NameAndArity, const Declaration*> declared_;

  // The names that are taken.
  std::set<NameAndArity> procedure_names_;
  std::set<NameAndArity> type_names_;
};

}  // namespace

std::string print_program(const Program& program) {
  return ProgramPrinter(program).print();
}

}  // namespace glp2cpp::frontend
