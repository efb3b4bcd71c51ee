#include "frontend/syntax/clause_parser.hpp"

#include <utility>

#include "frontend/guards.hpp"
#include "frontend/limits.hpp"
#include "frontend/syntax/unexpected.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<> kNoNegation{Severity::Error, "no-negation", "GLP has no negation"};
constexpr Diagnostic<> kNoDisjunction{Severity::Error, "no-disjunction", "GLP has no disjunction"};
constexpr Diagnostic<> kMissingBody{Severity::Error, "missing-body",
                                    "this clause has no goal in its body"};
constexpr Diagnostic<> kMissingComma{Severity::Error, "missing-comma",
                                     "expected `,` between two goals"};
constexpr Diagnostic<> kVariableAsGoal{Severity::Error, "variable-as-goal",
                                       "a variable cannot be called as a goal"};

void read_arithmetic_arguments(CallSyntax& call) {
  if (call.arguments.size() != 2 || call.name.text.empty() || is_lower(call.name.text.front())) {
    return;
  }
  const std::optional<BuiltinGuard> guard = find_guard(call.name.text, 2);
  if (call.name.text == ":=" || (guard && is_arithmetic(*guard))) {
    TermParser::read_as_arithmetic(call.arguments[0]);
    TermParser::read_as_arithmetic(call.arguments[1]);
  }
}

}  // namespace

void ClauseParser::clause(ClauseSyntax& clause, bool defines_operator) {
  terms_.begin_clause(clause.variables);
  cursor_.enter(Part::Head);
  call(clause.head, !defines_operator && is_name(cursor_.peek().kind));
  if (clause.head.module) {
    fail_qualifier(cursor_, clause.head.module->range, "the head of a clause has no qualifier");
  }
  if (!accept_neck()) {
    return;
  }
  cursor_.enter(Part::Body);
  conjunction(clause.body, true);
  if (cursor_.accept(TokenKind::Bar)) {
    clause.guards = std::exchange(clause.body, {});
    conjunction(clause.body, false);
  }
  if (cursor_.at(TokenKind::Bar) && !find_foreign_operator(cursor_)) {
    fail_expecting(cursor_, "`,` or a full stop",
                   "a clause has one bar, with all its guards before it");
  }
}

// Also takes what other notations put between a head and a body.
bool ClauseParser::accept_neck() {
  if (cursor_.at(TokenKind::FullStop) || cursor_.at(TokenKind::Neck)) {
    return cursor_.accept(TokenKind::Neck);
  }
  for (const std::string_view neck : {"<-", "->", "=>", ": -", ": ", ":\n"}) {
    if (cursor_.text_from(cursor_.peek()).starts_with(neck)) {
      Report& report = report_expected(cursor_, "`:-`");
      const Token first = cursor_.take();
      if (neck.back() != ' ' && neck.back() != '\n' && first.kind != TokenKind::Arrow) {
        cursor_.take();
      }
      report.fix(cursor_.range_from(first), ":-", "use `:-`");
      return true;
    }
  }
  return false;
}

void ClauseParser::initial_goal(ClauseSyntax& clause) {
  terms_.begin_clause(clause.variables);
  conjunction(clause.body, false);
}

// Whether this token makes it doubtful that the commas after an error separate goals of the clause.
bool ClauseParser::obscures_goals(std::size_t ahead, bool is_outermost) const {
  const Token token = cursor_.peek(ahead);
  if (is_lexical_fault(token.kind) || cursor_.at_first_column(ahead) ||
      cursor_.text(token).find('\n') != std::string_view::npos) {
    return true;
  }
  return is_outermost && (token.kind == TokenKind::Semicolon || token.kind == TokenKind::Arrow ||
                          token.kind == TokenKind::Defines || cursor_.at_word("then", ahead) ||
                          (token.kind == TokenKind::Neck && cursor_.part() == Part::Body));
}

bool ClauseParser::skip_to_next_goal() {
  const bool is_in_head = cursor_.part() == Part::Head;
  if (!cursor_.is_balanced() || !(is_in_head || cursor_.part() == Part::Body)) {
    return false;
  }
  std::optional<std::size_t> separator;
  std::size_t depth = 0;
  for (std::size_t ahead = 0; !cursor_.at(TokenKind::FullStop, ahead); ++ahead) {
    const TokenKind kind = cursor_.peek(ahead).kind;
    const bool separates =
        is_in_head ? kind == TokenKind::Neck : kind == TokenKind::Comma || kind == TokenKind::Bar;
    if (kind == TokenKind::End || obscures_goals(ahead, depth == 0)) {
      return false;
    }
    if (is_closing(kind) && depth == 0) {
      // All so far was inside the goal at fault.
      separator.reset();
    } else if (is_opening(kind) || is_closing(kind)) {
      depth = is_opening(kind) ? depth + 1 : depth - 1;
    } else if (separates && depth == 0 && !separator) {
      separator = ahead;
    }
  }
  for (std::size_t taken = 0; separator && taken <= *separator; ++taken) {
    cursor_.take();
  }
  return separator.has_value();
}

