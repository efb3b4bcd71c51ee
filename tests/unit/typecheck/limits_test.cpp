// Inputs that are far larger than usual are checked. tests/command/test_type_limits.py has those
// that are refused.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <functional>

#include "tests/unit/typecheck/support.hpp"
#include "typecheck/identity.hpp"

namespace glp2cpp::typecheck {
namespace {

// `format` for each number below `count`, with `{0}` for the number and `{1}` for the next.
std::string repeat(std::size_t count, std::string_view format) {
  std::string text;
  for (std::size_t number = 0; number < count; ++number) {
    text += fmt::format(fmt::runtime(format), number, number + 1);
  }
  return text;
}

TEST(Limits, AListOfAHundredThousandItemsIsChecked) {
  const std::string items = repeat(100'000, "{0},");
  const Checked checked("procedure a(Stream(Integer)).\na([" + items + "last]).");
  ASSERT_EQ(checked.names(), "term-mismatch ");
  EXPECT_EQ(checked.typed.program().sources.text(checked.diagnostics.reports()[0].range), "last");
}

TEST(Limits, CoverageFollowsALongPattern) {
  const Checked checked("Ones ::= [Integer|Ones].\nprocedure a(Ones?).\na([" +
                        repeat(20'000, "1,") + "1|_]).");
  EXPECT_EQ(checked.names(), "");
}

TEST(Limits, TypesWhoseTermsDoubleAreSmall) {
  const Checked checked("A0 ::= Integer.\nB0 ::= Real.\n" +
                        repeat(40, "A{1} ::= t(A{0}, A{0}).\nB{1} ::= t(B{0}, B{0}).\n") +
                        "procedure a(A40?, B40).\na(X, X?).");
  EXPECT_EQ(checked.names(), "type-mismatch ");
  EXPECT_LT(checked.messages().size(), 4000);
}

TEST(Limits, ChainsOfAnyLengthAreFollowed) {
  constexpr std::size_t kLength = 3000;
  const Checked checked(
      "Alias0 ::= Integer.\nDeep0 ::= end.\n" +
      repeat(kLength, "Alias{1} ::= Alias{0}.\nDeep{1} ::= t(Deep{0}).\n") +
      fmt::format("procedure a(Alias{0}, Deep{0}?).\na(N?, _) :- zero{0}(N).\n", kLength) +
      "procedure(X) zero0(X).\nzero0(0).\n" +
      repeat(kLength, "procedure(X) zero{1}(X).\nzero{1}(X?) :- zero{0}(X).\n"));
  EXPECT_EQ(checked.names(), "");
  const std::string form = canonical_form(checked.typed.automaton(), checked.entry(0).arguments);
  EXPECT_TRUE(form.ends_with(fmt::format("\n{}: s3:end\n", kLength + 1)));
}

TEST(Limits, InferenceFollowsALongClauseInEitherDirection) {
  const std::string declaration = "procedure a(Stream(Integer)?, Stream(String)).\n";
  const std::string forwards = "a(S0, S500?) :- " + repeat(500, "merge(S{0}?, [], S{1}), ");
  const std::string backwards = "a(S500, S0?) :- " + repeat(500, "merge(S{1}?, [], S{0}), ");
  EXPECT_EQ(Checked(declaration + forwards + "true.").names(), "type-mismatch ");
  EXPECT_EQ(Checked(declaration + backwards + "true.").names(), "type-mismatch ");
}

// `X` of the first call cannot be `Integer`, which shows only once all the rest is bound.
TEST(Limits, InferenceRevisesAnEarlyChoiceBehindManyOthers) {
  const std::string declarations =
      "Tree ::= Integer ; node(Tree).\n"
      "procedure(X, Y) pick(X?, X?, X, Y?, Y).\npick(A, _, A?, Y, Y?).\n"
      "procedure(X) take(X?, Tree?).\ntake(_, _).\n"
      "procedure a(Integer?, Stream(Integer)?).\n";
  const std::string clause = "a(N, S) :- pick(N?, Deep?, Tree, S?, S0), take(S40?, Tree?), " +
                             repeat(40, "merge(S{0}?, [], S{1}), ");
  EXPECT_EQ(Checked(declarations + clause + "Deep = node(1).").names(), "");
  EXPECT_EQ(Checked(declarations + clause + "Deep = leaf(1).").names(), "term-mismatch ");
}

}  // namespace
}  // namespace glp2cpp::typecheck
