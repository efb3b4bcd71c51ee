// A procedure as C++ functions: one that runs a goal from a queue and, under `fast`, one that
// takes the inputs and returns the outputs.
#include "codegen/emit/emit.hpp"
#include "codegen/emit/tests.hpp"
#include "frontend/print.hpp"

namespace glp2cpp::codegen {
namespace {

// The indexes of the arguments that are not outputs, each put into `pattern`.
std::vector<std::string> for_inputs(const ProcedurePlan& planned, std::string_view pattern,
                                    std::vector<std::string> before) {
  for (std::size_t index = 0; index < planned.is_output.size(); ++index) {
    if (!planned.is_output[index]) {
      before.push_back(fmt::format(fmt::runtime(pattern), index, index + 1));
    }
  }
  return before;
}

std::string direct_signature(const ProcedurePlan& planned, const std::string& name,
                             const std::string& attribute = "") {
  const std::vector<std::string> parameters =
      for_inputs(planned, attribute + "Term in{1}", {attribute + "Core& e"});
  return fmt::format("{} {}", result_type(outputs_of(planned).size()), call_text(name, parameters));
}

class FunctionEmitter {
 public:
  FunctionEmitter(Code& code, Scope& scope)
      : code_(code),
        scope_(scope),
        planned_(scope.plan.procedures[scope.function.id]),
        name_(scope.symbols.function(scope.function.id)),
        record_(scope.symbols.record(scope.function.id)),
        tree_(1) {
    emit_tree(tree_, scope_);
    can_postpone_ =
        scope_.uses("postponed") || scope_.uses("irregular") || scope_.uses("out_of_turn");

    // Postponing mentions every parameter.
    attribute_ = can_postpone_ ? "" : "[[maybe_unused]] ";
  }

  void emit_fifo() {
    code_.line("void {0}({1}Core& e, {1}Term* goal) {{", name_, attribute_);
    for (const std::string& load : for_inputs(planned_, "Term in{1} = goal[{0}];", {})) {
      code_.line("{}{}", attribute_, load);
    }
    if (emit_matching()) {
      const std::string goal = call_text("e.goal", for_inputs(planned_, "in{1}", {record_}));
      code_.line("e.postpone({}, why);", goal);
    }
    code_.line("}}");
  }

  void emit_shortcuts() {
    code_.comment(fmt::format("How {} calls itself: base cases need no call.", name_));
    code_.line("GLP_INLINE {} {{", direct_signature(planned_, name_ + "_again"));
    for (const Shortcut& shortcut : scope_.function.shortcuts) {
      std::vector<std::string> results;
      results.reserve(shortcut.results.size());
      for (const Operand& result : shortcut.results) {
        results.push_back(scope_.given(result));
      }
      code_.line("if ({}) {{", shortcut_test(scope_, shortcut));
      emit_return(code_, results);
      code_.line("}}");
    }
    code_.line("return {};", call_text(name_, for_inputs(planned_, "in{1}", {"e"})));
    code_.line("}}");
    code_.blank();
  }

  void emit_direct() {
    const bool is_inlined =
        planned_.is_inlined && !calls(scope_.function.bodies, scope_.function.id);
    code_.line("{}{} {{", is_inlined ? "GLP_INLINE " : "",
               direct_signature(planned_, name_, attribute_));
    declare_destinations();
    if (emit_matching()) {
      emit_postponed_call();
    }
    code_.line("}}");
  }

  // A goal with anything but an unbound writer at an output is irregular.
  void emit_resume() {
    const std::vector<std::size_t>& outputs = scope_.outputs();
    const std::string call = call_text(name_, for_inputs(planned_, "goal[{0}]", {"e"}));
    std::vector<std::string> checks;
    checks.reserve(outputs.size());
    for (const std::size_t output : outputs) {
      checks.push_back(fmt::format("!is_open(goal[{}])", output));
    }
    code_.line("void {}(Core& e, Term*{}) {{", name_, planned_.is_output.empty() ? "" : " goal");
    if (outputs.empty()) {
      code_.line("{};", call);
    } else {
      code_.line("if ({}) {{", joined(checks, " || "));
      code_.line("return e.reduce_irregular(goal);");
      code_.line("}}");
      code_.line("const {} out = {};", result_type(outputs.size()), call);
    }
    for (std::size_t index = 0; index < outputs.size(); ++index) {
      code_.line("e.bind(goal[{}], {});", outputs[index], part_of("out", index));
    }
    code_.line("}}");
  }

