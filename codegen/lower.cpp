// From a clause to its body.
//
// A variable is one of three things. If the head takes its value, it is that value. If it is the
// whole output of a direct call, it is that call's result. Only otherwise is it a real variable,
// with a cell on the heap.
#include <algorithm>

#include "codegen/body.hpp"

namespace glp2cpp::codegen {
namespace {

using Kind = Instruction::Kind;

// Deeper arithmetic is computed in steps, because C++ compilers limit nesting.
constexpr std::size_t kDeepestExpression = 5;

class Lowering {
 public:
  Lowering(const Plan& plan, ProcedureId id, const Matrix& matrix, std::size_t clause)
      : plan_(plan),
        id_(id),
        matrix_(matrix),
        row_(matrix.rows[clause]),
        clause_(plan.program().procedures[id].clauses[clause]),
        typed_(plan.typed.procedure(id).clauses[clause]),
        is_result_(clause_.variables.size()) {}

  Body run() {
    find_results();
    declare_variables();
    for (const Fill& fill : row_.fills) {
      const Position& position = matrix_.positions[fill.position];
      const Operand value = operand_for(*fill.term);
      if (!position.parent && plan_.procedures[id_].is_output[position.index]) {
        body_.results.push_back(value);
      } else {
        add({Kind::Bind, {}, {Operand::of(fill.position), value}});
      }
    }
    for (const frontend::Call& call : clause_.body) {
      lower_goal(call);
    }
    return std::move(body_);
  }

 private:
  void add(Instruction instruction) { body_.instructions.push_back(std::move(instruction)); }
  LocalId temporary() { return body_.locals.add(""); }

  // The first locals are the clause's variables.
  static LocalId local_of(const Term& variable) { return static_cast<LocalId>(variable.variable); }

  [[nodiscard]] bool is_input(const Term& variable) const {
    return row_.sources[index_of(variable.variable)].has_value();
  }

  [[nodiscard]] bool is_free_writer(const Term& term) const {
    return term.is_writer() && !is_input(term);
  }

  // A term at a produced position takes part in the choice of a clause, so such a goal is queued.
  [[nodiscard]] bool is_direct(const frontend::Call& call) const {
    if (!call.procedure) {
      return false;
    }
    const ProcedurePlan& callee = plan_.procedures[*call.procedure];
    if (callee.role == Role::Kernel) {
      return true;
    }
    if (plan_.schedule == Schedule::Fifo || callee.role == Role::Table) {
      return false;
    }
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      if (callee.is_output[index] != is_free_writer(call.arguments[index])) {
        return false;
      }
    }
    return true;
  }

  void find_results() {
    std::vector<std::size_t> writers(clause_.variables.size());
    const auto count = [&writers](const Term& variable) {
      writers[index_of(variable.variable)] += variable.is_reader ? 0 : 1;
    };
    for (const Term& argument : clause_.head) {
      for_each_variable(argument, count);
    }
    for (const frontend::Call& call : clause_.body) {
      const bool returns = plan_.schedule == Schedule::Fast && is_direct(call);
      for (std::size_t index = 0; index < call.arguments.size(); ++index) {
        const Term& argument = call.arguments[index];
        for_each_variable(argument, count);
        if (returns && plan_.procedures[*call.procedure].is_output[index] &&
            is_free_writer(argument)) {
          is_result_[index_of(argument.variable)] = true;
        }
      }
    }
    for (std::size_t index = 0; index < writers.size(); ++index) {
      is_result_[index] = is_result_[index] && writers[index] == 1;
    }
  }

  // A `ground` guard has marked its operand, and the other guards but `=?=` admit only constants.
  [[nodiscard]] std::vector<bool> compared_variables() const {
    std::vector<bool> compared(clause_.variables.size());
    for (const frontend::Call& guard : clause_.guards) {
      for (const Term& argument : guard.arguments) {
        if (guard.guard == frontend::BuiltinGuard::GroundEqual && argument.is_variable()) {
          compared[index_of(argument.variable)] =
              !typed_.variables[argument.variable].is_licensed_by_type;
        }
      }
    }
    return compared;
  }

