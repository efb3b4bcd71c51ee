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

bool Program::calls_root(const Call& call, std::string_view name) const {
  return call.procedure && procedures[*call.procedure].is_from_root() &&
         procedures[*call.procedure].name == name;
}

// Unfolding may have brought an operand in from elsewhere.
std::optional<SourceRange> Program::find_sign(const Call& call, std::string_view sign) const {
  const SourceRange gap = call.arguments[0].range.finish().through(call.arguments[1].range.start());
  const bool is_as_written =
      call.range.begin <= gap.begin && gap.begin <= gap.end && gap.end <= call.range.end;
  if (gap.file == kGoalFile || !is_as_written) {
    return std::nullopt;
  }
  const std::size_t offset = sources.text(gap).find(sign);
  if (offset == std::string_view::npos) {
    return std::nullopt;
  }
  const auto begin = static_cast<std::uint32_t>(gap.begin + offset);
  return SourceRange{gap.file, begin, static_cast<std::uint32_t>(begin + sign.size())};
}

}  // namespace glp2cpp::frontend