 private:
  [[nodiscard]] std::string part_of(std::string_view results, std::size_t output) const {
    return scope_.outputs().size() == 1 ? std::string(results)
                                        : fmt::format("{}.at[{}]", results, output);
  }

  void declare_destinations() {
    if (!scope_.has_destinations()) {
      return;
    }
    code_.line("{} out{{}};", result_type(scope_.outputs().size()));
    for (std::size_t output = 0; output < scope_.outputs().size(); ++output) {
      code_.line("Term* {} = &{};", scope_.destination(output), part_of("out", output));
    }
  }

  void line_if_used(std::string_view name, std::string_view text) {
    if (scope_.uses(name)) {
      code_.line("{}", text);
    }
  }

  // True if the code falls through to the statements that postpone the goal.
  bool emit_matching() {
    scope_.declare_variables(code_);
    line_if_used("unwanted", "Term unwanted{};");
    line_if_used("batch", "int batch = kBatchSize;");
    line_if_used("glance", "Glance glance{};");
    line_if_used("one_waits", "[[maybe_unused]] bool one_waits{};");
    if (can_postpone_) {
      code_.line("Term why{{}};");
    }
    if (scope_.uses("start")) {
      code_.label("start");
      line_if_used("one_waits", "one_waits = false;");
    }
    code_.append(tree_);
    emit_reasons();
    return can_postpone_;
  }

  void emit_reasons() {
    if (scope_.uses("irregular")) {
      code_.label("irregular");
      code_.line("why = kIrregular;");
      if (scope_.uses("out_of_turn")) {
        code_.line("goto {};", scope_.use("postponed"));
      }
    }
    if (scope_.uses("out_of_turn")) {
      code_.label("out_of_turn");
      code_.line("why = kOutOfTurn;");
    }
    if (scope_.uses("postponed")) {
      code_.label("postponed");
    }
  }

  void emit_postponed_call() {
    std::uint64_t mask = 0;
    std::vector<std::string> readers;
    for (const std::size_t output : scope_.outputs()) {
      mask |= std::uint64_t{1} << output;
      readers.push_back(part_of("readers", readers.size()));
    }
    std::vector<std::string> arguments{record_, "why"};
    for (std::size_t index = 0; index < planned_.is_output.size(); ++index) {
      if (!planned_.is_output[index]) {
        arguments.push_back(scope_.term(static_cast<PositionId>(index)));
      }
    }
    const std::string call = call_text(fmt::format("e.postpone_call<{:#b}>", mask), arguments);
    if (!scope_.has_destinations() && !scope_.has_sums()) {
      code_.line("return {};", call);
    } else if (readers.size() == 1) {
      scope_.leave(code_, {call});
    } else {
      code_.line("const auto readers = {};", call);
      scope_.leave(code_, readers);
    }
  }

  Code& code_;
  Scope& scope_;
  const ProcedurePlan& planned_;
  std::string name_;
  std::string record_;
  Code tree_;
  bool can_postpone_ = false;
  std::string attribute_;
};

}  // namespace

void declare_function(Code& code, const Plan& plan, const Symbols& symbols, ProcedureId id) {
  if (plan.schedule == Schedule::Fast) {
    code.line("{};", direct_signature(plan.procedures[id], symbols.function(id)));
  }
  code.line("void {}(Core& e, Term* goal);", symbols.function(id));
}

void emit_function(Code& code, const Plan& plan, Symbols& symbols, const Function& function) {
  const frontend::Procedure& procedure = plan.program().procedures[function.id];
  Scope scope(plan, symbols, function);
  FunctionEmitter emitter(code, scope);
  if (!function.shortcuts.empty()) {
    emitter.emit_shortcuts();
  }
  code.comment(frontend::print_declaration(procedure.name, procedure.declaration));
  if (plan.schedule == Schedule::Fifo) {
    emitter.emit_fifo();
    return;
  }
  emitter.emit_direct();
  code.blank();
  emitter.emit_resume();
}

}  // namespace glp2cpp::codegen
