#include "frontend/syntax/unexpected.hpp"

#include <fmt/core.h>

#include <optional>
#include <string>

#include "frontend/syntax/lexical_faults.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string_view, std::string> kSyntaxError{Severity::Error, "syntax-error",
                                                                 "expected {0}, found {1}"};
constexpr Diagnostic<std::string_view> kForeignOperator{Severity::Error, "foreign-operator",
                                                        "GLP has no operator `{0}`"};
constexpr Diagnostic<> kNoCut{Severity::Error, "no-cut", "GLP has no cut"};
constexpr Diagnostic<> kNoIfThenElse{Severity::Error, "no-if-then-else", "GLP has no if-then-else"};
constexpr Diagnostic<std::string_view> kBadQualifier{Severity::Error, "bad-qualifier", "{0}"};

std::string describe_token(const Cursor& cursor, Token token) {
  constexpr std::size_t kLongestShown = 40;
  const std::string_view text = cursor.text(token);
  const bool is_long = text.size() > kLongestShown || text.find('\n') != std::string_view::npos;
  const bool is_quoted =
      token.kind == TokenKind::QuotedName || token.kind == TokenKind::DoubleQuoted;
  return is_long && is_quoted ? "a string" : fmt::format("`{}`", text);
}

bool ends_sequence(TokenKind kind) {
  return kind == TokenKind::CloseParen || kind == TokenKind::CloseBracket ||
         kind == TokenKind::FullStop || kind == TokenKind::Bar || kind == TokenKind::Comma;
}

Report& report_if_then_else(const Cursor& cursor) {
  return cursor.diagnostics()
      .emit(kNoIfThenElse, cursor.range(cursor.peek()))
      .hint("write a clause for each case, with its condition as a guard and `otherwise` last");
}

Report& report_wrong_token(const Cursor& cursor, std::string_view expected) {
  const Token previous = cursor.previous();
  const Token token = cursor.peek();
  Report& report = report_expected(cursor, expected);
  const bool is_after_separator =
      previous.kind == TokenKind::Comma || previous.kind == TokenKind::Semicolon;
  if (is_after_separator && ends_sequence(token.kind)) {
    report.fix(cursor.range(previous), "", fmt::format("remove the `{}`", cursor.text(previous)));
  } else if (token.kind == TokenKind::GoalComparison || token.kind == TokenKind::Univ) {
    report.hint(fmt::format("inside a term, `{0}` is written as a functor: `{0}(A, B)`",
                            cursor.text(token)));
  }
  return report;
}

}  // namespace

Report& report_expected(const Cursor& cursor, std::string_view expected) {
  const Token token = cursor.peek();
  if (token.kind == TokenKind::End) {
    return cursor.diagnostics().emit(kSyntaxError, cursor.range(cursor.previous()).finish(),
                                     expected, "the end of the text");
  }
  return cursor.diagnostics().emit(kSyntaxError, cursor.range(token), expected,
                                   describe_token(cursor, token));
}

Report& report_unexpected(const Cursor& cursor, std::string_view expected) {
  const Token token = cursor.peek();
  if (follows_runaway_quote(cursor)) {
    return report_runaway_quote(cursor);
  }
  if (follows_percent_operator(cursor)) {
    SourceRange percent = cursor.range(cursor.previous());
    percent.begin += static_cast<std::uint32_t>(cursor.text_from(cursor.previous()).find('%'));
    percent.end = percent.begin + 1;
    return report_foreign_operator(cursor, {{"%", "mod", "`%` starts a comment"}, percent});
  }
  if (const std::string_view advice = find_advice(cursor); !advice.empty()) {
    return report_expected(cursor, expected).hint(std::string(advice));
  }
  if (const std::optional<FoundOperator> found = find_foreign_operator(cursor)) {
    return report_foreign_operator(cursor, *found);
  }
  if (is_lexical_fault(token.kind)) {
    return report_lexical_fault(cursor, token);
  }
  if (token.kind == TokenKind::Cut) {
    return cursor.diagnostics()
        .emit(kNoCut, cursor.range(token))
        .hint("a clause commits once its head and guards succeed: `Head :- Guards | Body.`");
  }
  if (cursor.part() == Part::Body && (token.kind == TokenKind::Arrow || cursor.at_word("then"))) {
    return report_if_then_else(cursor);
  }
  return report_wrong_token(cursor, expected);
}

void fail_expecting(const Cursor& cursor, std::string_view expected) {
  report_unexpected(cursor, expected);
  throw StatementAbandoned{};
}

void fail_expecting(const Cursor& cursor, std::string_view expected, std::string_view advice) {
  report_expected(cursor, expected).hint(std::string(advice));
  throw StatementAbandoned{};
}

void fail_if_then_else(const Cursor& cursor) {
  report_if_then_else(cursor);
  throw StatementAbandoned{};
}

void fail_qualifier(const Cursor& cursor, SourceRange range, std::string_view why) {
  cursor.diagnostics().emit(kBadQualifier, range, why);
  throw StatementAbandoned{};
}

void fail_long_qualifier(const Cursor& cursor, SourceRange range) {
  fail_qualifier(cursor, range,
                 "a qualifier is one name: a file or directory beside this file; only `-expose` "
                 "takes a longer path");
}

bool at_qualifier(const Cursor& cursor) {
  const bool is_colon = cursor.at(TokenKind::Colon, 1) && cursor.part() != Part::Head;
  return is_name(cursor.peek().kind) && (cursor.at(TokenKind::Hash, 1) || is_colon);
}

void take_qualifier_mark(Cursor& cursor) {
  const Token mark = cursor.take();
  if (mark.kind == TokenKind::Colon) {
    cursor.accept(TokenKind::Colon);
    cursor.diagnostics()
        .emit(kBadQualifier, cursor.range_from(mark), "a module's procedure is named with `#`")
        .fix(cursor.range_from(mark), "#", "use `#`");
  }
}

void expect_closing(Cursor& cursor, Token open) {
  const bool is_list = open.kind == TokenKind::OpenBracket;
  if (cursor.accept(is_list ? TokenKind::CloseBracket : TokenKind::CloseParen)) {
    return;
  }
  const std::string_view closing = is_list ? "`]`" : "`)`";
  const bool is_unclosed = open.to_partner == 0 || ends_sequence(cursor.peek().kind);
  Report& report = report_unexpected(
      cursor, is_unclosed ? std::string(closing) : fmt::format("`,` or {}", closing));
  if (is_unclosed && report.name == kSyntaxError.name && report.hints.empty()) {
    report.note(cursor.range(open), fmt::format("to match this `{}`", cursor.text(open)));
  }
  throw StatementAbandoned{};
}

Report& report_foreign_operator(const Cursor& cursor, const FoundOperator& found) {
  const auto& [spelling, replacement, advice] = found.foreign;
  Report& report = cursor.diagnostics().emit(kForeignOperator, found.range, spelling);
  if (!advice.empty()) {
    report.hint(std::string(advice));
  }
  if (!replacement.empty()) {
    const SourceRange gap = cursor.range(cursor.previous()).finish();
    report.fix(replacement == "," ? gap.through(found.range) : found.range,
               std::string(replacement), fmt::format("use `{}`", replacement));
  }
  return report;
}

}  // namespace glp2cpp::frontend
