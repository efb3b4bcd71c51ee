// Producers before consumers.
//
// Sound because the goals of a body are concurrent: any order is a schedule. A call that cannot
// finish returns readers, so none waits for another. Where goals feed each other in a cycle, the
// one that goes first gets the reader of a real variable, which is assigned once the value exists.
#include <algorithm>
#include <utility>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

class Ordering {
 public:
  explicit Ordering(Body body)
      : body_(std::move(body)),
        definitions_(find_definitions(body_)),
        waiting_(std::exchange(body_.instructions, {})),
        progress_(waiting_.size(), Progress::Waiting),
        variables_(body_.locals.size()) {}

  Body run(ProcedureId self) {
    const std::vector<bool> is_late = after_last_recursion(self);
    for (const bool late : {false, true}) {
      for (const bool builds : {false, true}) {
        for (std::size_t index = 0; index < waiting_.size(); ++index) {
          if (is_late[index] == late &&
              (waiting_[index].kind == Instruction::Kind::Build) == builds) {
            place(index);
          }
        }
      }
    }
    return std::move(body_);
  }

 private:
  enum class Progress : std::uint8_t { Waiting, Started, Placed };

  // The instruction, and all that read its results, directly or not.
  [[nodiscard]] std::vector<bool> downstream_of(std::size_t start) const {
    std::vector<bool> reached(waiting_.size());
    reached[start] = true;
    const auto is_reached = [&](const Operand& operand) {
      return operand.uses_local() && reached[definitions_[index_of(operand.local)]];
    };
    for (bool has_grown = true; has_grown;) {
      has_grown = false;
      for (std::size_t index = 0; index < waiting_.size(); ++index) {
        const std::vector<Operand>& operands = waiting_[index].operands;
        if (!reached[index] && std::any_of(operands.begin(), operands.end(), is_reached)) {
          reached[index] = true;
          has_grown = true;
        }
      }
    }
    return reached;
  }

  // The last call of `self` whose results are only built into terms, with those terms.
  [[nodiscard]] std::vector<bool> after_last_recursion(ProcedureId self) const {
    for (std::size_t call = waiting_.size(); call-- > 0;) {
      if (!waiting_[call].calls(self)) {
        continue;
      }
      std::vector<bool> reached = downstream_of(call);
      bool only_builds = true;
      for (std::size_t index = 0; index < waiting_.size(); ++index) {
        const Instruction::Kind kind = waiting_[index].kind;
        only_builds =
            only_builds && (!reached[index] || index == call || kind == Instruction::Kind::Build ||
                            kind == Instruction::Kind::Copy);
      }
      if (only_builds) {
        return reached;
      }
    }
    return std::vector<bool>(waiting_.size());
  }

  void place(std::size_t index) {
    if (progress_[index] != Progress::Waiting) {
      return;
    }
    progress_[index] = Progress::Started;
    Instruction instruction = waiting_[index];
    for (Operand& operand : instruction.operands) {
      if (operand.uses_local()) {
        const std::size_t definition = definitions_[index_of(operand.local)];
        place(definition);
        operand = progress_[definition] == Progress::Placed ? operand : stand_in(operand.local);
      }
    }
    body_.instructions.push_back(instruction);
    progress_[index] = Progress::Placed;
    for (const LocalId result : instruction.results) {
      if (const std::optional<LocalId> variable = variables_[index_of(result)]) {
        body_.instructions.push_back(
            {Instruction::Kind::Bind, {}, {Operand::of(*variable), Operand::of(result)}});
      }
    }
  }

  Operand stand_in(LocalId local) {
    std::optional<LocalId>& variable = variables_[index_of(local)];
    if (!variable) {
      variable = body_.locals.add("");
      body_.instructions.push_back({Instruction::Kind::NewVariable, {*variable}, {}});
    }
    return Operand::reader_of(*variable);
  }

  Body body_;
  std::vector<std::size_t> definitions_;
  std::vector<Instruction> waiting_;
  std::vector<Progress> progress_;
  std::vector<std::optional<LocalId>> variables_;
};

}  // namespace

Body order_goals(Body body, ProcedureId self) {
  return Ordering(std::move(body)).run(self);
}

}  // namespace glp2cpp::codegen
