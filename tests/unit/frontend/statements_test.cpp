// Clauses, declarations and definitions: their grammar, their placement, and recovery from errors.

#include <gtest/gtest.h>

#include "frontend/link.hpp"
#include "frontend/print.hpp"
#include "tests/unit/frontend/support.hpp"

namespace glp2cpp::frontend {
namespace {

// Each row is what follows `p(X) :-`.
void expect_bodies(Rows rows) {
  for (const auto& [text, expected] : rows) {
    const Linked linked("procedure q. q. procedure p(_). p(X) :- " + text + ".");
    const std::string found =
        linked.diagnostics.has_errors()
            ? linked.names()
            : clause_shape(linked.program, linked.procedure("p").clauses.at(0));
    EXPECT_EQ(found, expected) << text;
  }
}

void expect_reports(Rows rows) {
  for (const auto& [text, expected] : rows) {
    EXPECT_EQ(Linked(text).reports(), expected) << text;
  }
}

TEST(Clauses, Goals) {
  expect_bodies({
      {"true", "(X)"},
      {"q, true, q()", "(X) :- q(), q()"},
      {"'q'@alice", "(X) :- q()"},
      {"Y := X? + 1, Z = Y? = 2", "(X) :- :=(Y, +(X?, 1)), =(Z, =(Y?, 2))"},
      {"T=..[f|X?], L..=T?", R"((X) :- =..(T, ["f" | X?]), ..=(L, T?))"},
      {":=(Y, 1), =(Z, 2)", "(X) :- :=(Y, 1), =(Z, 2)"},
      {"Y = +", R"((X) :- =(Y, "+"))"},
      {"ground(X?), wait(1)", "(X) :- ground(X?), wait(1)"},
      {"X? > 1", "comparison-in-body"},
      {"f(Y) = X?", "assignment-to-term"},
      {"X?", "variable-as-goal"},
      {"M # q", "bad-qualifier"},
      {"a # b # q", "bad-qualifier"},
      {"q ; q", "no-disjunction"},
      {"(q, q -> q ; q)", "no-if-then-else"},
      {"q, !", "no-cut"},
  });
}

TEST(Clauses, UnaryMinusIsSubtractionInArithmetic) {
  expect_bodies({
      {"Y := -(X? + 1) * abs(-(2))", "(X) :- :=(Y, *(-(0, +(X?, 1)), abs(-(0, 2))))"},
      {"-(X?) < -X? | q", "(X) :- <(-(0, X?), -(0, X?)) | q()"},
      {"Y = -(X?)", "(X) :- =(Y, -(X?))"},
  });
}

TEST(Clauses, Guards) {
  expect_bodies({
      {"otherwise | true", "(X) :- otherwise() | "},
      {"((known(X?))), (X? > 1) | q", "(X) :- known(X?), >(X?, 1) | q()"},
      {"(X? + 2) mod 5 =:= 0 | q", "(X) :- =:=(mod(+(X?, 2), 5), 0) | q()"},
      {"((X?) * 2 >= (1)) | q", "(X) :- >=(*(X?, 2), 1) | q()"},
      {"abs(X?) < 1, a @< X? | q", R"((X) :- <(abs(X?), 1), @<("a", X?) | q())"},
      {R"([X?] =?= f(1), (1, 2) =?\= X? | q)",
       R"((X) :- =?=([X? | []], f(1)), =?\=(,(1, 2), X?) | q())"},
      {"<(X?, 1) | q", "(X) :- <(X?, 1) | q()"},
      {"true | q", "true-as-guard"},
      {"known(X?) |", "missing-body"},
      {"~known(X?) | q", "no-negation"},
      {"0 < X? < 9 | q", "syntax-error"},
      {"tuple(X?) | q", "unknown-guard"},
      {"is_list(X?) | q", "unknown-guard"},
      {"known(X?, 1) | q", "wrong-arity"},
  });
}

TEST(Clauses, WhatNeedsAPlatformIsRefusedUnlessTheProgramDefinesIt) {
  for (const std::string goal : {"widowed_writer(_) | true",
                                 "widowed_reader(X?) | true",
                                 "widowed(X?) | true",
                                 "set_clock(1)",
                                 "start_clock(1)",
                                 "rated(1, _)",
                                 "step_clock(1, _)",
                                 "send_to_net([])",
                                 "authorise_link(1, 2)",
                                 "self_key(_)",
                                 "sign(1, 2, _)",
                                 "signature(1, _)",
                                 "peer_address(1, _)",
                                 "peer_app(1, _)",
                                 "self_app(_, _)",
                                 "punch_udp(a)",
                                 "declare(a)",
                                 "remove(a)",
                                 "decompose_module(X?, _, _, _)",
                                 "find_type(1, [], _)",
                                 "opaque_type(1, X?, _)",
                                 "load_file(a, _)",
                                 "compile(a, _)",
                                 "miniapp(1)",
                                 "miniapp_person(1, 2)"}) {
    expect_bodies({{goal, "not-supported"}});
  }
  expect_reports(
      {{"procedure sign(_, _, _). sign(1, 2, 3). procedure p. p :- sign(_, _, _).", ""}});
}

TEST(Clauses, Heads) {
  expect_reports({
      {"procedure tick(). tick. tick().", ""},
      {"procedure a.a.procedure b.b:-a.", ""},
      {"procedure 'two words'. 'two words'.", ""},
      {"procedure procedure. procedure.", ""},
      {"procedure procedure(_). procedure(1). procedure(2) :- procedure(_).", ""},
      {"procedure exported(_). exported(1).", ""},
      {"procedure mod(_). mod(1) :- mod(_).", ""},
      {"procedure type. type :- type.", ""},
      {"procedure not(_?). not(X) :- not(X?).", ""},
      {"procedure :=(Integer, Integer?). X? := X.", ""},
      {"procedure =(Integer?, Integer). X = X?.", ""},
      {"procedure <(Integer?, Integer?). _ < _. 1 < 2. a < b.", ""},
      {"procedure p. m # p.", "bad-qualifier@1:14"},
  });
}

TEST(Clauses, Placement) {
  expect_reports({
      {"procedure p(_). p(1). procedure p(_, _). p(1, 2).", ""},
      {"procedure p.", "missing-clauses@1:11"},
      {"p. p.", "missing-declaration@1:1"},
      {"p. procedure p.", "misplaced-clause@1:1"},
      {"procedure p. T ::= t. p.", "misplaced-clause@1:23"},
      {"procedure p. p. T ::= t. p. p.", "misplaced-clause@1:26"},
      {"procedure p(_). p(1, 2).", "head-mismatch@1:17"},
      {"procedure count. count. cuont.", "head-mismatch@1:25"},
      {"procedure p. p. procedure p. p.", "duplicate-declaration@1:27"},
      {"procedure p. p. -expose(a).", "late-directive@1:17 expose-outside-self@1:25"},
  });
}

TEST(Declarations, ParametersAreListedOrElseImplicit) {
  for (const auto& [text, expected] : Rows{
           {"procedure(T) p(T?, T).", "procedure(T) p(T?, T)."},
           {"procedure p(B, Channel(A, Stream(B))?).",
            "procedure(A, B) p(B, Channel(A, Stream(B))?)."},
           {"procedure p (Stream (Integer ?) ?, _?).", "procedure p(Stream(Integer?)?, _?)."},
           {"procedure p(Stream?, Stream(Stream)).", "procedure p(Stream(_)?, Stream(Stream(_)))."},
           {"procedure p(T?, T).", "undefined-type"},
           {"procedure(A) p(Stream(A), Stream(B)).", "undefined-type"},
           {"procedure() p(_, _).", "syntax-error"},
           {"procedure(A, A) p(A, A).", "repeated-parameter"},
           {"procedure(A) p(A(Integer), _).", "wrong-type-arity"},
           {"procedure p(List, Integer(_)).", "wrong-type-arity wrong-type-arity"},
           {"procedure p(1, _).", "syntax-error"},
       }) {
    const Linked linked(text + " p(_, _).");
    EXPECT_EQ(linked.diagnostics.has_errors()
                  ? linked.names()
                  : print_declaration("p", linked.procedure("p").declaration),
              expected);
  }
}

TEST(Definitions, AlternativesAreTermsOfTypes) {
  const Linked linked(
      R"(T(A) ::= 0 ; -1.5 ; "s" ; [] ; [A, B|T(A)?] ; (A, _?) ; f() ; A \ A? ; + ; m # B ; B.
         B ::= b.)");
  std::string text;
  for (const TypeExpr& alternative : linked.type("T").alternatives) {
    text += print_type(alternative) + "; ";
  }
  EXPECT_EQ(linked.names(), "");
  EXPECT_EQ(text, R"(0; -1.5; s; []; [A|[B|T(A)?]]; (A, _?); f(); A \ A?; '+'; m # B; B; )");
}

TEST(Definitions, ANameIsKeyedByItsArityAndMayShadow) {
  const Linked linked(
      "Stream ::= s. Term ::= t. procedure p(Stream, Stream(Term), Real). p(_, _, _).");
  const std::vector<TypeExpr>& types = linked.procedure("p").declaration.arguments;
  EXPECT_EQ(linked.names(), "");
  EXPECT_NE(linked.program.types[types.at(0).definition].module, kRootModule);
  EXPECT_EQ(types.at(1).definition, linked.program.root_type("Stream", 1));
  EXPECT_EQ(types.at(1).arguments.at(0).kind, TypeKind::Named);
  EXPECT_EQ(types.at(2).primitive, Primitive::Real);
  expect_reports({
      {"T ::= a. T(A) ::= A.", ""},
      {"T ::= a. T ::= b.", "duplicate-type@1:10"},
      {"T ::= a?.", "misplaced-reader-mark@1:8"},
      {"T ::= f(A).", "undefined-type@1:9"},
  });
}

TEST(Recovery, EachStatementIsJudgedByItself) {
  expect_reports({
      {"procedure p(_).\np(1 2).\np(]).\np(3) :- q.",
       "syntax-error@2:5 syntax-error@3:3 undefined-procedure@4:9"},
      {"procedure p\np\nprocedure q.\nq :- r.",
       "missing-full-stop@1:12 missing-full-stop@2:2 undefined-procedure@4:6"},
      {"procedure p(_).\np(f(1\nprocedure q.\nq :- r.", "syntax-error@3:1 undefined-procedure@4:6"},
      {"// it's\nprocedure p.\np :- r.", "foreign-comment@1:1 undefined-procedure@3:6"},
      {"procedure p(_).\np(f(0x1, 1e3)).", "malformed-number@2:5 malformed-number@2:10"},
  });
}

TEST(Recovery, WhatAnErrorHidIsNotReportedAgain) {
  expect_reports({
      {"T ::= a b.\nprocedure p(T).\np(a).\nprocedure q.\nq :- p(_).", "syntax-error@1:9"},
      {"procedure p(.\np(a).\nprocedure q.\nq :- p(_).", "syntax-error@1:13"},
      {"procedure p.\np :- (.", "syntax-error@2:7"},
      {"p.\nprocedure q.\nq :- p, p.", "missing-declaration@1:1"},
      {"procedure q.\nq :- p.\n/* \nprocedure p.\np.", "unterminated-comment@3:1"},
      {"procedure p.\np :-\n\u00A0\u00A0p,\n\u00A0\u00A0p.", "illegal-character@3:1"},
      {std::string("p\0.\0\n\0q\0.\0\n\0r\0.\0", 16), "illegal-character@1:2"},
  });
}

TEST(Recovery, AProcedureThatLostAClauseSaysSo) {
  const Linked linked("procedure p(_).\np(1).\np(2 3).\nprocedure q.\nq.");
  EXPECT_EQ(linked.procedure("p").clauses.size(), 1U);
  EXPECT_TRUE(linked.procedure("p").is_incomplete);
  EXPECT_FALSE(linked.procedure("q").is_incomplete);
}

TEST(InitialGoal, CallsEntryPointsAndTheRoot) {
  const Linked linked({{"self.glp",
                        "exported procedure p(_). p(1) :- hidden. procedure hidden. hidden."
                        "exported procedure now(_). now(never)."}});
  for (const auto& [text, expected] : Rows{
           {"p(X), Y := X? + 1", "() :- p(X), :=(Y, +(X?, 1))"},
           {" p(X) . % done", "() :- p(X)"},
           {"true", "()"},
           {"hidden", "not-an-entry-point"},
           {"m # p(X)", "not-an-entry-point"},
           {"'_now'(X)", "reserved-name"},
           {"p", "wrong-arity"},
           {"", "syntax-error"},
           {"p(X). p(Y)", "syntax-error"},
           {"known(X?) | p(X)", "syntax-error"},
           {"p(X),\u00A0p(Y)", "illegal-character"},
       }) {
    Diagnostics diagnostics;
    const std::optional<Clause> goal = parse_goal(linked.program, text, diagnostics);
    EXPECT_EQ(goal ? clause_shape(linked.program, *goal) : diagnostics.reports().at(0).name,
              expected);
  }
  Diagnostics diagnostics;
  EXPECT_EQ(parse_goal(linked.program, "now(X)", diagnostics).value().body.at(0).procedure,
            linked.program.entry_points.at(1));
}

}  // namespace
}  // namespace glp2cpp::frontend
