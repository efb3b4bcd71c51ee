// Unfolding defined guards, by the paper's matching table.

#include <gtest/gtest.h>

#include "tests/unit/frontend/support.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr std::string_view kUnitClauses = R"(
  procedure top(_, _?).       top(V?, [V|_]).
  procedure zero(_?).         zero(0).
  procedure two(_?).          two([1, 2]).
  procedure wrap(_?, _).      wrap(V, box(V?)) :- true.
  procedure small(_?).        small(0). small(1).
  procedure busy(_?).         busy(_) :- use(1).
  procedure picky(_?).        picky(V) :- known(V?) | true.
  procedure use(_?).          use(_).
  procedure p(_, _).
)";

void expect_unfolded(Rows rows) {
  for (const auto& [text, expected] : rows) {
    const Linked linked(std::string(kUnitClauses) + text);
    const std::string found =
        linked.diagnostics.has_errors()
            ? linked.names()
            : clause_shape(linked.program, linked.procedure("p").clauses.at(0));
    EXPECT_EQ(found, expected) << text;
  }
}

TEST(DefinedGuards, APatternMovesIntoTheHead) {
  expect_unfolded({
      {"p(S, R?) :- top(R, S?) | true.", "([R | Part], R?)"},
      {"p(A, B) :- zero(A?), two(B?) | true.", "(0, [1, 2 | []])"},
      {"p(A, B) :- two([A?|B?]) | true.", "(1, [2 | []])"},
      {"p(f(A), _) :- zero(A?) | use(A?).", "(f(0), _) :- use(0)"},
      {"p(C, M?) :- receive(M, C?, Rest), known(M?) | use(Rest?).",
       "(ch([M | In], Out?), M?) :- known(M?) | use(ch(In?, Out))"},
  });
}

TEST(DefinedGuards, AWriterIsGivenTheClausesTerm) {
  expect_unfolded({
      {"p(A, B?) :- wrap(A?, B) | true.", "(A, box(A?))"},
      {"p(A, B?) :- B = f(A?) | true.", "(A, f(A?))"},
      {"p(A?, B?) :- new_channel(A, B) | true.", "(ch(Xs?, Ys), ch(Ys?, Xs))"},
      {"p(_, R?) :- top(R, [7]) | true.", "(_, 7)"},
  });
}

TEST(DefinedGuards, TheirOrderDoesNotMatter) {
  expect_unfolded({
      {"p(S, _) :- top(V, S?), zero(V?) | true.", "([0 | Part], _)"},
      {"p(S, _) :- zero(V?), top(V, S?) | true.", "([0 | Part], _)"},
      {"p(_, _) :- zero(V?), V = 0 | true.", "(_, _)"},
  });
}

TEST(DefinedGuards, EachCallIsRenamedApart) {
  const Linked linked(std::string(kUnitClauses) + "p(A, B) :- top(_, A?), top(_, B?) | true.");
  const std::vector<Term>& head = linked.procedure("p").clauses.at(0).head;
  EXPECT_NE(head.at(0).items()[0].variable, head.at(1).items()[0].variable);
  EXPECT_NE(head.at(0).tail().variable, head.at(1).tail().variable);
}

TEST(DefinedGuards, OneThatCannotMatchIsAnError) {
  expect_unfolded({
      {"p(_, _) :- zero(0.0) | true.", "guard-never-matches"},
      {"p(_, _) :- two([1]) | true.", "guard-never-matches"},
      {"p(A, _) :- zero(A?), two(A?) | true.", "guard-never-matches"},
      {"p(A, _) :- A? = a | true.", "guard-never-matches"},
      {"p(C, _) :- receive(msg(_), C?, _) | true.", "guard-never-matches"},
      {"p(_, _) :- wrap(_, _) | true.", "guard-never-matches"},
      {"p(_, _) :- zero(A?) | now(A).", "guard-never-matches"},
      {"p(A?, _) :- A = f(A?) | true.", "guard-never-matches"},
      {"p(_, _) :- A = B?, B = A? | true.", "guard-never-matches"},
  });
}

TEST(DefinedGuards, OnlyAUnitClauseIsOne) {
  expect_unfolded({
      {"p(A, _) :- small(A?) | true.", "not-a-defined-guard"},
      {"p(A, _) :- busy(A?) | true.", "not-a-defined-guard"},
      {"p(A, _) :- picky(A?) | true.", "not-a-defined-guard"},
      {"p(A, B) :- p(A?, B?) | true.", "not-a-defined-guard"},
      {"p(A?, _) :- A := 1 | true.", "not-a-defined-guard"},
  });
}

TEST(DefinedGuards, TheClauseAsWrittenIsKept) {
  const Linked linked(std::string(kUnitClauses) + "p(S, R?) :- top(R, S?) | true.");
  const Clause& clause = linked.procedure("p").clauses.at(0);
  EXPECT_EQ(clause_shape(linked.program, clause.as_written()), "(S, R?) :- top(R, S?) | ");
  EXPECT_EQ(linked.program.sources.text(clause.head.at(0).range), "top(R, S?)");
}

TEST(DefinedGuards, TermsThatDoubleAreRefused) {
  std::string clause = "p(V0, V40?) :- ";
  for (int i = 0; i < 40; ++i) {
    const std::string from = "V" + std::to_string(i) + "?";
    clause += "V" + std::to_string(i + 1) + " = f(" + from;
    clause += ", " + from + "), ";
  }
  expect_unfolded({{clause + "ground(V0?) | true.", "unfolding-too-large"}});
}

}  // namespace
}  // namespace glp2cpp::frontend
