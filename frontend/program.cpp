#include "frontend/program.hpp"

namespace glp2cpp::frontend {

std::optional<TypeId> Program::root_type(std::string_view name, std::size_t parameters) const {
  for (const TypeId id : types.ids()) {
    const TypeDefinition& type = types[id];
    if (type.module == kRootModule && type.name == name && type.parameters.size() == parameters) {
      return id;
    }
  }
  return std::nullopt;
}

std::optional<ProcedureId> Program::root_procedure(std::string_view name, std::size_t arity) const {
  for (const ProcedureId id : procedures.ids()) {
    const Procedure& procedure = procedures[id];
    if (procedure.is_from_root() && procedure.name == name && procedure.arity() == arity) {
      return id;
    }
  }
  return std::nullopt;
}

}  // namespace glp2cpp::frontend
