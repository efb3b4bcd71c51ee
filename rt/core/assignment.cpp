// `:=`, one operation at a time. A nested expression that cannot be evaluated at once becomes a
// goal for each operand, so that each part waits, or fails, on its own.
#include <algorithm>
#include <array>

#include "rt/core/builtins.hpp"
#include "rt/core/evaluate.hpp"

namespace glp::detail {
namespace {

constexpr std::string_view kNotANumber = "an operand is not a number";

class Assignment {
 public:
  Assignment(Machine& machine, Site site, Term writer, Term expression)
      : machine_(machine),
        site_(site),
        arguments_{writer, machine.resolve(expression), small(static_cast<Int>(site))} {}

  void run() {
    if (!is_open(writer())) {
      machine_.fail(view(), "the left side is not an unbound writer");
    } else if (is_reader(expression())) {
      wait({&arguments_[1], 1});
    } else if (is_number(expression())) {
      pass_on();
    } else if (const std::optional<Op> op = operation_of(expression())) {
      operate(*op);
    } else {
      machine_.fail(view(), kNotANumber);
    }
  }

 private:
  [[nodiscard]] Term writer() const { return arguments_[0]; }
  [[nodiscard]] Term expression() const { return arguments_[1]; }
  [[nodiscard]] GoalView view() const { return assignment_view(arguments_.data()); }

  void wait(std::span<const Term> readers) {
    machine_.suspend(machine_.new_goal(kAssignment, arguments_), readers);
  }

  void pass_on() {
    machine_.note_reduction(view(), std::nullopt);
    if (machine_.takes_turns()) {
      machine_.enqueue(machine_.goal(kEquals, writer(), expression()));
    } else {
      machine_.bind(writer(), expression());
    }
  }

  void operate(Op op) {
    const Term left = machine_.resolve(field(expression(), 1));
    const Term right = operand_count(op) == 2 ? machine_.resolve(field(expression(), 2)) : small(0);
    if (is_number(left) && is_number(right)) {
      compute(op, number(left), number(right));
    } else if (is_compound(left) || is_compound(right)) {
      split();
    } else if (is_reader(left) && is_reader(right)) {
      wait(std::array{left, right});
    } else if (is_reader(left) && is_number(right)) {
      wait({&left, 1});
    } else if (is_number(left) && is_reader(right)) {
      wait({&right, 1});
    } else {
      machine_.fail(view(), kNotANumber);
    }
  }

  void compute(Op op, Number left, Number right) {
    const Number value = apply(op, left, right);
    if (has_value(value)) {
      machine_.note_reduction(view(), std::nullopt);
      machine_.bind(writer(), term_of(machine_, value));
    } else if (operand_count(op) == 1) {
      machine_.fail(view(), "the operand is outside the function's domain");
    } else {
      machine_.fail(view(), as_real(right) == 0 ? "division by zero" : "an operand is a real");
    }
  }

  void split() {
    machine_.note_reduction(view(), std::nullopt);
    const std::span<Term> operands = fields_of(expression());
    Term* const flat = machine_.allocate(1 + operands.size());
    flat[0] = *address(expression());
    for (std::size_t index = 0; index < operands.size(); ++index) {
      const Term part = machine_.new_writer();
      flat[1 + index] = reader_of(part);
      machine_.enqueue_assignment(site_, part, operands[index]);
    }
    machine_.enqueue_assignment(site_, writer(), tagged(flat, Tag::Object));
  }

  Machine& machine_;
  Site site_;
  std::array<Term, 3> arguments_;
};

void resume_sited_assignment(Core& core, Term* arguments) {
  const auto site = static_cast<Site>(small_value(arguments[2]));
  Assignment(Machine::of(core), site, arguments[0], arguments[1]).run();
}

constexpr Procedure kShownAssignment{.name = ":=", .arity = 2};

Term expression_of(Core& core, Op op, Term left, Term right) {
  if (op == Op::Value) {
    return left;
  }
  const Term header = functor(static_cast<std::uint32_t>(op), operand_count(op));
  return operand_count(op) == 1 ? structure_in(core.allocate(2), header, left)
                                : structure_in(core.allocate(3), header, left, right);
}

// No value for now: an operand is unbound, an expression in its turn, or wrong.
[[gnu::noinline]] Term operate_later(Machine& machine, Site site, Op op, Term left, Term right) {
  const Term expression = expression_of(machine, op, left, right);
  if (operation_of(left) || operation_of(right)) {
    std::vector<Term> readers;
    if (const Number value = evaluate(machine, expression, readers); has_value(value)) {
      return term_of(machine, value);
    }
  }
  const Term writer = machine.new_writer();
  Assignment(machine, site, writer, expression).run();
  return reader_of(writer);
}

}  // namespace

const Procedure kAssignment{.name = ":=", .arity = 3, .resume = resume_sited_assignment};

void resume_assignment(Core& core, Term* arguments) {
  Assignment(Machine::of(core), Site::Unknown, arguments[0], arguments[1]).run();
}

GoalView assignment_view(const Term* arguments) {
  return {&kShownAssignment, {arguments, 2}, static_cast<Site>(small_value(arguments[2]))};
}

std::vector<Term> assignment_blockers(Machine& machine, Term expression) {
  std::vector<Term> readers;
  evaluate(machine, expression, readers);
  return readers;
}

void Core::enqueue_assignment(Site site, Term writer, Term expression) {
  enqueue(goal(kAssignment, writer, expression, small(static_cast<Int>(site))));
}

Term Core::operate(Site site, Op op, Term left, Term right) {
  left = deref(left);
  right = operand_count(op) == 2 ? deref(right) : small(0);
  if (is_number(left) && is_number(right)) {
    if (const Number value = apply(op, number(left), number(right)); has_value(value)) {
      return term_of(*this, value);
    }
  }
  return operate_later(Machine::of(*this), site, op, left, right);
}

Term Core::operate_rarely(Site site, Op op, Term left, Term right) {
  return operate(site, op, left, right);
}

}  // namespace glp::detail