  void declare_variables() {
    const std::vector<std::size_t> uses = count_uses(clause_);
    const std::vector<bool> compared = compared_variables();
    for (const frontend::VariableId variable : clause_.variables.ids()) {
      const std::size_t index = index_of(variable);
      const LocalId local = body_.locals.add(clause_.variables[variable].name);
      if (const std::optional<PositionId> source = row_.sources[index]) {
        add({compared[index] && uses[index] > 1 ? Kind::Share : Kind::Copy,
             {local},
             {Operand::of(*source)}});
      } else if (!is_result_[index]) {
        add({Kind::NewVariable, {local}, {}});
      }
    }
  }

  Operand build(const Key& shape, std::vector<Operand> fields) {
    const LocalId cell = temporary();
    add({Kind::Build, {cell}, std::move(fields), shape});
    return Operand::of(cell);
  }

  std::vector<Operand> operands_for(std::span<const Term> terms) {
    std::vector<Operand> operands;
    for (const Term& term : terms) {
      operands.push_back(operand_for(term));
    }
    return operands;
  }

  Operand operand_for(const Term& term) {
    if (term.is_variable()) {
      const bool is_real = !is_input(term) && !is_result_[index_of(term.variable)];
      return is_real && term.is_reader ? Operand::reader_of(local_of(term))
                                       : Operand::of(local_of(term));
    }
    if (is_ground(term)) {
      return Operand::of(term);
    }
    std::vector<Operand> fields = operands_for(term.arguments);
    if (term.kind != TermKind::List) {
      return build(key_of(term), std::move(fields));
    }
    Operand rest = fields.back();
    for (std::size_t index = fields.size() - 1; index > 0; --index) {
      rest = build(key_of(term), {fields[index - 1], rest});
    }
    return rest;
  }

  Expression expression_for(const Term& term, std::vector<Operand>& operands, std::size_t depth) {
    Expression expression;
    const std::optional<Op> op = operation_of(term);
    if (op && depth < kDeepestExpression) {
      expression.op = *op;
      for (const Term& argument : term.arguments) {
        expression.parts.push_back(expression_for(argument, operands, depth + 1));
      }
      return expression;
    }
    expression.operand = operands.size();
    if (op) {
      const LocalId step = temporary();
      compute(step, term);
      expression.promised = kind_of(body_.instructions.back().expression);
      operands.push_back(Operand::of(step));
    } else {
      expression.promised =
          term.is_variable() ? typed_.variables[term.variable].kind : literal_kind(term);
      operands.push_back(operand_for(term));
    }
    return expression;
  }

  void compute(LocalId result, const Term& term) {
    Instruction instruction{Kind::Compute, {result}, {}};
    instruction.expression = expression_for(term, instruction.operands, 0);
    add(std::move(instruction));
  }

  void lower_goal(const frontend::Call& call) {
    if (!is_direct(call)) {
      Instruction spawn{Kind::Spawn, {}, operands_for(call.arguments)};
      spawn.callee = call.procedure;
      spawn.guard = call.guard ? runtime_guard(*call.guard) : Guard::Known;
      add(std::move(spawn));
      return;
    }
    const ProcedurePlan& callee = plan_.procedures[*call.procedure];
    Instruction direct{callee.role == Role::Equals ? Kind::Copy : Kind::Call, {}, {}};
    direct.callee = call.procedure;
    std::vector<Instruction> binds;
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      const Term& argument = call.arguments[index];
      if (!callee.is_output[index]) {
        if (callee.role != Role::Assignment) {
          direct.operands.push_back(operand_for(argument));
        }
      } else if (argument.is_writer() && is_result_[index_of(argument.variable)]) {
        direct.results.push_back(local_of(argument));
      } else {
        direct.results.push_back(temporary());
        binds.push_back(
            {Kind::Bind, {}, {operand_for(argument), Operand::of(direct.results.back())}});
      }
    }
    if (callee.role == Role::Assignment) {
      compute(direct.results[0], call.arguments[1]);
    } else {
      add(std::move(direct));
    }
    body_.instructions.insert(body_.instructions.end(), binds.begin(), binds.end());
  }

  const Plan& plan_;
  ProcedureId id_;
  const Matrix& matrix_;
  const Row& row_;
  const frontend::Clause& clause_;
  const typecheck::TypedClause& typed_;
  std::vector<bool> is_result_;
  Body body_;
};

}  // namespace

Body lower(const Plan& plan, ProcedureId id, const Matrix& matrix, std::size_t clause) {
  return Lowering(plan, id, matrix, clause).run();
}

}  // namespace glp2cpp::codegen
