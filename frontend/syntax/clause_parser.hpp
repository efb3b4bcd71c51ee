// Parses clauses and conjunctions of goals, up to but not including the full stop.
#pragma once

#include <vector>

#include "frontend/syntax/cursor.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/syntax/term_parser.hpp"

namespace glp2cpp::frontend {

// Each fills in its result as it goes, so what was read before an error is kept.
class ClauseParser {
 public:
  ClauseParser(Cursor& cursor, TermParser& terms) : cursor_(cursor), terms_(terms) {}

  // `defines_operator` says that the declaration above is of a procedure such as `:=`.
  void clause(ClauseSyntax& clause, bool defines_operator);
  void initial_goal(ClauseSyntax& clause);

  // After an error in a clause, moves to its next goal if it is plain where that starts. The goals
  // from there on are read only for their errors.
  bool skip_to_next_goal();
  void remaining_goals();

  // Whether a line starts with what no goal can be: a head with its `:-`, or a declaration.
  bool at_next_statement(std::size_t ahead) const;

 private:
  bool accept_neck();
  void conjunction(std::vector<CallSyntax>& calls, bool may_be_guards);
  bool accept_separator(bool may_be_guards);
  void goal(CallSyntax& call);
  void call(CallSyntax& call, bool is_prefix);
  void qualifier(CallSyntax& call);
  void prefix_call(CallSyntax& call);
  void infix_call(CallSyntax& call);
  void foreign_call(CallSyntax& call);

  void refuse_control() const;
  [[noreturn]] void fail_group();
  [[noreturn]] void fail_disjunction() const;

  bool obscures_goals(std::size_t ahead, bool is_outermost) const;
  bool at_prefix_call() const;
  bool at_infix(std::size_t ahead) const;

  Cursor& cursor_;
  TermParser& terms_;
};

}  // namespace glp2cpp::frontend
