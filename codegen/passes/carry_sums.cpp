// A recursion whose result is only added to becomes a loop, which adds on the way down.
//
// Sound because integers wrap, so their sum is the same in any order, and no partial sum has
// another reader. An operand that is missing leaves the total waiting, as it did each partial sum.
#include <algorithm>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

// Whether the expression is that operand plus something else.
bool adds_to(const Expression& expression, std::size_t operand) {
  if (expression.is_leaf()) {
    return expression.operand == operand;
  }
  if (expression.op == Op::Subtract) {
    return adds_to(expression.parts[0], operand);
  }
  return expression.op == Op::Add &&
         (adds_to(expression.parts[0], operand) || adds_to(expression.parts[1], operand));
}

// If the output is `rest` plus something, makes it `rest`, and adds to the running sum instead.
std::optional<Sum> take_sum(Body& body, std::size_t output, LocalId rest) {
  const std::vector<std::size_t> uses = count_uses(body);
  const Operand total = body.results[output];
  if (total.kind != Operand::Kind::Local || uses[index_of(total.local)] != 1 ||
      uses[index_of(rest)] != 1) {
    return std::nullopt;
  }
  Instruction& compute = body.instructions[find_definitions(body)[index_of(total.local)]];
  const auto term = std::ranges::find(compute.operands, Operand::of(rest));
  if (compute.kind != Instruction::Kind::Compute || term == compute.operands.end() ||
      kind_of(compute.expression) != ValueKind::Integer ||
      !adds_to(compute.expression, static_cast<std::size_t>(term - compute.operands.begin()))) {
    return std::nullopt;
  }
  *term = Operand::sum_of(output);
  body.results[output] = Operand::of(rest);
  return Sum{output, total};
}

// The body as a loop with sums, or else as it was.
Body summed(const Body& before, ProcedureId self) {
  const auto call = std::find_if(before.instructions.rbegin(), before.instructions.rend(),
                                 [self](const Instruction& one) { return one.calls(self); });
  if (before.loop || call == before.instructions.rend()) {
    return before;
  }
  Body body = before;
  std::vector<Sum> sums;
  for (std::size_t output = 0; output < call->results.size(); ++output) {
    if (const std::optional<Sum> sum = take_sum(body, output, call->results[output])) {
      sums.push_back(*sum);
    }
  }
  if (sums.empty()) {
    return before;
  }
  body = form_loop(order_goals(std::move(body), self), self);
  if (!body.loop) {
    return before;
  }
  body.loop->sums = std::move(sums);
  return body;
}

}  // namespace

// A running sum belongs to one output, so no turn may send that output elsewhere.
Bodies carry_sums(Bodies bodies, ProcedureId self) {
  if (!calls(bodies, self)) {
    return bodies;
  }
  Bodies changed;
  for (const std::optional<Body>& body : bodies) {
    changed.push_back(body ? std::optional(summed(*body, self)) : std::nullopt);
  }
  for (const auto& [output, clause] : find_sums(changed)) {
    const auto moves_it = [output = output](const std::optional<Body>& body) {
      return body && body->loop && !body->loop->keeps(output);
    };
    if (std::ranges::any_of(changed, moves_it)) {
      return bodies;
    }
  }
  return changed;
}

}  // namespace glp2cpp::codegen
