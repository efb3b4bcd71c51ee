// Each pass, on a clause that it must change and on one that it must leave.
#include "codegen/passes/passes.hpp"

#include <regex>

#include "tests/unit/codegen/compiled.hpp"

namespace glp2cpp::codegen {
namespace {

constexpr std::string_view kHelpers = R"(
procedure f(Integer?, Integer).
f(X, X?).
procedure copy(List(Integer)?, List(Integer)).
copy(Xs, Xs?).
procedure use(Integer?).
use(_).
)";

// The first clause of `p`, with its goals in order.
class Clause {
 public:
  explicit Clause(const std::string& source)
      : compiled_(source + std::string(kHelpers)),
        id(compiled_.id("p")),
        matrix(build_matrix(compiled_.plan, id)),
        body(order_goals(lower(compiled_.plan, id, matrix, 0), id)) {}

  // On one line.
  [[nodiscard]] std::string text(const Body& shown) const {
    const std::string lines = print_body(compiled_.plan, matrix, shown);
    return std::regex_replace(lines.substr(4, lines.size() - 5), std::regex("\n +"), "; ");
  }

  [[nodiscard]] Body kept() const {
    return keep_matched(pass_writers(body), compiled_.plan, matrix, matrix.rows[0]);
  }

  [[nodiscard]] Body recycled(const Body& from) const {
    return recycle_cells(from, matrix, matrix.rows[0]);
  }

 private:
  Compiled compiled_;

