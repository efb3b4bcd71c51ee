// Fuzzes what a compiled program does with its goal before it runs it: parsing and checking.

#include <cstdint>
#include <optional>
#include <string>

#include "frontend/link.hpp"
#include "tests/fuzz/reports.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp::fuzz {
namespace {

using namespace frontend;

constexpr std::string_view kProgram = R"(
Call ::= add ; read(Integer?) ; Real.
Tree(T) ::= leaf ; node(Tree(T), T, Tree(T)).

procedure monitor(Stream(Call)?, Integer?).
monitor([add|Calls], N) :- More := N? + 1, monitor(Calls?, More?).
monitor([read(N?)|Calls], N) :- monitor(Calls?, N?).
monitor([], _).

procedure(T) mirror(Tree(T)?, Tree(T)).
mirror(leaf, leaf).
mirror(node(L, X, R), node(R1?, X?, L1?)) :- mirror(L?, L1), mirror(R?, R1).

procedure(T) first(OpenStream(T)?, T).
first([X|_], X?).

procedure keep(Term?, _?, Constant?, Exp?).
keep(_, _, _, _).

procedure main.
main.
)";

// Each goal may add states to the automaton, so the program is checked afresh now and then.
constexpr std::size_t kGoalsPerProgram = 500;

typecheck::TypedProgram& checked_program() {
  static std::optional<typecheck::TypedProgram> typed;
  static std::size_t goals = 0;
  if (goals++ % kGoalsPerProgram == 0) {
    Diagnostics diagnostics;
    Program program = link(single_source("main.glp", std::string(kProgram)), diagnostics);
    typed.emplace(typecheck::check(std::move(program), diagnostics));
    require(!diagnostics.has_errors(), "the program checks");
  }
  return *typed;
}

void run(std::string_view text) {
  typecheck::TypedProgram& typed = checked_program();
  Diagnostics diagnostics;
  const std::optional<Clause> goal = parse_goal(typed.program(), text, diagnostics);
  const bool may_run = goal && typecheck::check_goal(typed, *goal, diagnostics);
  require(may_run != diagnostics.has_errors(), "a goal runs, or there is an error that says why");
  check_reports(diagnostics, typed.program().sources, text);
}

}  // namespace
}  // namespace glp2cpp::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  glp2cpp::fuzz::run({reinterpret_cast<const char*>(data), size});
  return 0;
}
