#include "frontend/syntax/lexical_faults.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <optional>
#include <string>

#include "frontend/print.hpp"
#include "frontend/unicode.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kIllegalCharacter{
    Severity::Error, "illegal-character", "{0} is not allowed outside quotes and comments"};
constexpr Diagnostic<> kCurlyQuotes{Severity::Error, "curly-quotes",
                                    "curly quotes do not make a string"};
constexpr Diagnostic<unsigned> kInvalidUtf8{Severity::Error, "invalid-utf8",
                                            "byte 0x{0:02X} is not valid UTF-8"};
constexpr Diagnostic<> kUnterminatedString{Severity::Error, "unterminated-string",
                                           "this quote is not closed"};
constexpr Diagnostic<> kUnterminatedComment{Severity::Error, "unterminated-comment",
                                            "this comment is never closed with `*/`"};
constexpr Diagnostic<std::string_view> kMalformedNumber{Severity::Error, "malformed-number",
                                                        "`{0}` is not a number in GLP"};

struct Lookalike {
  std::string_view text;
  std::string_view name;
  std::string_view replacement;
};

constexpr auto kLookalikes = std::to_array<Lookalike>({
    {"\f", "a form feed", " "},
    {"\v", "a vertical tab", " "},
    {"\x1A", "an end-of-file mark", ""},
    {"\u00A0", "a no-break space", " "},
    {"\u2002", "an en space", " "},
    {"\u2003", "an em space", " "},
    {"\u2009", "a thin space", " "},
    {"\u202F", "a narrow no-break space", " "},
    {"\u3000", "an ideographic space", " "},
    {"\u200B", "a zero-width space", ""},
    {"\uFEFF", "a byte-order mark", ""},
    {"\u2013", "an en dash", "-"},
    {"\u2014", "an em dash", "-"},
    {"\u2212", "a minus sign", "-"},
    {"\u00D7", "a multiplication sign", "*"},
    {"\u2190", "an arrow", ":-"},
    {"\u2260", "a not-equal sign", "=\\="},
    {"\u2264", "a less-than-or-equal sign", "=<"},
    {"\u2265", "a greater-than-or-equal sign", ">="},
});

const Lookalike* find_lookalike(std::string_view text) {
  for (const Lookalike& lookalike : kLookalikes) {
    if (lookalike.text == text) {
      return &lookalike;
    }
  }
  return nullptr;
}

void offer_ascii(const Lookalike& lookalike, SourceRange range, Report& report) {
  report.fix(range, std::string(lookalike.replacement),
             lookalike.replacement.empty() ? "remove it" : "use plain ASCII");
}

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

Report& report_ascii(char c, SourceRange range, Diagnostics& diagnostics) {
  switch (c) {
    case '\0':
      return diagnostics.emit(kIllegalCharacter, range, "a NUL byte")
          .hint("the file may be binary, or UTF-16 without a byte-order mark; save it as UTF-8");
    case '\x1B':
      return diagnostics.emit(kIllegalCharacter, range, "an escape character")
          .hint("the text may have been saved from a terminal, with its colour codes");
    case '`':
      return diagnostics.emit(kIllegalCharacter, range, "a backtick");
    case '{':
    case '}':
      return diagnostics.emit(kIllegalCharacter, range, fmt::format("`{}`", c))
          .hint("GLP has no braces; a record is a structure, such as `point(1, 2)`");
    default:
      return diagnostics.emit(kIllegalCharacter, range, fmt::format("`{}`", c));
  }
}

Report& report_character(std::string_view text, SourceRange range, Diagnostics& diagnostics) {
  const Character character = character_at(text, 0);
  const auto code = static_cast<unsigned>(character.code);
  if (!character.is_valid) {
    return report_invalid_text(text, range, diagnostics);
  }
  if (const Lookalike* lookalike = find_lookalike(text)) {
    Report& report = diagnostics.emit(kIllegalCharacter, range,
                                      fmt::format("{} (U+{:04X})", lookalike->name, code));
    offer_ascii(*lookalike, range, report);
    return report;
  }
  if (is_curly_quote(character)) {
    return diagnostics.emit(kCurlyQuotes, range).hint("use straight quotes, `'` or `\"`");
  }
  if (code < 0x80) {
    return report_ascii(text.front(), range, diagnostics);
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

}  // namespace

Report& report_lexical_fault(const Cursor& cursor, Token token) {
  Diagnostics& diagnostics = cursor.diagnostics();
  const std::string_view text = cursor.text(token);
  const SourceRange range = cursor.range(token);
  switch (token.kind) {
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
    default:
      return report_character(text, range, diagnostics);
  }
}

bool follows_runaway_quote(const Cursor& cursor) {
  const Token previous = cursor.previous();
  const bool is_string =
      previous.kind == TokenKind::QuotedName || previous.kind == TokenKind::DoubleQuoted;
  return is_string && cursor.text(previous).find('\n') != std::string_view::npos &&
         previous.end == cursor.peek().begin && !cursor.at(TokenKind::End);
}

Report& report_runaway_quote(const Cursor& cursor) {
  const SourceRange range = cursor.range(cursor.previous());
  return cursor.diagnostics()
      .emit(kUnterminatedString, part_of(range, 0, 1))
      .note(part_of(range, range.end - range.begin - 1, 1), "so the string runs on to this one");
}

bool is_foreign_space(std::string_view text) {
  const Lookalike* lookalike = find_lookalike(text);
  return lookalike != nullptr && (lookalike->replacement.empty() || lookalike->replacement == " ");
}

void report_foreign_spaces(const Cursor& cursor) {
  const std::span<const Token> spaces = cursor.foreign_spaces();
  if (spaces.empty()) {
    return;
  }
  Report& report = report_lexical_fault(cursor, spaces.front());
  for (const Token token : spaces.subspan(1)) {
    offer_ascii(*find_lookalike(cursor.text(token)), cursor.range(token), report);
  }
  if (spaces.size() > 1) {
    report.hint("there are more such characters below, and the fix replaces them too");
  }
}

}  // namespace glp2cpp::frontend