 public:
  ProcedureId id;
  Matrix matrix;
  Body body;
};

TEST(ChooseInlining, TakesOneSideOfACycleAndNothingWithTwoCallers) {
  const Compiled program(R"(procedure ping. ping :- pong, twice.   procedure pong. pong :- ping.
                            procedure twice. twice.   procedure top. top :- twice, once.
                            procedure once. once.)");
  const auto is_inlined = [&](const char* name) {
    return program.plan.procedures[program.id(name)].is_inlined;
  };
  EXPECT_NE(is_inlined("ping"), is_inlined("pong"));
  EXPECT_FALSE(is_inlined("twice"));
  EXPECT_FALSE(is_inlined("once"));
}

TEST(OrderGoals, PutsProducersFirst) {
  const Clause p("procedure p(Integer?, Integer). p(A, D?) :- f(C?, D), f(B?, C), f(A?, B).");
  EXPECT_EQ(p.text(p.body), "A = arg1; B = call f(A); C = call f(B); D = call f(C); return (D)");
}

TEST(OrderGoals, BreaksACycleWithARealVariable) {
  const Clause p("procedure p. p :- f(A?, B), f(B?, A).");
  EXPECT_EQ(p.text(p.body),
            "t2 = new variable; A = call f(t2?); B = call f(A); bind t2, B; return ()");
}

TEST(OrderGoals, MovesTheRecursionLast) {
  const Clause p("procedure p(Integer?). p(N) :- p(N?), use(N?).");
  EXPECT_EQ(p.text(p.body), "N = arg1; call use(N); call p(N); return ()");
}

TEST(Lower, QueuesACallWithATermAtAProducedPosition) {
  const Clause p("procedure p(Integer?). p(N) :- f(N?, 3).");
  EXPECT_EQ(p.text(p.body), "N = arg1; spawn f(N, 3); return ()");
}

TEST(PropagateCopies, RemovesSecondNames) {
  const Clause p("procedure p(Integer?, Integer). p(A, D?) :- B = A?, C = B?, f(C?, D).");
  EXPECT_EQ(p.text(propagate_copies(p.body)), "A = arg1; D = call f(A); return (D)");
}

TEST(PassWriters, HandsOnTheGoalsWriter) {
  const Clause p("Ask ::= ask(Integer?). procedure p(Ask?, Ask). p(ask(R?), ask(R)).");
  EXPECT_EQ(p.text(pass_writers(p.body)), "R = arg1.ask/1.1; t1 = build ask/1 of (R); return (t1)");
}

TEST(PassWriters, KeepsAVariableThatIsReadAgain) {
  const Clause p("Ask ::= ask(Integer?). procedure p(Ask?, Ask). p(ask(R?), ask(R)) :- use(R?).");
  EXPECT_EQ(p.text(pass_writers(p.body)), p.text(p.body));
}

TEST(FuseArithmetic, JoinsAValueWithItsOnlyUse) {
  const Clause p("procedure p(Real?, Real). p(A, C?) :- C := B? * 2, B := A? + 1.");
  EXPECT_EQ(p.text(fuse_arithmetic(p.body)), "A = arg1; C = compute ((A + 1) * 2); return (C)");
}

TEST(FuseArithmetic, KeepsAValueThatIsUsedTwice) {
  const Clause p("procedure p(Real?, Real). p(A, C?) :- C := B? * B?, B := A? + 1.");
  EXPECT_EQ(p.text(fuse_arithmetic(p.body)), p.text(p.body));
}

TEST(DropUnused, KeepsWhatMayAbort) {
  const Clause p("procedure p(Integer?, Integer?). p(A, _) :- _ := 1 // A?, _ = [A?].");
  EXPECT_EQ(p.text(drop_unused(p.body)), "A = arg1; t2 = compute (1 // A); return ()");
}

TEST(FormLoop, LoopsUnderAConstructor) {
  const Clause p("procedure p(Integer?, List(Integer)). p(N, [N?|Ns?]) :- p(N?, Ns).");
  EXPECT_EQ(p.text(form_loop(p.body, p.id)),
            "N = arg1; t2 = build [_|_] of (N, <hole>); give (t2) and loop on (N) into (t2.2)");
}

TEST(FormLoop, LetsOutputsChangePlaces) {
  const Clause p("procedure p(Integer, Integer). p(A?, B?) :- p(B, A).");
  EXPECT_EQ(p.text(form_loop(p.body, p.id)),
            "give (<hole>, <hole>) and loop on () into (output2, output1)");
}

TEST(FormLoop, KeepsACallWhoseResultIsReadOrCopied) {
  for (const char* const clause :
       {"p([X?, X?], Y?) :- p(_, X), Y = 1.", "p([], Y?) :- p(_, X), f(X?, Y)."}) {
    const Clause p(std::string("procedure p(List(Integer), Integer). ") + clause);
    EXPECT_FALSE(form_loop(p.body, p.id).loop) << clause;
  }
}

TEST(CarrySums, AddsOnTheWayDown) {
  const Clause p(R"(procedure p(List(Integer)?, List(Integer), Integer).
                    p([X|Xs], [X?|Ys?], N?) :- p(Xs?, Ys, M), f(X?, W), N := W? * 2 + (M? - 1).
                    p([], [], 0).)");
  EXPECT_EQ(p.text(*carry_sums({p.body}, p.id)[0]),
            "X = arg1.head; Xs = arg1.tail; W = call f(X); N = compute ((W * 2) + (sum2 - 1)); "
            "t6 = build [_|_] of (X, <hole>); "
            "give (t6, <hole>) and loop on (Xs) into (t6.2, output2) with sum2 = N");
}

TEST(CarrySums, LeavesWhatDependsOnTheOrder) {
  for (const char* const source : {
           "procedure p(Real). p(N?) :- p(M), N := M? + 0.1.",
           "procedure p(Number). p(N?) :- p(M), N := M? + 1.",
           "procedure p(Integer). p(N?) :- p(M), N := 1 - M?.",
           "procedure p(Integer). p(N?) :- p(M), N := M? * 2 + 1.",
           "procedure p(Integer). p(N?) :- p(M), N := M? + M?.",
           "procedure p(Integer). p(N?) :- p(M), N := M? + 1, use(N?).",
           "procedure p(Integer, Integer). p(N?, 0) :- p(M, K), N := M? + K?.",
       }) {
    const Clause p(source);
    EXPECT_FALSE(carry_sums({p.body}, p.id)[0]->loop) << source;
  }
}

TEST(CarrySums, NeedsEveryLoopToKeepTheOutput) {
  const Compiled program(R"(procedure p(Integer?, Integer, Integer).
                            p(0, N?, K?) :- p(1, M, K), N := M? + 1.
                            p(1, N?, K?) :- p(2, K, N).
                            p(2, 0, 0).)");
  EXPECT_FALSE(program.function("p").bodies[0]->loop);
  EXPECT_TRUE(program.function("p").bodies[1]->loop);
}

constexpr std::string_view kBoxes = R"(
Box ::= box(Side, List(Integer)) ; ask(Integer?).
Side ::= left ; right.
)";

TEST(KeepMatched, PassesOnAWholeTermAndRecyclesNoPartOfIt) {
  const Clause p(R"(One ::= one(Integer).  Pair ::= pair(One, String).
                    procedure p(Pair?, Pair, One).
                    p(pair(one(X), a), pair(one(X?), a), one(X?)).
                    p(P, P?, one(0)).)");
  EXPECT_EQ(p.text(p.recycled(p.kept())),
            "X = arg1.pair/2.1.one/1.1; t2 = arg1; t3 = build one/1 of (X); return (t2, t3)");
}

TEST(KeepMatched, BuildsWhatCouldLieInsideItself) {
  for (const char* const source :
       {"procedure p(List(Integer)?, List(Integer)). p([X|Xs], [X?|Xs?]). p([], []).",
        "A ::= f(B). B ::= nil ; f(B). procedure p(A?, A). p(f(X), f(X?)).",
        "A(X) ::= f(X). procedure(X) p(A(X)?, A(X)). p(f(X), f(X?)).",
        "A ::= f(_). procedure p(A?, A). p(f(X), f(X?))."}) {
    const Clause p(source);
    EXPECT_EQ(p.text(p.kept()), p.text(p.body)) << source;
  }
}

