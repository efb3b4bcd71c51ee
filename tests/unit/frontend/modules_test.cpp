// Scopes, imports, `-expose`, entry points and reachability.

#include <gtest/gtest.h>

#include "frontend/print.hpp"
#include "tests/unit/frontend/support.hpp"

namespace glp2cpp::frontend {
namespace {

const std::string kStartCallsOne = "exported procedure start. start :- one.";
const std::string kExportsOne = "exported procedure one. one.";

TEST(Scopes, TheNearestDefinitionWins) {
  const Linked linked({
      {"a/b/self.glp", "exported procedure start. start :- one. exported procedure go. go :- two."},
      {"self.glp", "procedure one. one. procedure two. two. procedure top. top :- one."},
      {"a/self.glp", "procedure one. one."},
  });
  EXPECT_EQ(linked.names(), "");
  EXPECT_EQ(linked.first_callee("start"), "a/self.glp:one");
  EXPECT_EQ(linked.first_callee("go"), "self.glp:two");
  EXPECT_EQ(linked.first_callee("top"), "self.glp:one");
}

TEST(Scopes, ADirectoryWithoutASelfDoesNotStopTheChain) {
  const Linked linked({{"self.glp", kExportsOne}, {"a/b/c.glp", kStartCallsOne}});
  EXPECT_EQ(linked.first_callee("start"), "self.glp:one");
}

TEST(Scopes, TheRootKeepsItsOwnProcedures) {
  const Linked linked("procedure close_mutual_reference(_?). close_mutual_reference(_).");
  EXPECT_EQ(linked.first_callee("_mwm_close"), "<root>:close_mutual_reference");
}

TEST(Scopes, AProgramsProcedureShadowsAGuard) {
  const Linked linked("procedure wait(_?). wait(_). procedure p. p :- wait(1).");
  EXPECT_EQ(linked.first_callee("p"), "main.glp:wait");
}

TEST(Scopes, SiblingsHaveTheirOwnTypes) {
  const Linked linked({{"self.glp", kExportsOne},
                       {"a.glp", "T ::= a. exported procedure a(T). a(a)."},
                       {"b.glp", "T ::= b. exported procedure b(T). b(b)."}});
  EXPECT_EQ(linked.names(), "");
  EXPECT_NE(linked.procedure("a").declaration.arguments.at(0).definition,
            linked.procedure("b").declaration.arguments.at(0).definition);
}

const std::string kStartImportsOne =
    "imported procedure m#one. exported procedure start. start :- m # one.";

TEST(Imports, NameAFileOrADirectory) {
  for (const std::string file : {"m.glp", "m/self.glp"}) {
    const Linked linked({{"self.glp", kStartImportsOne}, {file, kExportsOne}});
    EXPECT_EQ(linked.first_callee("start"), file + ":one");
  }
  const Linked quoted(
      {{"self.glp", "imported procedure 'My m'#one. exported procedure p. p :- 'My m' # one."},
       {"My m.glp", kExportsOne}});
  EXPECT_EQ(quoted.first_callee("p"), "My m.glp:one");
}

TEST(Imports, ReachOnlyTheExportsOfAChild) {
  const auto names = [](const std::string& file, const std::string& text) {
    return Linked({{"self.glp", kStartImportsOne}, {file, text}}).names();
  };
  EXPECT_EQ(names("m.glp", "procedure one. one."), "not-exported");
  EXPECT_EQ(names("m/one.glp", kExportsOne), "unknown-module");
  EXPECT_EQ(names("a/m.glp", kExportsOne), "unknown-module");
  EXPECT_EQ(Linked({{"self.glp", "imported procedure 'a/m'#one." + kExportsOne},
                    {"a/m.glp", kExportsOne}})
                .names(),
            "unknown-module");
}

TEST(Imports, ServeOnlyTheModuleThatDeclaresThem) {
  const Linked linked({{"self.glp", kStartImportsOne},
                       {"m.glp", kExportsOne},
                       {"n.glp", "exported procedure p. p :- m # one, m # one."}});
  EXPECT_EQ(linked.names(), "missing-import");
}

TEST(Imports, AnUnqualifiedOneIsAClaimAboutWhatIsInScope) {
  const Linked linked(
      {{"self.glp", kExportsOne}, {"m.glp", "imported procedure one." + kStartCallsOne}});
  ASSERT_EQ(linked.program.imports.size(), 1U);
  EXPECT_EQ(linked.program.imports.begin()->target, linked.program.entry_points.at(0));
  EXPECT_TRUE(linked.procedure("start").clauses.at(0).body.at(0).import);
}

TEST(Imports, MayNameTheTypesThatExportsCarry) {
  const auto link_import = [](const std::string& type) {
    return Linked({{"self.glp", "imported procedure m#one(" + type + ")." + kExportsOne},
                   {"m.glp", "A ::= a(B). B ::= b. C ::= c. exported procedure one(A). one(_?)."}});
  };
  EXPECT_EQ(link_import("m#A").names(), "");
  EXPECT_EQ(link_import("Stream(m#B?)").names(), "");
  EXPECT_EQ(link_import("m#C").names(), "type-not-exported");
  EXPECT_EQ(link_import("A").names(), "undefined-type");
  EXPECT_EQ(link_import("m#n#A").names(), "bad-qualifier");
}

TEST(Imports, TheTypeOfAModulesGoalsHasTheirModesComplemented) {
  const Linked linked(
      {{"self.glp", "exported procedure p(m#Procedure?). p(_)."},
       {"m.glp", "exported procedure two(Integer?, Real). two(_, 1.0)." + kExportsOne}});
  const std::vector<TypeExpr>& goals = linked.type("Procedure").alternatives;
  ASSERT_EQ(goals.size(), 2U);
  EXPECT_EQ(print_type(goals[0]), "two(Integer, Real?)");
  EXPECT_EQ(print_type(goals[1]), "one");
}

TEST(Expose, LiftsExportsAndTheirTypesForTheWholeDirectory) {
  const Linked linked({
      {"self.glp", "-expose(a#b). exported procedure start(T). start(X?) :- make(X)."},
      {"a/b.glp",
       "T ::= t. exported procedure make(T). make(X?) :- own(X). procedure own(T). own(t)."},
      {"c/d.glp", "exported procedure below(T). below(X?) :- make(X)."},
  });
  EXPECT_EQ(linked.names(), "");
  EXPECT_EQ(linked.first_callee("start"), "a/b.glp:make");
  EXPECT_EQ(linked.first_callee("below"), "a/b.glp:make");
  EXPECT_EQ(linked.program.entry_points.size(), 1U);
}

TEST(Expose, YieldsToTheSelfsOwnDefinitions) {
  const Linked linked({{"self.glp", "-expose(m). procedure one. one." + kStartCallsOne},
                       {"m.glp", kExportsOne + "exported procedure inner. inner :- one."}});
  EXPECT_EQ(linked.first_callee("start"), "self.glp:one");
  EXPECT_EQ(linked.first_callee("inner"), "m.glp:one");
}

TEST(Expose, DoesNotExport) {
  const Linked linked(
      {{"self.glp", kStartImportsOne}, {"m/self.glp", "-expose(n)."}, {"m/n.glp", kExportsOne}});
  EXPECT_EQ(linked.names(), "not-exported");
}

TEST(Expose, OneModuleTwiceIsNoClash) {
  const Linked linked(
      {{"self.glp", "-expose(m). -expose(m)." + kStartCallsOne}, {"m.glp", kExportsOne}});
  EXPECT_EQ(linked.names(), "");
}

TEST(SystemMode, IsForTheSystemDirectoryAtTheTop) {
  const auto names = [](const std::string& file, const std::string& mode) {
    return Linked({{"self.glp", kExportsOne},
                   {file, mode + "exported procedure '_p'(Integer). '_p'(T?) :- '_now'(T)."}})
        .names();
  };
  EXPECT_EQ(names("system/a/m.glp", "-mode(system)."), "");
  EXPECT_EQ(names("a/system/m.glp", "-mode(system)."), "system-mode-not-allowed");
  EXPECT_EQ(names("system/m.glp", ""), "reserved-name reserved-name");
}

TEST(EntryPoints, AreAllOfASingleFileOrTheExportsOfADirectory) {
  const std::string text = kStartCallsOne + "procedure one. one.";
  EXPECT_EQ(Linked(text).program.entry_points.size(), 2U);
  EXPECT_EQ(Linked({{"self.glp", text}, {"m.glp", kExportsOne}}).program.entry_points.size(), 1U);
  EXPECT_EQ(Linked({{"self.glp", "procedure one. one."}}).names(), "no-entry-points");
  EXPECT_EQ(Linked(kStartImportsOne).names(), "single-file-imports");
}

TEST(Reachability, FollowsBodiesAndCountsDefinedGuardsAsUses) {
  const Linked linked({{"self.glp", R"(
      exported procedure start(_?). start(X) :- zero(X?) | one.
      procedure one. one :- merge([], [], _).
      procedure zero(_?). zero(0).
      procedure spin. spin :- spin.)"}});
  EXPECT_EQ(linked.reports(), "unused-procedure@5:17");
  EXPECT_TRUE(linked.procedure("merge").is_reachable);
  EXPECT_FALSE(linked.procedure("mwm").is_reachable);
  EXPECT_FALSE(linked.procedure("zero").is_reachable);
}

TEST(LinkedProgram, PrintsAsOneFileWithNamesKeptApart) {
  const Linked linked({
      {"self.glp", R"(T ::= a. imported procedure m#p(m#T).
                      exported procedure p(T, m#T). p(a, X?) :- m # p(X).)"},
      {"m.glp", R"(T ::= b. exported procedure p(T). p(X?) :- otherwise | X = b.
                   exported procedure unused. unused.)"},
  });
  EXPECT_EQ(print_program(linked.program), R"(T ::= a.
T_2 ::= b.

exported procedure p(T, T_2).
p(a, X?) :- 'm:p'(X).

procedure 'm:p'(T_2).
'm:p'(X?) :- otherwise | X = b.
)");
}

}  // namespace
}  // namespace glp2cpp::frontend
