// A C++ compiler inlines a function that has one caller, but here each has a second, the entry
// from the queue. So the choice is made for it. Inlining cannot change what a function does; it
// only has to end, so no function that is inlined calls another that is.
#include <algorithm>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

// Clauses and body goals together.
constexpr std::size_t kLargestInlined = 12;

struct Calls {
  std::vector<ProcedureId> callers;
  std::vector<ProcedureId> callees;
  std::size_t size = 0;
  bool recurses = false;
};

std::vector<Calls> find_calls(const Plan& plan) {
  std::vector<Calls> all(plan.procedures.size());
  for (const ProcedureId id : plan.procedures.ids()) {
    if (plan.procedures[id].role != Role::Function) {
      continue;
    }
    Calls& own = all[index_of(id)];
    for (const frontend::Clause& clause : plan.program().procedures[id].clauses) {
      own.size += 1 + clause.body.size();
      for (const frontend::Call& call : clause.body) {
        const ProcedureId callee = call.procedure.value_or(id);
        own.recurses |=
            call.procedure && plan.procedures[callee].cycle == plan.procedures[id].cycle;
        if (callee != id) {
          own.callees.push_back(callee);
          all[index_of(callee)].callers.push_back(id);
        }
      }
    }
  }
  return all;
}

}  // namespace

Plan choose_inlining(Plan plan) {
  const std::vector<Calls> all = find_calls(plan);
  const auto is_inlined = [&plan](ProcedureId id) { return plan.procedures[id].is_inlined; };
  for (const ProcedureId id : plan.procedures.ids()) {
    const Calls& own = all[index_of(id)];
    plan.procedures[id].is_inlined =
        plan.schedule == Schedule::Fast && plan.procedures[id].role == Role::Function &&
        own.size <= kLargestInlined && own.callers.size() == 1 &&
        all[index_of(own.callers[0])].recurses && !is_inlined(own.callers[0]) &&
        std::ranges::none_of(own.callees, is_inlined);
  }
  return plan;
}

}  // namespace glp2cpp::codegen
