#include "frontend/syntax/unexpected.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <optional>
#include <string>

#include "frontend/print.hpp"
#include "frontend/unicode.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string_view, std::string> kSyntaxError{Severity::Error, "syntax-error",
                                                                 "expected {0}, found {1}"};
constexpr Diagnostic<std::string> kIllegalCharacter{
    Severity::Error, "illegal-character", "{0} is not allowed outside quotes and comments"};
constexpr Diagnostic<> kCurlyQuotes{Severity::Error, "curly-quotes",
                                    "curly quotes do not make a string"};
constexpr Diagnostic<unsigned> kInvalidUtf8{Severity::Error, "invalid-utf8",
                                            "byte 0x{0:02X} is not valid UTF-8"};
constexpr Diagnostic<> kUnterminatedString{Severity::Error, "unterminated-string",
                                           "this quote is never closed"};
constexpr Diagnostic<> kUnterminatedComment{Severity::Error, "unterminated-comment",
                                            "this comment is never closed with `*/`"};
constexpr Diagnostic<std::string_view> kMalformedNumber{Severity::Error, "malformed-number",
                                                        "`{0}` is not a number in GLP"};
constexpr Diagnostic<std::string_view> kForeignOperator{Severity::Error, "foreign-operator",
                                                        "GLP has no operator `{0}`"};
constexpr Diagnostic<> kNoCut{Severity::Error, "no-cut", "GLP has no cut"};
constexpr Diagnostic<> kNoIfThenElse{Severity::Error, "no-if-then-else",
                                     "GLP has no if-then-else (`->`)"};

struct Lookalike {
  char32_t code;
  std::string_view name;
  std::string_view replacement;
};

constexpr std::array<Lookalike, 13> kLookalikes{{
    {U'\f', "a form feed", " "},
    {U'\u00A0', "a no-break space", " "},
    {U'\u202F', "a narrow no-break space", " "},
    {U'\u2009', "a thin space", " "},
    {U'\u3000', "an ideographic space", " "},
    {U'\u200B', "a zero-width space", ""},
    {U'\uFEFF', "a byte-order mark", ""},
    {U'\u2013', "an en dash", "-"},
    {U'\u2014', "an em dash", "-"},
    {U'\u2212', "a minus sign", "-"},
    {U'\u00D7', "a multiplication sign", "*"},
    {U'\u2264', "a less-than-or-equal sign", "=<"},
    {U'\u2265', "a greater-than-or-equal sign", ">="},
}};

SourceRange part_of(SourceRange range, std::size_t offset, std::size_t size) {
  const auto begin = static_cast<std::uint32_t>(range.begin + offset);
  return {range.file, begin, static_cast<std::uint32_t>(begin + size)};
}

Report& report_invalid_text(std::string_view text, SourceRange range, Diagnostics& diagnostics) {
  std::size_t offset = 0;
  while (character_at(text, offset).is_valid) {
    offset += character_at(text, offset).size;
  }
  return diagnostics
      .emit(kInvalidUtf8, part_of(range, offset, 1), static_cast<unsigned char>(text[offset]))
      .hint("the file may be in Latin-1 or another legacy encoding; save it as UTF-8");
}

Report& report_character(std::string_view text, SourceRange range, Diagnostics& diagnostics) {
  const Character character = character_at(text, 0);
  const auto code = static_cast<unsigned>(character.code);
  if (!character.is_valid) {
    return report_invalid_text(text, range, diagnostics);
  }
  for (const auto& [lookalike, name, replacement] : kLookalikes) {
    if (lookalike == code) {
      return diagnostics.emit(kIllegalCharacter, range, fmt::format("{} (U+{:04X})", name, code))
          .fix(range, std::string(replacement),
               replacement.empty() ? "remove it" : "use plain ASCII");
    }
  }
  if (code >= U'\u2018' && code <= U'\u201F') {
    return diagnostics.emit(kCurlyQuotes, range).hint("use straight quotes, `'` or `\"`");
  }
  if (code == 0) {
    return diagnostics.emit(kIllegalCharacter, range, "a NUL byte")
        .hint("the file may be binary, or UTF-16 without a byte-order mark; save it as UTF-8");
  }
  if (code < 0x80) {
    return diagnostics.emit(kIllegalCharacter, range, fmt::format("`{}`", text));
  }
  return diagnostics.emit(kIllegalCharacter, range, fmt::format("`{}` (U+{:04X})", text, code))
      .hint("a name in single quotes may hold any character");
}

Report& report_curly_quoted(std::string_view text, SourceRange range, Diagnostics& diagnostics) {
  const std::size_t quote = character_at(text, 0).size;
  return diagnostics.emit(kCurlyQuotes, range)
      .fix(range, quote_name(text.substr(quote, text.size() - 2 * quote)), "use straight quotes");
}

template <typename Number, typename... Options>
std::optional<Number> read_whole(std::string_view text, Options... options) {
  Number value{};
  const char* const end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value, options...);
  return result.ec == std::errc{} && result.ptr == end ? std::optional(value) : std::nullopt;
}