TEST(KeepMatched, PassesOnAHollowMessage) {
  const Clause p(std::string(kBoxes) + "procedure p(Box?, Box). p(ask(R?), ask(R)). p(B, B?).");
  EXPECT_EQ(p.text(p.kept()), "t1 = arg1; return (t1)");
}

TEST(KeepMatched, KeepsATermOnce) {
  const Clause p(R"(One ::= one(Integer).
                    procedure p(One?, One, One). p(one(X), one(X?), one(X?)).)");
  EXPECT_EQ(p.text(p.kept()),
            "X = arg1.one/1.1; t1 = arg1; t2 = build one/1 of (X); return (t1, t2)");
}

TEST(KeepMatched, BuildsWhatDiffersOrHasASharedPart) {
  for (const char* const clause : {"p(box(left, Xs), box(right, Xs?), []).",
                                   "p(box(S, Xs), box(S?, Xs?), Xs?) :- ground(Xs?) | true."}) {
    const Clause p(std::string(kBoxes) + "procedure p(Box?, Box, List(Integer)). " + clause +
                   " p(B, B?, []).");
    EXPECT_EQ(p.text(p.kept()), p.text(p.body)) << clause;
  }
}

TEST(RecycleCells, SkipsAStructureThatIsBeingMarked) {
  const Clause p(R"(procedure p(List(Integer)?, List(Integer)).
                    p([_|Xs], [0|Xs?]) :- ground(Xs?) | true.
                    p([], []).)");
  EXPECT_EQ(p.text(p.recycled(p.body)), p.text(p.body));
}

TEST(RecycleCells, UsesEachMatchedCellOnce) {
  const Clause p(R"(procedure p(List(Integer)?, List(Integer)).
                    p([X|Xs], [X?, X?|Xs?]).
                    p([], []).)");
  EXPECT_EQ(p.text(p.recycled(p.body)),
            "X = arg1.head; Xs = arg1.tail; t2 = build [_|_] of (X, Xs) in arg1; "
            "t3 = build [_|_] of (X, t2); return (t3)");
}

TEST(RecycleCells, NeedsTheSameSize) {
  const Clause p(R"(One ::= one(Integer). Two ::= two(Integer, Integer).
                    procedure p(One?, Two). p(one(X), two(X?, X?)).)");
  EXPECT_EQ(p.text(p.recycled(p.body)), p.text(p.body));
}

TEST(UnboxReals, CarriesAnAccumulatorRoundALoop) {
  const Compiled program(R"(
    procedure halve(Real?, Real?, Real).
    halve(X, Least, Y?) :- X? > Least? | H := X? / 2, halve(H?, Least?, Y).
    halve(X, _, X?) :- otherwise | true.
    procedure matches(Real?).
    matches(0.0).
    matches(X) :- otherwise | H := X? / 2, matches(H?).)");
  const Function halve = program.function("halve");
  EXPECT_EQ(halve.unboxed, std::set{PositionId{0}});
  EXPECT_EQ(print_body(program.plan, halve.matrix, *halve.bodies[0]),
            "    unboxed X = arg1\n"
            "    Least = arg2\n"
            "    unboxed H = compute (X / 2)\n"
            "    give (<hole>) and loop on (H, Least) into (output1)\n");
  EXPECT_TRUE(program.function("matches").unboxed.empty());
}

TEST(Shortcuts, CoverTheBaseCasesOfADivider) {
  const Compiled program(R"(
    procedure fib(Integer?, Integer).
    fib(0, 0).
    fib(1, 1).
    fib(N, F?) :- N? > 1 | A := N? - 1, B := N? - 2, fib(A?, C), fib(B?, D), F := C? + D?.
    procedure count(Integer?).
    count(0).
    count(N) :- N? > 0 | M := N? - 1, count(M?).)");
  const std::vector<Shortcut> shortcuts = program.function("fib").shortcuts;
  ASSERT_EQ(shortcuts.size(), 2U);
  EXPECT_EQ(shortcuts[1].clause, 1U);
  EXPECT_EQ(shortcuts[1].results[0].constant->integer, 1);
  EXPECT_TRUE(program.function("count").shortcuts.empty());
}

TEST(Fifo, QueuesEveryGoal) {
  const Compiled program("procedure p(Integer?). p(N) :- M := N? + 1, p(M?).", Schedule::Fifo);
  EXPECT_EQ(print_ir(program.typed, {.schedule = Schedule::Fifo}),
            "p/1  % a.glp:1\n"
            "  clause 1:\n"
            "    N = arg1\n"
            "    M = new variable\n"
            "    t2 = build '+'/2 of (N, 1)\n"
            "    spawn ':='(M, t2)\n"
            "    spawn p(M?)\n"
            "    return ()\n");
}

}  // namespace
}  // namespace glp2cpp::codegen
