// The constant data that describes a program to the runtime.
#include "codegen/emit/emit.hpp"
#include "codegen/emit/exports.hpp"
#include "codegen/emit/notation.hpp"

namespace glp2cpp::codegen {
namespace {

// Formatting indents the rows of a table, but neither joins nor breaks them.
constexpr std::size_t kLongestRow = 96;

std::string resume_text(const Plan& plan, const Symbols& symbols, ProcedureId id) {
  const Role role = plan.procedures[id].role;
  if (role == Role::Assignment) {
    return "resume_assignment";
  }
  return role == Role::Function ? symbols.function(id) : "nullptr";
}

void emit_procedure(Code& code, const Plan& plan, const Symbols& symbols, ProcedureId id) {
  const frontend::Procedure& procedure = plan.program().procedures[id];
  const ProcedurePlan& planned = plan.procedures[id];
  const std::string start =
      fmt::format("{}, {},", string_literal(procedure.name), procedure.arity());
  if (planned.role == Role::Unused) {
    code.line("{{{}}},", start.substr(0, start.size() - 1));
    return;
  }
  std::string clauses;
  for (const frontend::Clause& clause : procedure.clauses) {
    clauses += clause_notation(plan, symbols, clause);
  }
  const std::string place = plan.program().sources.cite(procedure.declaration.name_range);
  const std::string rest =
      fmt::format("{}, {}, {}, {}", resume_text(plan, symbols, id), enumerator(planned.habit),
                  enumerator(planned.kernel), string_literal(place));
  const std::string row = fmt::format("{{{} {}, {}}},", start, string_literal(clauses), rest);
  if (row.size() <= kLongestRow) {
    code.line("{}", row);
    return;
  }
  code.line("{{{}", start);
  emit_text(code, clauses, ",");
  code.line("{}}},", rest);
}

// An array cannot be empty, so each of these two has one item to spare.

std::size_t emit_atoms(Code& code, const Symbols& symbols) {
  std::size_t count = 0;
  code.line("constexpr Text kAtoms[] = {{");
  for (const auto& [text, atom] : symbols.atoms()) {
    if (atom.index >= glp::detail::kFixedAtomCount) {
      code.line("{{{}, {}}},", string_literal(text), text.size());
      ++count;
    }
  }
  code.line("{{}},");
  code.line("}};");
  return count;
}

void emit_literals(Code& code, const Symbols& symbols) {
  code.line("constexpr const char* kLiterals[] = {{");
  for (const std::string& literal : symbols.literals()) {
    const bool is_long = string_literals(literal).size() > 1;

    // The parentheses tell a compiler that no comma is missing.
    if (is_long) {
      code.line("(");
    }
    emit_text(code, literal, is_long ? ")," : ",");
  }
  code.line("nullptr,");
  code.line("}};");
}

}  // namespace

void emit_text(Code& code, std::string_view bytes, std::string_view ending) {
  const std::vector<std::string> pieces = string_literals(bytes);
  for (const std::string& piece : pieces) {
    code.line("{}{}", piece, &piece == &pieces.back() ? ending : "");
  }
}

void emit_enumerations(Code& code, const Plan& plan, const Symbols& symbols) {
  code.line("enum ProcedureNumber : std::uint32_t {{");
  for (const ProcedureId id : plan.procedures.ids()) {
    const frontend::Procedure& procedure = plan.program().procedures[id];
    if (procedure.is_reachable && !procedure.is_builtin) {
      code.line("{} = {},", symbols.number(id), index_of(id));
    }
  }
  code.line("}};");
  code.blank();
  code.line("enum AtomNumber : std::uint32_t {{");
  for (const auto& [text, atom] : symbols.atoms()) {
    if (!atom.name.empty()) {
      code.line("{} = {},", atom.name, atom.index);
    }
  }
  code.line("}};");
}

void emit_tables(Code& code, const Plan& plan, const Symbols& symbols) {
  code.comment("The clauses again, for the goals that need the paper's whole matching table.");
  code.line("constexpr Procedure kProcedures[] = {{");
  for (const ProcedureId id : plan.procedures.ids()) {
    emit_procedure(code, plan, symbols, id);
  }
  code.line("}};");
  code.blank();
  const std::size_t atom_count = emit_atoms(code, symbols);
  code.blank();
  emit_literals(code, symbols);
  code.blank();
  code.line("constexpr Program kProgram{{");
  code.line(".schedule = Schedule::{},", plan.schedule == Schedule::Fast ? "Fast" : "Fifo");
  code.line(".procedures = kProcedures,");
  code.line(".procedure_count = {},", plan.procedures.size());
  code.line(".atoms = kAtoms,");
  code.line(".atom_count = {},", atom_count);
  code.line(".literals = kLiterals,");
  code.line(".literal_count = {},", symbols.literals().size());
  code.line(".marks_all_sharing = {},", plan.marks_all_sharing);
  emit_exports_field(code, plan);
  code.line("}};");
}

}  // namespace glp2cpp::codegen
