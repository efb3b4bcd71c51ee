// What the checker hands on: the typed program, identities and drawings.
#include <gtest/gtest.h>

#include "tests/unit/typecheck/support.hpp"
#include "typecheck/graphviz.hpp"
#include "typecheck/identity.hpp"

namespace glp2cpp::typecheck {
namespace {

// Of the program's first procedure.
std::string form_of(const std::string& text) {
  const Checked checked(text);
  return canonical_form(checked.typed.automaton(), checked.entry(0).arguments);
}

frontend::Sources directory(const std::string& at, const std::string& library) {
  frontend::Sources sources = frontend::single_source(at + "self.glp", "exported procedure p. p.");
  sources.is_directory = true;
  sources.files.add({at + library, library, "% Empty."});
  return sources;
}

TEST(TypedProgram, VariablesHaveTheirNarrowedTypes) {
  const Checked checked(R"(
    procedure p(Number?, Stream(Real)?, Number).
    p(N, S, R?) :- integer(N?) | R := N? / 2, send_to_user(S?).)");
  ASSERT_EQ(checked.names(), "");
  const auto variables = checked.entry(0).clauses.at(0).variables.begin();
  EXPECT_EQ(variables[0].kind, ValueKind::Integer);
  EXPECT_TRUE(variables[0].is_licensed_by_type);
  EXPECT_EQ(checked.typed.automaton().name(variables[1].value), "Stream(Real)");
  EXPECT_EQ(variables[1].kind, ValueKind::Other);
  EXPECT_FALSE(variables[1].is_licensed_by_type);
  EXPECT_EQ(variables[2].kind, ValueKind::Real);
}

TEST(TypedProgram, AProcedureThatInspectsListsItsInstantiations) {
  const Checked checked(R"(
    procedure(X) zero(X).
    zero(0).
    procedure p(Integer, Integer, Number).
    p(A?, B?, C?) :- zero(A), zero(B), zero(C).)");
  ASSERT_EQ(checked.names(), "");
  EXPECT_FALSE(checked.entry(0).is_parametric);
  std::string names;
  for (const Instantiation& instantiation : checked.entry(0).instantiations) {
    names += checked.typed.automaton().name(instantiation.arguments.at(0)) + ' ';
  }
  EXPECT_EQ(names, "Integer Number ");
}

// docs/types.md shows this form, and its hash is that of `sha256sum`.
TEST(Identity, TheCanonicalFormIsFixed) {
  const Checked checked(R"(
    Request ::= read(Integer?) ; clear ; add(Integer).
    procedure counter(Stream(Request)?).
    counter(_).)");
  const auto& arguments = checked.entry(0).arguments;
  EXPECT_EQ(canonical_form(checked.typed.automaton(), arguments),
            "glp2cpp type 1\n"
            "arguments 0?\n"
            "0: [] f1:.(1;0;)\n"
            "1: s5:clear f3:add(2;) f4:read(2?;)\n"
            "2: Integer\n");
  EXPECT_EQ(to_hex(declaration_identity(checked.typed.automaton(), arguments)),
            "f00fee976c61e80fe3a6cde504ce1ffd73a01c84e2db6f880826b9252f53e615");
  EXPECT_EQ(form_of("T(X) ::= X ; _ ; 1.5 ; f(U). U ::= -2 ; 1.5 ; Module ; g().\n"
                    "procedure(X) p(T(X)?). p(_)."),
            "glp2cpp type 1\n"
            "arguments 0?\n"
            "0: _ p0 f1:f(1;)\n"
            "1: Module i-2 r3ff8000000000000 f1:g()\n");
}

TEST(Identity, ParametersCountByPlaceAndNotByName) {
  const std::string form = form_of("procedure(A, B) p(A?, B?, A?). p(_, _, _).");
  EXPECT_EQ(form, form_of("procedure(X, Y) q(Y?, X?, Y?). q(_, _, _)."));
  EXPECT_NE(form, form_of("procedure(A, B) p(A?, B?, B?). p(_, _, _)."));
  EXPECT_NE(form, form_of("procedure p(_?, _?, _?). p(_, _, _)."));
  const std::string rest = "Opt(X) ::= X ; none. procedure(A, B) p(Or(A, B)?, Opt(A)?). p(_, _).";
  EXPECT_EQ(form_of("Or(X, Y) ::= X ; Y. " + rest), form_of("Or(X, Y) ::= Y ; X. " + rest));
}

TEST(Identity, AProgramIsItsSourcesWhereverTheyAre) {
  const auto file = [](const char* name, const char* text) {
    return program_identity(frontend::single_source(name, text));
  };
  EXPECT_EQ(file("a.glp", "procedure p.\np.\n"), file("deep/b.glp", "procedure p.\np."));
  EXPECT_NE(file("a.glp", "procedure p.\np.\n"), file("a.glp", "procedure q.\nq.\n"));
  EXPECT_EQ(program_identity(directory("", "a.glp")), program_identity(directory("app/", "a.glp")));
  EXPECT_NE(program_identity(directory("", "a.glp")), program_identity(directory("", "b.glp")));
}

TEST(Identity, EachEntryPointHasALine) {
  const Checked checked("procedure p(Integer?). p(_). procedure 'q r'(Integer?). 'q r'(_).");
  const std::string program = to_hex(program_identity(checked.typed.program().sources));
  const std::string type = to_hex(
      type_identity(checked.typed.automaton(), {state_of(Primitive::Integer), Mode::Consumed}));
  EXPECT_EQ(print_identities(checked.typed),
            "program " + program + "\np/1 " + type + "\n'q r'/1 " + type + "\n");
}

TEST(Drawing, TellsTheModesApartAndEscapesText) {
  const Checked checked(R"(T ::= ask(Integer?) ; 'a"b\\&'. procedure p(T?). p(_).)");
  const std::string dot = print_automata(checked.typed, checked.typed.program().entry_points);
  EXPECT_NE(dot.find(R"(t0 [label="T?\n'a\"b\\\\&amp;'", style="rounded,filled,dashed")"),
            std::string::npos)
      << dot;
  EXPECT_NE(dot.find(R"(t1 [label="Integer", style="rounded,filled",)"), std::string::npos) << dot;
}

}  // namespace
}  // namespace glp2cpp::typecheck
