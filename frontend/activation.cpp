#include "frontend/activation.hpp"

namespace glp2cpp::frontend {

bool is_run(const Program& program, const Call& call) {
  return program.calls_root(call, "run");
}

bool is_find_type(const Program& program, const Call& call) {
  return program.calls_root(call, "find_type");
}

std::optional<Indicator> indicator_in(const Term& term) {
  if (predicate_of(term) != Indicator{"/", 2}) {
    return std::nullopt;
  }
  const Term& name = term.arguments[0];
  const Term& arity = term.arguments[1];
  if (name.kind != TermKind::String || arity.kind != TermKind::Integer || arity.integer < 0) {
    return std::nullopt;
  }
  return Indicator{name.text, static_cast<std::size_t>(arity.integer)};
}

std::optional<Indicator> predicate_of(const Term& goal) {
  if (goal.kind != TermKind::String && goal.kind != TermKind::Structure) {
    return std::nullopt;
  }
  return Indicator{goal.text, goal.arguments.size()};
}

std::optional<BodyArgument> authored_goal(const Program& program, const Clause& clause,
                                          std::size_t run) {
  const Term& goal = clause.body[run].arguments[0];
  if (predicate_of(goal)) {
    return BodyArgument{run, 0};
  }
  if (!goal.is_variable()) {
    return std::nullopt;
  }
  for (std::size_t index = 0; index < clause.body.size(); ++index) {
    const Call& call = clause.body[index];
    if (program.calls_root(call, "=") && call.arguments[0].is_writer() &&
        call.arguments[0].variable == goal.variable && predicate_of(call.arguments[1])) {
      return BodyArgument{index, 1};
    }
  }
  return std::nullopt;
}

}  // namespace glp2cpp::frontend