// The GLP spelling of a number that is written in the manner of another language.
std::optional<std::string> respell_number(std::string_view text) {
  if (text.starts_with("0'")) {
    return fmt::format("{}", static_cast<int>(text.back()));
  }
  std::string digits(text);
  std::erase(digits, '_');
  const auto integer = text.starts_with("0x")
                           ? read_whole<std::int64_t>(std::string_view(digits).substr(2), 16)
                           : read_whole<std::int64_t>(digits);
  if (integer) {
    return fmt::format("{}", *integer);
  }
  const std::optional<double> real = read_whole<double>(digits);
  return real ? std::optional(print_real(*real)) : std::nullopt;
}

Report& report_number(std::string_view text, SourceRange range, Diagnostics& diagnostics) {
  Report& report = diagnostics.emit(kMalformedNumber, range, text);
  report.hint("numbers are plain decimal, with no exponent, base or digit separator");
  if (std::optional<std::string> spelling = respell_number(text)) {
    report.fix(range, std::move(*spelling), "write it out");
  }
  return report;
}

std::string_view glp_operator_for(std::string_view foreign) {
  if (foreign == "is") {
    return ":=";
  }
  if (foreign == "<=") {
    return "=<";
  }
  return foreign == "==" ? "=?=" : "=?\\=";
}

Report& report_operator(std::string_view text, SourceRange range, Diagnostics& diagnostics) {
  const std::string_view replacement = glp_operator_for(text);
  Report& report = diagnostics.emit(kForeignOperator, range, text);
  if (replacement.starts_with("=?")) {
    report.hint(fmt::format("in a guard, `{}` compares terms and `{}` compares numbers",
                            replacement, text == "==" ? "=:=" : "=\\="));
  }
  return report.fix(range, std::string(replacement), fmt::format("use `{}`", replacement));
}

Report& report_wrong_token(const Cursor& cursor, std::string_view expected) {
  const Token token = cursor.peek();
  if (token.kind == TokenKind::End) {
    return cursor.diagnostics().emit(kSyntaxError, cursor.range(cursor.previous()).finish(),
                                     expected, "the end of the text");
  }
  constexpr std::size_t kLongestShown = 40;
  const std::string_view text = cursor.text(token);
  const bool is_long = text.size() > kLongestShown || text.find('\n') != std::string_view::npos;
  const bool is_quoted =
      token.kind == TokenKind::QuotedName || token.kind == TokenKind::DoubleQuoted;
  Report& report =
      cursor.diagnostics().emit(kSyntaxError, cursor.range(token), expected,
                                is_long && is_quoted ? "a string" : fmt::format("`{}`", text));
  if (text == "//") {
    report.hint("a comment starts with `%`");
  } else if (token.kind == TokenKind::GoalComparison || token.kind == TokenKind::Univ) {
    report.hint(fmt::format("inside a term, `{0}` is written as a functor: `{0}(A, B)`", text));
  }
  return report;
}

}  // namespace

Report& report_unexpected(const Cursor& cursor, std::string_view expected) {
  Diagnostics& diagnostics = cursor.diagnostics();
  const std::string_view text = cursor.text(cursor.peek());
  const SourceRange range = cursor.range(cursor.peek());
  switch (cursor.peek().kind) {
    case TokenKind::BadCharacter:
      return report_character(text, range, diagnostics);
    case TokenKind::BadNumber:
      return report_number(text, range, diagnostics);
    case TokenKind::CurlyQuoted:
      return report_curly_quoted(text, range, diagnostics);
    case TokenKind::InvalidText:
      return report_invalid_text(text, range, diagnostics);
    case TokenKind::OpenQuote:
      return diagnostics.emit(kUnterminatedString, part_of(range, 0, 1));
    case TokenKind::OpenComment:
      return diagnostics.emit(kUnterminatedComment, part_of(range, 0, 2));
    case TokenKind::ForeignComparison:
      return report_operator(text, range, diagnostics);
    case TokenKind::Power:
      return diagnostics.emit(kForeignOperator, range, text).hint("a power is `pow(A, B)`");
    case TokenKind::Cut:
      return diagnostics.emit(kNoCut, range)
          .hint("a clause commits once its head and guards succeed: `Head :- Guards | Body.`");
    case TokenKind::Arrow:
      return diagnostics.emit(kNoIfThenElse, range)
          .hint("write a clause for each case, with its condition as a guard and `otherwise` last");
    default:
      return report_wrong_token(cursor, expected);
  }
}

void fail_expecting(const Cursor& cursor, std::string_view expected) {
  report_unexpected(cursor, expected);
  throw StatementAbandoned{};
}

void expect_closing(Cursor& cursor, Token open) {
  const bool is_list = open.kind == TokenKind::OpenBracket;
  if (cursor.accept(is_list ? TokenKind::CloseBracket : TokenKind::CloseParen)) {
    return;
  }
  const std::string closing = is_list ? "]" : ")";
  const bool may_go_on = cursor.peek().kind <= TokenKind::Real;
  Report& report = report_unexpected(
      cursor, may_go_on ? fmt::format("`,` or `{}`", closing) : fmt::format("`{}`", closing));
  if (report.name == kSyntaxError.name) {
    report.note(cursor.range(open), fmt::format("to match this `{}`", cursor.text(open)));
  }
  throw StatementAbandoned{};
}

std::string_view report_foreign_operator(const Cursor& cursor) {
  const std::string_view text = cursor.text(cursor.peek());
  report_operator(text, cursor.range(cursor.peek()), cursor.diagnostics());
  return glp_operator_for(text);
}

}  // namespace glp2cpp::frontend
