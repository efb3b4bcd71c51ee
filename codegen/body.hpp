// What a clause does once it has committed: a straight line of instructions, each of which
// assigns its own locals, and then a return or the next turn of a loop.
#pragma once

#include <map>
#include <set>

#include "codegen/match/matrix.hpp"

namespace glp2cpp::codegen {

struct Instruction {
  enum class Kind : std::uint8_t {
    // The result is the operand.
    Copy,
    // The result is the operand, marked as ground so that it may be copied.
    Share,
    // The result is the writer of a new variable.
    NewVariable,
    // A list cell or structure of `shape`, perhaps in the cell that was matched at `recycles`.
    Build,
    // `expression` over the operands.
    Compute,
    // A function or kernel, with its inputs as operands and its outputs as results.
    Call,
    // Queues a goal, with all its arguments as operands.
    Spawn,
    // Assigns the second operand to the first, a writer.
    Bind,
  };

  Kind kind = Kind::Copy;
  std::vector<LocalId> results;
  std::vector<Operand> operands;

  Key shape = {};
  std::optional<PositionId> recycles = {};
  Expression expression = {};

  // A spawned goal may be a guard instead.
  std::optional<ProcedureId> callee = {};
  Guard guard = Guard::Known;

  [[nodiscard]] bool calls(ProcedureId id) const { return kind == Kind::Call && callee == id; }

  [[nodiscard]] bool copies_position() const {
    return kind == Kind::Copy && operands[0].kind == Operand::Kind::Position;
  }
};

// Where an output of the loop's next turn goes.
struct Destination {
  enum class Kind : std::uint8_t { Output, Field, Nowhere };

  Kind kind = Kind::Nowhere;

  // Which output of this turn, or which field of `cell`; both count from 0.
  std::size_t index = 0;
  LocalId cell{};
};

// What the turns up to this one add to an output.
struct Sum {
  std::size_t output = 0;
  Operand value;
};

struct Loop {
  std::vector<Operand> inputs;
  std::vector<Destination> destinations;
  std::vector<Sum> sums = {};

  // Whether the next turn's output goes where this turn's does.
  [[nodiscard]] bool keeps(std::size_t output) const {
    const Destination& to = destinations[output];
    return to.kind == Destination::Kind::Output && to.index == output;
  }
};

struct Body {
  // A local that is no variable of the source has an empty name.
  Store<LocalId, std::string> locals;
  std::vector<Instruction> instructions;

  // One for each output. It is a hole if the loop supplies it.
  std::vector<Operand> results;
  std::optional<Loop> loop;

  // The locals that hold a real without its box, when they hold one.
  std::set<LocalId> unboxed;
};

// One for each clause; none for a clause that the matching tree never commits to.
using Bodies = std::vector<std::optional<Body>>;

// Calls `visit` on every operand of the body, in order.
template <typename SomeBody, typename Visit>
void for_each_operand(SomeBody& body, const Visit& visit) {
  for (auto& instruction : body.instructions) {
    for (auto& operand : instruction.operands) {
      visit(operand);
    }
  }
  for (auto& operand : body.results) {
    visit(operand);
  }
  if (body.loop) {
    for (auto& operand : body.loop->inputs) {
      visit(operand);
    }
    for (auto& sum : body.loop->sums) {
      visit(sum.value);
    }
  }
}

// A loop is no call.
bool calls(const Bodies& bodies, ProcedureId id);

// The outputs that have a running sum, each with the first clause that adds to it.
std::map<std::size_t, std::size_t> find_sums(const Bodies& bodies);

// How many operands use each local.
std::vector<std::size_t> count_uses(const Body& body);

// The instruction that assigns each local; the number of instructions if none does.
std::vector<std::size_t> find_definitions(const Body& body);

// The body of a regular clause, in source order. Under `fast`, a local may be used before the
// instruction that assigns it, or by it.
Body lower(const Plan& plan, ProcedureId id, const Matrix& matrix, std::size_t clause);

std::string print_body(const Plan& plan, const Matrix& matrix, const Body& body);

}  // namespace glp2cpp::codegen
