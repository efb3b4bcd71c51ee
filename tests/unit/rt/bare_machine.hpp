// A machine for a small program that has no compiled code, so every goal follows the table.
#pragma once

#include <gtest/gtest.h>

#include <array>

#include "rt/core/print.hpp"

namespace glp::detail {

// copy([X|Xs], [X?|Ys?]) :- copy(Xs?, Ys).  copy([], []).
// either([X|_], _, X?).  either(_, [X|_], X?).
inline constexpr std::array<Procedure, 2> kBareProcedures{{
    {.name = "copy", .arity = 2, .clauses = ". w0 w1 . r0 r2 p0 r1 w2; a0 a0;"},
    {.name = "either", .arity = 3, .clauses = ". w0 w1 w2 r0; w1 . w0 w2 r0;"},
}};
inline constexpr const Procedure& kCopy = kBareProcedures[0];
inline constexpr const Procedure& kEither = kBareProcedures[1];
inline constexpr Program kBareProgram{.procedures = kBareProcedures.data(), .procedure_count = 2};

class BareMachine : public testing::Test, public Observer {
 public:
  void printed(std::string_view /*line*/) override {}
  void failed(const GoalView& /*goal*/, std::string_view reason) override {
    failures.emplace_back(reason);
  }
  void abandoned(std::span<Term* const> /*goals*/, std::size_t count) override { lost += count; }

  void run() {
    while (machine.step() == Progress::Busy) {
    }
  }

  std::string text(Term term) { return Printer(machine, PrintStyle::Answer).print(term); }
  Root variable() { return machine.add_root(machine.new_writer()); }
  Term reader(Root variable) { return reader_of(machine[variable]); }

  std::vector<std::string> failures;
  std::size_t lost = 0;
  Machine machine{kBareProgram, *this, {.nursery = 1024}};
};

}  // namespace glp::detail
