#include <fmt/core.h>

#include "tests/unit/codegen/compiled.hpp"

namespace glp2cpp::codegen {
namespace {

TEST(Plan, TellsHabitsApart) {
  const Compiled program(R"(
    procedure from(Integer?, Stream(Integer)).
    from(N, [N?|Ns?]) :- M := N? + 1, from(M?, Ns).
    procedure drain(Stream(Integer)?).
    drain([_|Xs]) :- drain(Xs?).
    drain([]).
    procedure each(Stream(Integer)?).
    each([X|Xs]) :- from(X?, Ys), drain(Ys?), each(Xs?).
    each([]).
    procedure both.
    both :- both, both.
    procedure spin(Integer?, Integer).
    spin(N, R?) :- spin(N?, R).)");
  const auto habit = [&](const char* name) {
    return program.plan.procedures[program.id(name)].habit;
  };
  EXPECT_EQ(habit("from"), Habit::Producer);
  EXPECT_EQ(habit("drain"), Habit::Consumer);
  EXPECT_EQ(habit("each"), Habit::Plain);
  EXPECT_EQ(habit("both"), Habit::Divider);
  EXPECT_EQ(habit("spin"), Habit::Plain);
}

TEST(Plan, FindsCyclesAndHeights) {
  const Compiled program(R"(procedure a. a :- b.   procedure b. b :- c.
                            procedure c. c :- b, d.   procedure d. d.)");
  const auto of = [&](const char* name) { return program.plan.procedures[program.id(name)]; };
  EXPECT_EQ(of("b").cycle, of("c").cycle);
  EXPECT_GT(of("a").cycle, of("b").cycle);
  EXPECT_GT(of("b").cycle, of("d").cycle);
  EXPECT_EQ(of("a").height, 2U);
}

TEST(Plan, CompilesOnlyTheRootProceduresThatAreCalled) {
  const Compiled program("procedure p(Stream(Integer)). p(Xs?) :- merge([1], [2], Xs).");
  const frontend::Program& linked = program.typed.program();
  EXPECT_EQ(program.plan.procedures[*linked.root_procedure("merge", 3)].role, Role::Function);
  EXPECT_EQ(program.plan.procedures[*linked.root_procedure("mwm", 2)].role, Role::Table);
}

TEST(Tree, CompilesAClauseWithManyGuardedVariables) {
  std::string types;
  std::string head;
  std::string guards = "0 < 1";
  for (int index = 0; index < 16; ++index) {
    types += "Integer?, ";
    head += fmt::format("X{}, ", index);
    guards += fmt::format(", X{}? > 0", index);
  }
  const Compiled program(
      fmt::format("procedure p({}Integer). p({}1) :- {} | true.", types, head, guards));
  EXPECT_TRUE(program.function("p").bodies[0]);
}

// Each clause looks at its own two arguments, so that no test settles many clauses.
TEST(Tree, GrowsInProportionToOverlappingHeads) {
  constexpr int kArguments = 12;
  std::string source = "Switch ::= on ; off. procedure p(";
  std::string anything;
  for (int index = 0; index < kArguments; ++index) {
    source += "Switch?, ";
    anything += "_, ";
  }
  source += "Integer).\n";
  std::size_t clauses = 0;
  for (int first = 0; first < kArguments; ++first) {
    for (int second = first + 1; second < kArguments; ++second) {
      source += "p(";
      for (int index = 0; index < kArguments; ++index) {
        source += index == first ? "on, " : (index == second ? "off, " : "_, ");
      }
      source += fmt::format("{}).\n", ++clauses);
    }
  }
  const Function function = Compiled(source + "p(" + anything + "0).").function("p");
  const std::vector<std::size_t> entries = count_entries(function.tree);
  EXPECT_LT(entries.size() - std::count(entries.begin(), entries.end(), 0), 12 * clauses);
}

}  // namespace
}  // namespace glp2cpp::codegen
