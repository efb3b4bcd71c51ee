#include "codegen/emit/scope.hpp"

#include "codegen/match/row_builder.hpp"

namespace glp2cpp::codegen {
namespace {

constexpr std::size_t kLongestPositionName = 32;

bool moves_outputs(const Loop& loop) {
  for (std::size_t index = 0; index < loop.destinations.size(); ++index) {
    if (!loop.keeps(index)) {
      return true;
    }
  }
  return false;
}

std::string field_word(const Position& position) {
  if (position.parent_key.kind == Key::Kind::Cell) {
    return position.index == 0 ? "head" : "tail";
  }
  return fmt::format("{}{}", identifier_for(position.parent_key.text), position.index + 1);
}

}  // namespace

Scope::Scope(const Plan& whole, Symbols& names, const Function& compiled)
    : plan(whole),
      symbols(names),
      function(compiled),
      outputs_(outputs_of(whole.procedures[compiled.id])),
      sums_(find_sums(compiled.bodies)) {
  for (const std::optional<Body>& body : function.bodies) {
    has_destinations_ = has_destinations_ || (body && body->loop && moves_outputs(*body->loop));
  }
}

// A function's name ends with `_` and digits, so that none of these may.
const std::string& Scope::variable(PositionId id) {
  if (const auto known = variables_.find(id); known != variables_.end()) {
    return known->second;
  }
  const Position& position = function.matrix.positions[id];
  std::string name =
      fmt::format("{}{}", function.unboxed.contains(id) ? "real" : "in", position.index + 1);
  if (position.parent) {
    name = fmt::format("{}_{}", variable(*position.parent), field_word(position));
    if (name.size() > kLongestPositionName || name[name.find_last_not_of("0123456789")] == '_') {
      name = fmt::format("field{}", index_of(id));
    }
  }
  return variables_[id] = names_.take(name);
}

std::string Scope::term(PositionId id) {
  return function.unboxed.contains(id) ? call_text("e.boxed", {variable(id)}) : variable(id);
}

bool Scope::is_integer(PositionId id) const {
  const typecheck::Type type = function.matrix.positions[id].type;
  return expectation_of(plan.typed.automaton()[type]) == Expect::Integer;
}

std::string Scope::integer(PositionId id) {
  if (!integers_.contains(id)) {
    integers_[id] = names_.take(variable(id) + "_int");
  }
  return integers_[id];
}

std::string Scope::given(const Operand& operand) {
  return operand.constant != nullptr ? symbols.constant(*operand.constant) : term(operand.position);
}

std::string Scope::place(PositionId id) {
  const Position& position = function.matrix.positions[id];
  if (!position.parent) {
    return variable(id);
  }
  if (position.parent_key.kind == Key::Kind::Cell) {
    return call_text(field_word(position), {variable(*position.parent)});
  }
  return fmt::format("field({}, {})", variable(*position.parent), position.index + 1);
}

std::string Scope::destination(std::size_t output) const {
  return fmt::format("to{}", outputs_[output] + 1);
}

std::string Scope::sum(std::size_t output) const {
  return fmt::format("sum{}", outputs_[output] + 1);
}

void Scope::leave(Code& code, std::vector<std::string> values) const {
  for (const auto& [output, clause] : sums_) {
    values[output] =
        call_text("e.total", {symbols.site(function.id, clause), sum(output), values[output]});
  }
  if (!has_destinations_) {
    emit_return(code, values);
    return;
  }
  for (std::size_t output = 0; output < values.size(); ++output) {
    code.line("*{} = {};", destination(output), values[output]);
  }
  code.line("return out;");
}

void emit_return(Code& code, const std::vector<std::string>& values) {
  if (values.size() > 1) {
    code.line("return {{{{{}}}}};", joined(values));
  } else {
    code.line("return{}{};", values.empty() ? "" : " ", joined(values));
  }
}

void Scope::declare_variables(Code& code) const {
  for (const auto& [id, name] : variables_) {
    if (function.matrix.positions[id].parent) {
      code.line("Term {}{{}};", name);
    } else if (function.unboxed.contains(id)) {
      code.line("LazyReal {}(in{});", name, index_of(id) + 1);
    }
  }
  for (const auto& [id, name] : integers_) {
    code.line("Int {}{{}};", name);
  }
  for (const auto& [output, clause] : sums_) {
    code.line("RunningSum {};", sum(output));
  }
}

std::string result_type(std::size_t outputs) {
  if (outputs > 1) {
    return fmt::format("Results<{}>", outputs);
  }
  return outputs == 0 ? "void" : "Term";
}

std::vector<std::size_t> outputs_of(const ProcedurePlan& planned) {
  std::vector<std::size_t> outputs;
  for (std::size_t index = 0; index < planned.is_output.size(); ++index) {
    if (planned.is_output[index]) {
      outputs.push_back(index);
    }
  }
  return outputs;
}

}  // namespace glp2cpp::codegen
