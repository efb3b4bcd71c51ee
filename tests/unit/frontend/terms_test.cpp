// The lexical rules and the operators.

#include <gtest/gtest.h>

#include "frontend/limits.hpp"
#include "tests/unit/frontend/support.hpp"

namespace glp2cpp::frontend {
namespace {

void expect_terms(Rows rows) {
  for (const auto& [text, expected] : rows) {
    EXPECT_EQ(read_term(text), expected) << text;
  }
}

TEST(Terms, LayoutAndComments) {
  expect_terms({
      {" \t\r\n a % to the end ) of the line\n", R"("a")"},
      {"/* one\n /* not nested */ a", R"("a")"},
      {"/* a /* b */ c /* d */", R"("c")"},
      {"a /*/ still a comment */", R"("a")"},
      {"a % caf\xE9 in Latin-1\n", R"("a")"},
      {"'% /* kept */'", R"("% /* kept */")"},
      {"a /* open", "unterminated-comment"},
      {"caf\u00E9", "illegal-character"},
      {"{a}", "illegal-character"},
  });
}

TEST(Terms, ThereIsOneKindOfString) {
  expect_terms({
      {"pear_2B", R"("pear_2B")"},
      {"'pear'", R"("pear")"},
      {R"("pear")", R"("pear")"},
      {"''", R"("")"},
      {R"("")", R"("")"},
      {"'it''s'", R"("it's")"},
      {"''''", R"("'")"},
      {R"("it''s")", R"("it''s")"},
      {"'two\nlines'", "\"two\nlines\""},
      {"\"two\nlines\"", "\"two\nlines\""},
      {"'\u00E9\U0001F600'", "\"\u00E9\U0001F600\""},
      {"'7'", R"("7")"},
      {"'[]'", R"("[]")"},
      {"[ ]", "[]"},
      {"'_x'", R"("_x")"},
      {"'caf\xE9'", "invalid-utf8"},
      {"'\xC0\x80'", "invalid-utf8"},
      {"'\xED\xA0\x80'", "invalid-utf8"},
  });
}

TEST(Terms, Escapes) {
  expect_terms({
      {R"('\n\t\r\\\'\"')", "\"\n\t\r\\'\"\""},
      {R"("\n\t\r\\\'\"")", "\"\n\t\r\\'\"\""},
      {R"('\a\x41\0\u')", R"("ax410u")"},
      {"'\\\u00E9'", "\"\u00E9\""},
  });
}

TEST(Terms, Numbers) {
  expect_terms({
      {"007", "7"},
      {"9223372036854775807", "9223372036854775807"},
      {"-9223372036854775808", "-9223372036854775808"},
      {"9223372036854775808", "number-out-of-range"},
      {"7.0", "7.0"},
      {"-0.0", "-0.0"},
      {"0.10", "0.1"},
      {repeat("9", 400) + ".0", "number-out-of-range"},
      {"0." + repeat("0", 400) + "1", "0.0"},
      {"1e5", "malformed-number"},
      {"1.5e-3", "malformed-number"},
      {"0xFF", "malformed-number"},
      {"1_000", "malformed-number"},
      {"0'a", "malformed-number"},
      {".5", "syntax-error"},
      {"5.", "syntax-error"},
  });
}

TEST(Terms, AMinusSubtractsOnlyAfterAnOperand) {
  expect_terms({
      {"N?-1", "-(N?, 1)"},
      {"3 -1", "-(3, 1)"},
      {"f(a)-1", R"(-(f("a"), 1))"},
      {"3 - -1", "-(3, -1)"},
      {"3*-1.5", "*(3, -1.5)"},
      {"7 mod -3", "mod(7, -3)"},
      {"[-1|-2]", "[-1 | -2]"},
      {"-X?", "-(0, X?)"},
      {"-X? * 2", "*(-(0, X?), 2)"},
      {"- 1", "-(0, 1)"},
      {"-abs(X?)", "-(0, abs(X?))"},
      {"-(X?)", "-(X?)"},
      {"-a", "syntax-error"},
  });
}

TEST(Terms, Variables) {
  expect_terms({
      {"f(X, X?, Long_9?)", "f(X, X?, Long_9?)"},
      {"f(_, _Rest, _?, _tmp?)", "f(_, _Rest, _?, _tmp?)"},
      {"X ?", "misplaced-reader-mark"},
      {"X??", "misplaced-reader-mark"},
      {"f(X)?", "misplaced-reader-mark"},
      {"[]?", "misplaced-reader-mark"},
      {"X(1)", "bad-functor"},
  });
}

TEST(Terms, AnAnonymousVariableIsNewEachTimeAndANamedOneInEachClause) {
  const Linked linked("procedure p(_, _, _, _). p(_A, _A, X, X?). p(X, Y, Y?, X?).");
  const auto numbers = [&](std::size_t clause) {
    std::vector<std::size_t> found;
    for (const Term& term : linked.procedure("p").clauses.at(clause).head) {
      found.push_back(index_of(term.variable));
    }
    return found;
  };
  EXPECT_EQ(numbers(0), (std::vector<std::size_t>{0, 1, 2, 2}));
  EXPECT_EQ(numbers(1), (std::vector<std::size_t>{0, 1, 1, 0}));
}

TEST(Terms, StructuresListsAndTuples) {
  expect_terms({
      {"tick()", "tick()"},
      {"f (1)", "f(1)"},
      {"'Big one'(1)", "Big one(1)"},
      {R"("f"(1))", "bad-functor"},
      {"[1, 2]", "[1, 2 | []]"},
      {"[1|[2|[3|T]]]", "[1, 2, 3 | T]"},
      {"[1|end]", R"([1 | "end"])"},
      {"'.'(1, '.'(2, []))", "[1, 2 | []]"},
      {"'.'(1)", ".(1)"},
      {"(1, 2, 3)", ",(1, ,(2, 3))"},
      {"((1, 2), 3)", ",(,(1, 2), 3)"},
      {"((1))", "1"},
      {"()", "syntax-error"},
      {"[1,]", "syntax-error"},
      {"[|T]", "syntax-error"},
  });
}

TEST(Terms, OperatorsBindByLevelAndToTheLeft) {
  expect_terms({
      {"1 + 2 * 3", "+(1, *(2, 3))"},
      {"1 - 2 - 3", "-(-(1, 2), 3)"},
      {"1 * 2 / 3 // 4 mod 5", "mod(//(/(*(1, 2), 3), 4), 5)"},
      {"1mod 2", "mod(1, 2)"},
      {"1 < 2 + 3", "<(1, +(2, 3))"},
      {R"(1 < 2 > 3 =< 4 >= 5 = 6 =:= 7 =\= 8)",
       R"(=\=(=:=(=(>=(=<(>(<(1, 2), 3), 4), 5), 6), 7), 8))"},
      {"1 # 2 = 3", "#(1, =(2, 3))"},
      {R"(1 \ 2 # 3 \ 4)", R"(\(\(1, #(2, 3)), 4))"},
      {"(1 + 2) * 3", "*(+(1, 2), 3)"},
      {R"(X? := 1 + 2 \ 3)", R"(:=(X?, \(+(1, 2), 3)))"},
      {"1 + X := Y := 2", "+(1, :=(X, :=(Y, 2)))"},
      {"1 =?= 2", "syntax-error"},
      {"1 @< 2", "syntax-error"},
      {"X =.. []", "syntax-error"},
      {"2 ^ 3", "foreign-operator"},
  });
}

TEST(Terms, NoWordOrOperatorIsReserved) {
  expect_terms({
      {"+(1, 2)", "+(1, 2)"},
      {"mod(7, 2)", "mod(7, 2)"},
      {R"(=?\=(1, =..(2, ..=(3, @<(4, 5)))))", R"(=?\=(1, =..(2, ..=(3, @<(4, 5)))))"},
      {":-(;(1), ::=(~(2), @(:(3))))", ":-(;(1), ::=(~(2), @(:(3))))"},
      {"[+, -, //, := | *]", R"(["+", "-", "//", ":=" | "*"])"},
      {"mod mod mod", R"(mod("mod", "mod"))"},
      {"procedure + procedure(1)", R"(+("procedure", procedure(1)))"},
      {"[is, div, and, if, type, exported]",
       R"(["is", "div", "and", "if", "type", "exported" | []])"},
      {"[',', '|']", R"([",", "|" | []])"},
      {"[X=>, X=<(1), X<>]", R"([=(X, ">"), =<(X, 1), <(X, ">") | []])"},
      {"+ + 1", "syntax-error"},
  });
}

TEST(Terms, EachKeepsItsRange) {
  const Linked linked("procedure p(_).\np(f(X?, [1, 'a b'|T], (2 + 3) * -4)).");
  const Clause& clause = linked.procedure("p").clauses.at(0);
  const std::vector<Term>& arguments = clause.head.at(0).arguments;
  const auto text = [&](SourceRange range) { return linked.program.sources.text(range); };
  EXPECT_EQ(text(arguments.at(0).range), "X?");
  EXPECT_EQ(text(arguments.at(1).range), "[1, 'a b'|T]");
  EXPECT_EQ(text(arguments.at(1).items()[1].range), "'a b'");
  EXPECT_EQ(text(arguments.at(2).range), "(2 + 3) * -4");
  EXPECT_EQ(text(arguments.at(2).arguments.at(1).range), "-4");
  EXPECT_EQ(text(clause.range), "p(f(X?, [1, 'a b'|T], (2 + 3) * -4)).");
  EXPECT_EQ(linked.program.sources.cite(clause.range), "main.glp:2");
}

TEST(Terms, NestingIsLimitedHoweverItIsWritten) {
  for (const auto& [open, close] : Rows{{"f(", ")"},
                                        {"[", "]"},
                                        {"", " + 1"},
                                        {"1 - (", ")"},
                                        {"X := ", ""},
                                        {"- ", ""},
                                        {"(1, ", ")"}}) {
    const auto nested = [&, open = open, close = close](std::size_t depth) {
      return Linked("procedure p(_). p(" + repeat(open, depth) + "1" + repeat(close, depth) + ").");
    };
    EXPECT_EQ(nested(kMaxNesting - 1).names(), "") << open << close;
    EXPECT_EQ(nested(kMaxNesting).names(), "nested-too-deeply") << open << close;
  }
}

TEST(Terms, ArityIsLimitedAndLengthIsNot) {
  const auto names = [](const std::string& term) {
    return Linked("procedure p(_). p(" + term + ").").names();
  };
  EXPECT_EQ(names("f(" + repeat("1,", kMaxArity - 1) + "1)"), "");
  EXPECT_EQ(names("f(" + repeat("1,", kMaxArity) + "1)"), "too-many-arguments");
  EXPECT_EQ(names("[" + repeat("1,", 2 * kMaxArity) + "1]"), "");
}

}  // namespace
}  // namespace glp2cpp::frontend
