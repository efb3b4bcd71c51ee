#include "codegen/emit/exports.hpp"

#include "codegen/emit/emit.hpp"
#include "typecheck/activation.hpp"

namespace glp2cpp::codegen {
namespace {

std::string module_table(const Plan& plan) {
  return fmt::format("glp module 1\nruntime {}\nschedule {}\n{}", GLP2CPP_RUNTIME_VERSION,
                     plan.schedule == Schedule::Fast ? "fast" : "fifo",
                     typecheck::export_table(plan.typed));
}

}  // namespace

void emit_exports_field(Code& code, const Plan& plan) {
  const std::optional<ProcedureId> self_module = plan.program().root_procedure("self_module", 1);
  if (plan.is_module || plan.program().procedures[*self_module].is_reachable) {
    code.line(".exports =");
    emit_text(code, typecheck::export_table(plan.typed), ",");
  }
}

void emit_module_symbols(Code& code, const Plan& plan, const std::string& space) {
  constexpr std::string_view kExported = R"(extern "C" [[gnu::visibility("default")]])";
  code.comment("The loader reads this from the file before it runs any of the file's code.");
  code.line(R"({} [[gnu::section(".glp_module")]] const char glp_module_table[] =)", kExported);
  emit_text(code, module_table(plan), ";");
  code.blank();
  code.line("{} constinit const glp::detail::Program glp_module_program = {}::kProgram;", kExported,
            space);
}

}  // namespace glp2cpp::codegen
