// Sound because `:=` on a nested expression is defined as a `:=` for each operand, so the fused
// expression waits and fails just as its parts would. Its operands exist where it now stands,
// since they did earlier.
#include <utility>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

constexpr std::size_t kLargestFusedExpression = 48;

void shift_operands(Expression& expression, std::size_t offset) {
  expression.operand += offset;
  for (Expression& part : expression.parts) {
    shift_operands(part, offset);
  }
}

class Fusion {
 public:
  explicit Fusion(Body& body)
      : body_(body), uses_(count_uses(body)), definitions_(find_definitions(body)) {}

  void run() {
    for (Instruction& instruction : body_.instructions) {
      if (instruction.kind == Instruction::Kind::Compute) {
        const std::vector<Operand> operands = std::exchange(instruction.operands, {});
        size_ = size_of(instruction.expression);
        fuse(instruction.expression, operands, instruction.operands);
      }
    }
    std::erase_if(body_.instructions, [](const Instruction& instruction) {
      return instruction.kind == Instruction::Kind::Compute && instruction.results.empty();
    });
  }

 private:
  Instruction* fusible_source(const Operand& operand) {
    if (operand.kind != Operand::Kind::Local || uses_[index_of(operand.local)] != 1) {
      return nullptr;
    }
    Instruction& source = body_.instructions[definitions_[index_of(operand.local)]];
    const bool fits = source.kind == Instruction::Kind::Compute && !source.expression.is_leaf() &&
                      size_ + size_of(source.expression) <= kLargestFusedExpression;
    return fits ? &source : nullptr;
  }

  void fuse(Expression& expression, const std::vector<Operand>& before,
            std::vector<Operand>& after) {
    if (!expression.is_leaf()) {
      for (Expression& part : expression.parts) {
        fuse(part, before, after);
      }
    } else if (Instruction* const source = fusible_source(before[expression.operand])) {
      expression = source->expression;
      size_ += size_of(expression);
      shift_operands(expression, after.size());
      after.insert(after.end(), source->operands.begin(), source->operands.end());
      source->results.clear();
    } else {
      after.push_back(before[expression.operand]);
      expression.operand = after.size() - 1;
    }
  }

  Body& body_;
  std::vector<std::size_t> uses_;
  std::vector<std::size_t> definitions_;
  std::size_t size_ = 0;
};

}  // namespace

Body fuse_arithmetic(Body body) {
  Fusion(body).run();
  return body;
}

}  // namespace glp2cpp::codegen
