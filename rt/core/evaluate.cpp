#include "rt/core/evaluate.hpp"

namespace glp::detail {
namespace {

struct Operation {
  Term term;
  Op op;
  bool has_left = false;
  Number left;
};

Number operand_value(Term term, std::vector<Term>& readers) {
  if (is_reader(term)) {
    readers.push_back(term);
    return {Number::Kind::Pending};
  }
  return is_number(term) ? number(term) : Number{};
}

}  // namespace

Term term_of(Core& core, Number number) {
  return number.kind == Number::Kind::Real ? core.real(as_real(number))
                                           : core.integer(static_cast<Int>(number.word));
}

std::optional<Op> operation_of(Term term) {
  if (!is_structure(term)) {
    return std::nullopt;
  }
  const Term header = *address(term);
  if (name_in(header) == 0 || name_in(header) >= kFixedAtomCount) {
    return std::nullopt;
  }
  const auto op = static_cast<Op>(name_in(header));
  return arity_in(header) == operand_count(op) ? std::optional(op) : std::nullopt;
}

Number evaluate(Machine& machine, Term expression, std::vector<Term>& readers) {
  std::vector<Operation> open;
  // Only a cyclic expression is deeper than the heap is large.
  const std::size_t deepest = machine.heap().used_words() / 2;
  while (open.size() <= deepest) {
    expression = machine.resolve(expression);
    if (const std::optional<Op> op = operation_of(expression)) {
      open.push_back({expression, *op, false, {}});
      expression = field(expression, 1);
      continue;
    }
    Number value = operand_value(expression, readers);
    while (!open.empty() && (open.back().has_left || operand_count(open.back().op) == 1)) {
      const Operation& done = open.back();
      value = done.has_left ? apply(done.op, done.left, value) : apply(done.op, value);
      open.pop_back();
    }
    if (open.empty() || value.kind == Number::Kind::Invalid) {
      return value;
    }
    open.back().has_left = true;
    open.back().left = value;
    expression = field(open.back().term, 2);
  }
  return {};
}

}  // namespace glp::detail
