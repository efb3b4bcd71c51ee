// Sound because all that follows the call is the building of results, and each output of the call
// has at most one place in them. So the results can be built first, with holes, and the next turn
// told where to write. Nothing sees a hole: a result reaches no other goal before the function
// returns, every way out of the loop fills the holes, and the collector does not run in between.
#include <algorithm>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {

Body form_loop(Body body, ProcedureId self) {
  std::vector<Instruction>& instructions = body.instructions;
  auto after_call = instructions.end();
  while (after_call != instructions.begin() && after_call[-1].kind == Instruction::Kind::Build) {
    --after_call;
  }
  if (after_call == instructions.begin() || !after_call[-1].calls(self)) {
    return body;
  }
  const Instruction call = after_call[-1];
  const std::vector<std::size_t> uses = count_uses(body);
  if (std::any_of(call.results.begin(), call.results.end(),
                  [&uses](LocalId result) { return uses[index_of(result)] > 1; })) {
    return body;
  }

  Loop loop{call.operands, std::vector<Destination>(call.results.size())};
  const auto open_holes = [&](std::vector<Operand>& operands, Destination::Kind kind,
                              LocalId cell) {
    for (std::size_t output = 0; output < call.results.size(); ++output) {
      const auto use =
          std::find(operands.begin(), operands.end(), Operand::of(call.results[output]));
      if (use != operands.end()) {
        *use = {};
        loop.destinations[output] = {kind, static_cast<std::size_t>(use - operands.begin()), cell};
      }
    }
  };
  for (auto build = after_call; build != instructions.end(); ++build) {
    open_holes(build->operands, Destination::Kind::Field, build->results[0]);
  }
  open_holes(body.results, Destination::Kind::Output, {});
  instructions.erase(after_call - 1);
  body.loop = std::move(loop);
  return body;
}

}  // namespace glp2cpp::codegen
