#include "codegen/function.hpp"

#include <set>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

// `fifo` is the check on every optimisation, so it gets none that could change a value.
Body optimised(const Plan& plan, ProcedureId id, Body body) {
  if (plan.schedule == Schedule::Fifo) {
    return drop_unused(pass_writers(std::move(body)));
  }
  body = order_goals(std::move(body), id);
  body = propagate_copies(std::move(body));
  body = pass_writers(std::move(body));
  body = fuse_arithmetic(std::move(body));
  body = drop_unused(std::move(body));
  return form_loop(std::move(body), id);
}

// A loop that deals one list out to several would scatter each of them over memory if it kept
// all their cells, and every later pass over them would miss the cache. Fresh cells lie in order.
bool deals_out(const Function& function) {
  std::set<std::size_t> growing;
  for (const std::optional<Body>& body : function.bodies) {
    for (std::size_t index = 0; body && body->loop && index < body->results.size(); ++index) {
      if (body->loop->destinations[index].kind == Destination::Kind::Field) {
        growing.insert(index);
      }
    }
  }
  return growing.size() > 1;
}

// The passes that look at all the clauses together.
Function optimised(const Plan& plan, Function function) {
  function.bodies = carry_sums(std::move(function.bodies), function.id);
  function.shortcuts = find_shortcuts(function.id, function.matrix, function.tree, function.bodies);
  if (function.shortcuts.empty()) {
    function.unboxed = find_unboxed_arguments(plan, function.id, function.matrix, function.bodies);
  }
  function.deals_out = deals_out(function);
  for (std::size_t clause = 0; clause < function.bodies.size(); ++clause) {
    std::optional<Body>& body = function.bodies[clause];
    const Row& row = function.matrix.rows[clause];
    if (body) {
      body = keep_matched(std::move(*body), plan, function.matrix, row);
      body = unbox_reals(std::move(*body), function.unboxed);
    }
    if (body && plan.marks_all_sharing) {
      body = recycle_cells(std::move(*body), function.matrix, row);
    }
  }
  return function;
}

}  // namespace

Function compile_procedure(const Plan& plan, ProcedureId id) {
  Function function{id, build_matrix(plan, id), {}, {}, {}, {}, false};
  function.tree = build_tree(plan, function.matrix);
  function.bodies.resize(function.matrix.rows.size());
  const std::vector<std::size_t> entries = count_entries(function.tree);
  for (const NodeId node_id : function.tree.nodes.ids()) {
    const Node& node = function.tree.nodes[node_id];
    if (node.kind == Node::Kind::Commit && entries[index_of(node_id)] > 0) {
      function.bodies[node.clause] =
          optimised(plan, id, lower(plan, id, function.matrix, node.clause));
    }
  }
  if (plan.schedule == Schedule::Fifo) {
    return function;
  }
  return optimised(plan, std::move(function));
}

}  // namespace glp2cpp::codegen