void ClauseParser::remaining_goals() {
  cursor_.enter(Part::Body);
  std::vector<CallSyntax> ignored;
  do {
    conjunction(ignored, false);
  } while (cursor_.accept(TokenKind::Bar));
}

void ClauseParser::conjunction(std::vector<CallSyntax>& calls, bool may_be_guards) {
  const TokenKind before = cursor_.previous().kind;
  if (cursor_.at(TokenKind::FullStop) && (before == TokenKind::Neck || before == TokenKind::Bar)) {
    const SourceRange stop = cursor_.range(cursor_.peek());
    const bool is_spaced = stop.begin != cursor_.previous().end;
    cursor_.diagnostics()
        .emit(kMissingBody, stop)
        .fix(stop.start(), is_spaced ? "true" : " true", "the empty body is `true`");
    return;
  }
  do {
    goal(calls.emplace_back());
  } while (accept_separator(may_be_guards));

  if (cursor_.at(TokenKind::Semicolon) && !at_next_statement(1)) {
    fail_disjunction();
  }
  if (cursor_.at(TokenKind::Comparison) && !find_foreign_operator(cursor_)) {
    fail_expecting(cursor_, "`,` or `|`", "comparisons do not chain: write `A < B, B < C`");
  }
}

void ClauseParser::fail_disjunction() const {
  cursor_.diagnostics()
      .emit(kNoDisjunction, cursor_.range(cursor_.peek()))
      .hint("write a clause for each alternative");
  throw StatementAbandoned{};
}

bool ClauseParser::at_next_statement(std::size_t ahead) const {
  if (!cursor_.at_first_column(ahead) || !is_name(cursor_.peek(ahead).kind)) {
    return false;
  }
  const std::size_t after = cursor_.past_call(ahead);
  return cursor_.at(TokenKind::Neck, after) || cursor_.at_word("procedure", after) ||
         (cursor_.at_word("procedure", ahead) && is_name(cursor_.peek(after).kind));
}

bool ClauseParser::accept_separator(bool may_be_guards) {
  if (cursor_.at(TokenKind::Comma) && cursor_.at(TokenKind::Cut, 1) && may_be_guards) {
    const Token comma = cursor_.take();
    Report& report = report_unexpected(cursor_, "a goal");
    cursor_.take();
    const bool has_body = cursor_.accept(TokenKind::Comma);
    report.fix(cursor_.range_from(comma), has_body ? " |" : " | true",
               "make what precedes a guard");
    return has_body;
  }
  if (cursor_.at(TokenKind::Comma)) {
    return !at_next_statement(1) && cursor_.accept(TokenKind::Comma);
  }
  // A goal that follows at once is more likely the same clause's if it is not in the first column.
  const bool starts_goal = is_name(cursor_.peek().kind) || cursor_.at(TokenKind::Variable);
  if (!starts_goal || cursor_.at_first_column() || cursor_.at_word("procedure") ||
      cursor_.at_word("then") || cursor_.at(TokenKind::Neck, cursor_.past_call(0)) ||
      find_foreign_operator(cursor_) || follows_percent_operator(cursor_)) {
    return false;
  }
  const SourceRange gap = cursor_.range(cursor_.previous()).finish();
  cursor_.diagnostics().emit(kMissingComma, gap).fix(gap, ",", "add a comma");
  return true;
}

void ClauseParser::refuse_control() const {
  const bool is_prefix = cursor_.at(TokenKind::Variable, 1) || cursor_.at(TokenKind::Name, 1);
  if (is_prefix && cursor_.at_word("if")) {
    fail_if_then_else(cursor_);
  }
  const bool is_prolog = cursor_.at(TokenKind::Backslash) && cursor_.at(TokenKind::Plus, 1);
  if (is_prolog || cursor_.at(TokenKind::Tilde) || (is_prefix && cursor_.at_word("not"))) {
    const SourceRange range = cursor_.range(cursor_.peek());
    cursor_.diagnostics()
        .emit(kNoNegation, range.through(cursor_.range(cursor_.peek(is_prolog ? 1 : 0))))
        .hint("use `=?\\=` or `=\\=`, or put the opposite case first and use `otherwise` here");
    throw StatementAbandoned{};
  }
}

// Goals are grouped for the sake of some control structure, which is the thing to explain.
void ClauseParser::fail_group() {
  const std::optional<std::size_t> arrow = cursor_.find(TokenKind::Arrow);
  const std::optional<std::size_t> ahead = arrow ? arrow : cursor_.find(TokenKind::Semicolon);
  if (!ahead) {
    fail_expecting(cursor_, "`)`", "goals are not grouped; remove the parentheses");
  }
  for (std::size_t i = 0; i < *ahead; ++i) {
    cursor_.take();
  }
  if (arrow) {
    fail_if_then_else(cursor_);
  }
  fail_disjunction();
}

