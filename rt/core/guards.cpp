#include "rt/core/guards.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include "rt/core/builtins.hpp"
#include "rt/core/evaluate.hpp"
#include "rt/core/traversal.hpp"

namespace glp::detail {
namespace {

constexpr std::array kGuardNames{
    "integer",    "real",  "number",  "string",    "constant",   "module",        "compound",
    "list",       "known", "unknown", "ground",    "no_readers", "is_mutual_ref", "wait",
    "wait_until", "<",     ">",       "=<",        ">=",         "=:=",           "=\\=",
    "@<",         "=?=",   "=?\\=",   "otherwise", "when_idle",
};

constexpr auto kGuardProcedures = [] {
  std::array<Procedure, kGuardNames.size()> procedures;
  for (std::size_t index = 0; index < procedures.size(); ++index) {
    procedures[index].name = kGuardNames[index];
    procedures[index].arity = static_cast<std::uint32_t>(operand_count(static_cast<Guard>(index)));
  }
  return procedures;
}();

Verdict verdict_of(bool success) {
  return success ? Verdict::Succeeds : Verdict::Fails;
}

bool has_kind(Guard guard, Term term) {
  switch (guard) {
    case Guard::Integer:
      return is_integer(term);
    case Guard::Real:
      return is_real(term);
    case Guard::String:
      return is_string(term);
    case Guard::Constant:
      return is_constant(term);
    case Guard::Module:
      return is_module(term);
    case Guard::Compound:
      return is_compound(term);
    case Guard::List:
      return is_list(term) || term == kNil;
    case Guard::Known:
      return !is_writer(term);
    case Guard::MutualRef:
      return is_mutual_ref(term);
    default:
      return is_number(term);
  }
}

Verdict judge_kind(Guard guard, Term term, Needs& needs) {
  if (is_reader(term)) {
    needs.readers.push_back(term);
    return Verdict::Suspends;
  }
  return verdict_of(has_kind(guard, term));
}

Verdict judge_time(Guard guard, Term term, const Circumstances& circumstances, Needs& needs) {
  if (const Verdict kind = judge_kind(Guard::Number, term, needs); kind != Verdict::Succeeds) {
    return kind;
  }
  const double start = guard == Guard::Wait ? 0 : static_cast<double>(epoch_milliseconds());
  const double remaining = as_real(number(term)) - start;
  if (remaining > 0 && (guard == Guard::WaitUntil || !circumstances.timer_has_fired)) {
    needs.milliseconds = remaining;
    return Verdict::Suspends;
  }
  return Verdict::Succeeds;
}

Verdict judge_comparison(Machine& machine, Guard guard, Term left, Term right, Needs& needs) {
  const Number first = evaluate(machine, left, needs.readers);
  const Number second = evaluate(machine, right, needs.readers);
  if (first.kind == Number::Kind::Invalid || second.kind == Number::Kind::Invalid) {
    return Verdict::Fails;
  }
  if (!has_value(first) || !has_value(second)) {
    return Verdict::Suspends;
  }
  return verdict_of(holds(guard, first, second));
}

Verdict judge_order(Machine& machine, Term left, Term right, Needs& needs) {
  const Verdict first = judge_kind(Guard::Constant, left, needs);
  const Verdict second = judge_kind(Guard::Constant, right, needs);
  if (first == Verdict::Succeeds && second == Verdict::Succeeds) {
    return verdict_of(machine.precedes(left, right));
  }
  return first == Verdict::Fails || second == Verdict::Fails ? Verdict::Fails : Verdict::Suspends;
}

Verdict judge_frontier(Machine& machine, std::span<const Term> terms, Frontier frontier,
                       Needs& needs) {
  for (const Term term : terms) {
    if (machine.traversal().scan(term, frontier.readers) && !frontier.allows_writers) {
      return Verdict::Fails;
    }
  }
  if (frontier.readers.empty()) {
    return Verdict::Succeeds;
  }
  needs.frontiers.push_back(std::move(frontier));
  return Verdict::Suspends;
}

Verdict judge_identity(Machine& machine, std::span<const Term> operands, Needs& needs) {
  Frontier frontier;
  if (machine.traversal().clash(operands[0], operands[1], frontier.lefts, frontier.rights)) {
    return Verdict::Fails;
  }
  return judge_frontier(machine, operands, std::move(frontier), needs);
}

Verdict opposite(Verdict verdict) {
  return verdict == Verdict::Suspends ? verdict : verdict_of(verdict == Verdict::Fails);
}

}  // namespace

void clear(Needs& needs) {
  needs.readers.clear();
  needs.frontiers.clear();
  needs.milliseconds.reset();
  needs.idleness = false;
}

// A goal has one timer: that of the first guard to ask.
void add(Needs& needs, Needs& more) {
  needs.readers.insert(needs.readers.end(), more.readers.begin(), more.readers.end());
  std::move(more.frontiers.begin(), more.frontiers.end(), std::back_inserter(needs.frontiers));
  if (!needs.milliseconds) {
    needs.milliseconds = more.milliseconds;
  }
  needs.idleness = needs.idleness || more.idleness;
}

Verdict judge(Machine& machine, Guard guard, std::span<const Term> operands,
              const Circumstances& circumstances, Needs& needs) {
  const Term first = operands.empty() ? kNil : machine.resolve(operands[0]);
  switch (guard) {
    case Guard::Unknown:
      return verdict_of(is_variable(first));
    case Guard::Ground:
    case Guard::NoReaders:
      return judge_frontier(machine, operands, {{}, {}, {}, guard == Guard::NoReaders}, needs);
    case Guard::Wait:
    case Guard::WaitUntil:
      return judge_time(guard, first, circumstances, needs);
    case Guard::Precedes:
      return judge_order(machine, first, machine.resolve(operands[1]), needs);
    case Guard::Identical:
      return judge_identity(machine, operands, needs);
    case Guard::Different:
      return opposite(judge_identity(machine, operands, needs));
    case Guard::Otherwise:
      return Verdict::Succeeds;
    case Guard::WhenIdle:
      needs.idleness = true;
      return circumstances.is_idle ? Verdict::Succeeds : Verdict::Suspends;
    default:
      return operands.size() == 2 ? judge_comparison(machine, guard, first, operands[1], needs)
                                  : judge_kind(guard, first, needs);
  }
}

bool advance(Machine& machine, Frontier& frontier) {
  const Term lefts = machine.list(std::exchange(frontier.lefts, {}));
  const Term rights = machine.list(std::exchange(frontier.rights, {}));
  if (machine.traversal().clash(lefts, rights, frontier.lefts, frontier.rights)) {
    return false;
  }
  for (const Term reader : std::exchange(frontier.readers, {})) {
    if (machine.traversal().scan(reader, frontier.readers) && !frontier.allows_writers) {
      return false;
    }
  }
  const auto is_tentative = [&frontier](Term reader) {
    return std::any_of(frontier.tentative.begin(), frontier.tentative.end(),
                       [reader](Term writer) { return address(writer) == address(reader); });
  };
  return !frontier.readers.empty() &&
         std::none_of(frontier.readers.begin(), frontier.readers.end(), is_tentative);
}

const Procedure& guard_procedure(Guard guard) {
  return kGuardProcedures[static_cast<std::size_t>(guard)];
}

std::optional<Guard> guard_of(const Procedure& procedure) {
  for (std::size_t index = 0; index < kGuardProcedures.size(); ++index) {
    if (&procedure == &kGuardProcedures[index]) {
      return static_cast<Guard>(index);
    }
  }
  return std::nullopt;
}

void Core::enqueue_guard(Guard guard, Term left, Term right) {
  const std::array operands{left, right};
  Machine::of(*this).post(guard_procedure(guard), std::span(operands).first(operand_count(guard)));
}

}  // namespace glp::detail
