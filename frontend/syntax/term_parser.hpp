// Parses terms and, since they have the same shapes, the alternatives of types.
#pragma once

#include <cstddef>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "frontend/syntax/cursor.hpp"
#include "frontend/syntax/operators.hpp"
#include "frontend/syntax/syntax.hpp"

namespace glp2cpp::frontend {

// Adds to a report of a variable that stands where a name should.
void advise_lower_case(const Cursor& cursor, Token word, Report& report);

class TermParser {
 public:
  explicit TermParser(Cursor& cursor) : cursor_(cursor) {}

  // Starts a statement. In a clause, variables are numbered into `variables`.
  void begin_clause(Variables& variables);
  void begin_types();

  Term term() { return binary(Level::Difference, true); }

  // A side of a comparison that is a whole guard or goal: it stops before the next comparison.
  Term operand() { return binary(Level::Difference, false); }

  Term variable();
  TypeSyntax type_reference();

  // `(a, b)` and `(Integer?, Stream(X))`, which may be empty.
  std::vector<Term> arguments() { return bracketed(&TermParser::term); }
  std::vector<TypeSyntax> type_arguments() { return bracketed(&TermParser::type_reference); }

  // Takes a plain or quoted name, or an operator token.
  Name name();

  // Reads each `-(E)` of an arithmetic expression as `0 - E`.
  static void read_as_arithmetic(Term& expression);

 private:
  class Descent;

  struct NumberedVariable {
    std::size_t clause = 0;
    VariableId id{};
  };

  Term binary(Level loosest, bool with_comparisons);
  Term primary();
  Term unmarked_primary();
  Term number();
  Term named();
  Term symbol();
  Term negation();
  Term assignment(Term target);
  Term list();
  Term tuple();
  std::vector<Term> bracketed(Term (TermParser::*element)());
  std::vector<Term> pop_from(std::size_t first);
  Term join(std::string functor, Term left, Term right, std::size_t operand_height);
  VariableId number_variable(std::string_view spelling);
  void set_height(std::size_t height, SourceRange range);

  bool in_types() const { return variables_ == nullptr; }

  Cursor& cursor_;
  Variables* variables_ = nullptr;

  // Entries of earlier clauses are stale rather than erased.
  std::unordered_map<std::string_view, NumberedVariable> numbers_;
  std::size_t clause_ = 0;

  // Elements wait here until their number is known, so that each term is allocated once.
  std::vector<Term> stack_;

  // How deep the parser is, and how tall the term that it gave last.
  std::size_t depth_ = 0;
  std::size_t height_ = 0;
};

}  // namespace glp2cpp::frontend
