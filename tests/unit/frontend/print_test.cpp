// Printing and then parsing gives the same program.

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <array>
#include <bit>
#include <cmath>

#include "frontend/print.hpp"
#include "tests/unit/frontend/support.hpp"

namespace glp2cpp::frontend {
namespace {

// Names that the printer must quote, bracket or keep apart from their neighbours.
constexpr auto kAwkwardNames = std::to_array<std::string_view>(
    {"a",  "b_1", "mod",  "procedure", "true", "is",   "if",     "+",  "-",   "*",      "/",
     "//", "<",   "=<",   "=",         "=:=",  "=\\=", "=?=",    "@<", ":=",  "=..",    "#",
     "\\", ",",   ".",    "|",         ";",    ":-",   "[]",     "",   "Big", "_x",     "7",
     "%",  "/*",  "it's", "\"",        "\n",   "a b",  "\u00E9", "?",  "==",  {"\0", 1}});

// Builds terms and types from a tape of numbers, so that shrinking the tape shrinks them.
class TapeReader {
 public:
  explicit TapeReader(const std::vector<std::uint64_t>& tape) : tape_(tape) {}

  std::size_t choose(std::size_t count) { return next() % count; }

  // With `in_types`, a variable stands for a type, and is one of the first two.
  Term term(bool in_types) {
    switch (choose(9)) {
      case 0:
        return make_nil({});
      case 1:
        return make_string(name(), {});
      case 2:
        return make_integer(static_cast<std::int64_t>(next()), {});
      case 3:
        return make_real(real(), {});
      case 4:
        return make_variable(static_cast<VariableId>(choose(in_types ? 2 : 3)), choose(2) == 1, {});
      case 5: {
        std::vector<Term> items = terms(1 + choose(2), in_types);
        return make_list(std::move(items), term(in_types), {});
      }
      default: {
        std::string functor = name();
        return make_structure(std::move(functor),
                              terms(std::min<std::size_t>(choose(6), 2), in_types), {});
      }
    }
  }

  std::vector<Term> terms(std::size_t count, bool in_types) {
    std::vector<Term> made;
    while (made.size() < count) {
      made.push_back(term(in_types));
    }
    return made;
  }

  std::string name() { return std::string(kAwkwardNames[choose(kAwkwardNames.size())]); }

 private:
  std::uint64_t next() { return at_ < tape_.size() ? tape_[at_++] : 0; }

  double real() {
    const auto value = std::bit_cast<double>(next());
    return std::isfinite(value) ? value : 0.5;
  }

  const std::vector<std::uint64_t>& tape_;
  std::size_t at_ = 0;
};

Variables named_variables(std::initializer_list<const char*> names) {
  Variables variables;
  for (const char* name : names) {
    variables.add({name});
  }
  return variables;
}

// Sizes scale a number's bits, and every bit of a tape should vary.
std::vector<std::uint64_t> random_tape() {
  return *rc::gen::container<std::vector<std::uint64_t>>(
      rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
}

// The shape of a type, written as `shape` writes a term.
Term as_term(const TypeExpr& type) {
  switch (type.kind) {
    case TypeKind::IntegerConstant:
      return make_integer(type.integer, {});
    case TypeKind::RealConstant:
      return make_real(type.real, {});
    case TypeKind::StringConstant:
      return make_string(type.text, {});
    case TypeKind::Nil:
      return make_nil({});
    case TypeKind::Structure: {
      std::vector<Term> arguments;
      std::transform(type.arguments.begin(), type.arguments.end(), std::back_inserter(arguments),
                     as_term);
      return make_structure(type.text, std::move(arguments), {});
    }
    default:
      return make_variable(VariableId{type.kind == TypeKind::Parameter ? 0U : 1U}, type.is_dual,
                           {});
  }
}

TEST(Printing, ATermReadsBackAsItself) {
  EXPECT_TRUE(rc::check([] {
    const std::vector<std::uint64_t> tape = random_tape();
    const Variables variables = named_variables({"X", "Long_1", "_"});
    const Term term = TapeReader(tape).term(false);
    RC_ASSERT(read_term(print_term(term, variables)) == shape(term, variables));
  }));
}

TEST(Printing, AProgramReadsBackAsItself) {
  EXPECT_TRUE(rc::check([] {
    const std::vector<std::uint64_t> tape = random_tape();
    TapeReader reader(tape);
    const Variables variables = named_variables({"X", "Long_1", "_"});
    const Variables types = named_variables({"A", "Integer"});
    const std::string name = reader.name();
    RC_PRE(!name.starts_with('_'));
    const Term alternative = reader.term(true);
    const std::vector<Term> head = reader.terms(3, false);
    const std::vector<Term> operands = reader.terms(2, false);
    const std::vector<Term> assigned{make_variable({}, false, {}), reader.term(false)};
    const std::string call = print_call(name, head, variables);
    const Linked first("T(A) ::= " + print_term(alternative, types) + ".\nprocedure " +
                       print_name(name) + "(T(_)?, _, Stream(T(Real?))).\n" + call + " :- " +
                       print_call("=?=", operands, variables) + " | " +
                       print_call("=", assigned, variables) + ", " + call + ".");
    RC_ASSERT(first.names() == "");

    const Linked second(print_program(first.program));
    RC_ASSERT(second.names() == "");
    RC_ASSERT(same_term(as_term(second.type("T").alternatives.at(0)), alternative));
    const Clause& clause = second.procedure(name).clauses.at(0);
    const auto same = [&](const std::vector<Term>& read, const std::vector<Term>& made) {
      return shape(make_structure("", read, {}), clause.variables) ==
             shape(make_structure("", made, {}), variables);
    };
    RC_ASSERT(same(clause.head, head));
    RC_ASSERT(same(clause.guards.at(0).arguments, operands));
    RC_ASSERT(same(clause.body.at(0).arguments, assigned));
    RC_ASSERT(same(clause.body.at(1).arguments, head));
    RC_ASSERT(print_program(second.program) == print_program(first.program));
  }));
}

}  // namespace
}  // namespace glp2cpp::frontend
