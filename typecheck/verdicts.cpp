#include "typecheck/verdicts.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "typecheck/limits.hpp"
#include "typecheck/procedure_check.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr frontend::Diagnostic<std::size_t> kTooManyInstantiations{
    Severity::Error, "too-many-instantiations",
    "the instantiations that this leads to pass the limit of {0} clauses to check"};

}  // namespace

Verdicts::Verdicts(Environment& environment)
    : environment_(environment), clauses_allowed_(kMaxRecheckedClauses) {
  for (const frontend::Procedure& procedure : environment.program.procedures) {
    clauses_allowed_ += 4 * procedure.clauses.size();
  }
}

const Verdict& Verdicts::of(const Instance& instance) {
  settle({instance});
  return environment_.verdicts.at(instance);
}

void Verdicts::until_settled(const std::function<void()>& attempt) {
  for (attempt(); !environment_.needs.empty(); attempt()) {
    settle(std::exchange(environment_.needs, {}));
  }
}

// A need is never in the cycle of what needs it, so this ends.
void Verdicts::settle(std::vector<Instance> pending) {
  while (!pending.empty()) {
    if (environment_.verdicts.contains(pending.back())) {
      pending.pop_back();
      continue;
    }
    Cycle cycle = check_cycle(pending.back());

    // If a verdict had to be assumed, the cycle is checked again once that is known.
    if (environment_.needs.empty()) {
      record(std::move(cycle), pending.back());
    }
    for (Instance& need : std::exchange(environment_.needs, {})) {
      pending.push_back(std::move(need));
    }
  }
}

Verdict Verdicts::check_member(const Instance& instance) {
  environment_.callees[instance.procedure].active = instance.bindings;
  clauses_checked_ += environment_.program.procedures[instance.procedure].clauses.size();
  if (is_past_limit() || environment_.types.is_past_limit()) {
    return {};
  }
  ProcedureCheck check = check_procedure(environment_, instance, Extent::Types);
  if (check.found.has_errors()) {
    check.verdict.cause = first_error(check.found);
  }
  return std::move(check.verdict);
}

// Checks an instance with the instances in its cycle that it leads to, depth first. Recursion is
// monomorphic: a procedure on the current path keeps its bindings.
Verdicts::Cycle Verdicts::check_cycle(const Instance& entry) {
  struct Frame {
    ProcedureId procedure;
    const Verdict* verdict;
    std::size_t next_use;
  };
  Cycle cycle;
  std::vector<Frame> path;
  const auto enter = [&](const Instance& instance) {
    const Verdict& verdict = cycle.members[instance] = check_member(instance);
    path.push_back({instance.procedure, &verdict, 0});
    cycle.cause = cycle.cause ? cycle.cause : verdict.cause;
  };

  environment_.active_cycle = environment_.callees[entry.procedure].cycle;
  for (enter(entry); !path.empty();) {
    Frame& frame = path.back();
    if (frame.next_use == frame.verdict->uses.size()) {
      environment_.callees[frame.procedure].active.reset();
      path.pop_back();
      continue;
    }
    const Instance& use = frame.verdict->uses[frame.next_use++];
    if (environment_.is_in_active_cycle(use.procedure) && !cycle.members.contains(use) &&
        !environment_.callees[use.procedure].has_errors) {
      enter(use);
    }
  }
  environment_.active_cycle.reset();
  return cycle;
}

// A member that fails here might do better as the entry, with other bindings on the path.
void Verdicts::record(Cycle cycle, const Instance& entry) {
  bool is_sensitive = false;
  bool is_uniform = true;
  for (const auto& [instance, verdict] : cycle.members) {
    is_sensitive = is_sensitive || verdict.is_sensitive;
    is_uniform = is_uniform && instance.bindings == entry.bindings;
  }
  for (auto& [instance, verdict] : cycle.members) {
    if (!cycle.cause || is_uniform || instance == entry) {
      verdict.cause = cycle.cause;
      verdict.is_sensitive = is_sensitive;
      environment_.verdicts.emplace(instance, std::move(verdict));
    }
  }
}

void Verdicts::report_limit(SourceRange use, Diagnostics& diagnostics) {
  if (is_past_limit() && !std::exchange(is_limit_reported_, true)) {
    diagnostics.emit(kTooManyInstantiations, use, clauses_allowed_);
  }
}

}  // namespace glp2cpp::typecheck
