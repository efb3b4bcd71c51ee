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

  void clause(ClauseSyntax& clause);
  void initial_goal(ClauseSyntax& clause);

 private:
  void conjunction(std::vector<CallSyntax>& calls, bool may_be_guards);
  bool accept_separator(bool may_be_guards);
  void goal(CallSyntax& call);
  void call(CallSyntax& call);
  void qualifier(CallSyntax& call);
  void prefix_call(CallSyntax& call);
  void infix_call(CallSyntax& call);
  void refuse_negation() const;

  bool at_prefix_call() const;
  bool at_infix(std::size_t ahead) const;

  Cursor& cursor_;
  TermParser& terms_;
};

// Refuses `a#b#p`, and abandons the statement.
[[noreturn]] void fail_long_qualifier(const Cursor& cursor, SourceRange range);

}  // namespace glp2cpp::frontend