// A parenthesis opens an operand if an operator follows its partner, and otherwise a goal.
void ClauseParser::goal(CallSyntax& call) {
  std::vector<Token> parentheses;
  while (cursor_.at(TokenKind::OpenParen) && !at_infix(cursor_.past_brackets(0))) {
    parentheses.push_back(cursor_.take());
  }
  refuse_control();
  this->call(call, false);
  for (; !parentheses.empty(); parentheses.pop_back()) {
    if (cursor_.at(TokenKind::Semicolon) || cursor_.at(TokenKind::Comma)) {
      fail_group();
    }
    expect_closing(cursor_, parentheses.back());
  }
  // `Goal@agent` is launch notation, which means nothing within one program.
  if (cursor_.accept(TokenKind::At)) {
    if (!is_name(cursor_.peek().kind)) {
      fail_expecting(cursor_, "the name of an agent");
    }
    cursor_.take();
  }
}

void ClauseParser::call(CallSyntax& call, bool is_prefix) {
  cursor_.charge(kTermsPerCall);
  const Token first = cursor_.peek();
  qualifier(call);
  if (is_prefix || call.module || at_prefix_call()) {
    prefix_call(call);
  } else {
    infix_call(call);
  }
  call.range = cursor_.range_from(first);
  read_arithmetic_arguments(call);
}

void ClauseParser::qualifier(CallSyntax& call) {
  const Token first = cursor_.peek();
  if (first.kind == TokenKind::Variable &&
      cursor_.at(TokenKind::Hash, cursor_.at(TokenKind::Question, 1) ? 2 : 1)) {
    fail_qualifier(cursor_, cursor_.range(first),
                   "a qualifier is the name of a module, and cannot be a variable");
  }
  if (!at_qualifier(cursor_)) {
    return;
  }
  call.module = terms_.name();
  take_qualifier_mark(cursor_);
  if (!is_name(cursor_.peek().kind)) {
    fail_expecting(cursor_, "the name of a procedure");
  }
  if (cursor_.at(TokenKind::Hash, 1)) {
    fail_long_qualifier(cursor_, call.module->range.through(cursor_.range(cursor_.peek())));
  }
}

bool ClauseParser::at_infix(std::size_t ahead) const {
  const Token token = cursor_.peek(ahead);
  return is_goal_operator(token.kind) || token.kind == TokenKind::ForeignComparison ||
         token.kind == TokenKind::Power || operator_level(token.kind, cursor_.text(token));
}

bool ClauseParser::at_prefix_call() const {
  const TokenKind kind = cursor_.peek().kind;
  if (cursor_.at(TokenKind::OpenParen, 1)) {
    return (is_name(kind) || is_goal_operator(kind)) && !at_infix(cursor_.past_brackets(1));
  }
  return is_name(kind) && !at_infix(1);
}

void ClauseParser::prefix_call(CallSyntax& call) {
  call.name = terms_.name();
  if (cursor_.at(TokenKind::OpenParen)) {
    call.arguments = terms_.arguments();
  }
}

void ClauseParser::infix_call(CallSyntax& call) {
  const TokenKind first = cursor_.peek().kind;
  if (first > TokenKind::OpenParen && first != TokenKind::OpenBracket &&
      first != TokenKind::Minus && !cursor_.at(TokenKind::OpenParen, 1)) {
    fail_expecting(cursor_, "a goal");
  }
  const bool assigns = first == TokenKind::Variable &&
                       cursor_.at(TokenKind::Assign, cursor_.at(TokenKind::Question, 1) ? 2 : 1);
  call.arguments.reserve(2);
  call.arguments.push_back(assigns ? terms_.variable() : terms_.operand());

  const Token token = cursor_.peek();
  if (token.kind == TokenKind::ForeignComparison || cursor_.at_word("is")) {
    foreign_call(call);
    return;
  }
  if (call.arguments[0].is_variable() && token.kind >= TokenKind::Comma &&
      token.kind <= TokenKind::End && !follows_percent_operator(cursor_)) {
    cursor_.diagnostics().emit(kVariableAsGoal, call.arguments[0].range);
    throw StatementAbandoned{};
  }
  if (!is_goal_operator(token.kind)) {
    fail_expecting(cursor_, "`:=`, `=` or a comparison");
  }
  call.name = terms_.name();
  call.arguments.push_back(find_guard(call.name.text, 2) ? terms_.operand() : terms_.term());
}

// Reads `A is B`, `A == B` and the like as the goal that was meant.
void ClauseParser::foreign_call(CallSyntax& call) {
  FoundOperator found = *find_foreign_operator(cursor_);
  std::string_view& replacement = found.foreign.replacement;
  cursor_.take();
  call.arguments.push_back(terms_.operand());
  if (replacement.starts_with("=?") &&
      (looks_numeric(call.arguments[0]) || looks_numeric(call.arguments[1]))) {
    replacement = replacement == "=?=" ? "=:=" : "=\\=";
  }
  report_foreign_operator(cursor_, found);
  call.name = {std::string(replacement), found.range};
}

}  // namespace glp2cpp::frontend
