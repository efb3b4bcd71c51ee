#include "frontend/syntax/lexer.hpp"

#include <algorithm>
#include <array>

#include "frontend/unicode.hpp"

namespace glp2cpp::frontend {
namespace {

struct Symbol {
  std::string_view text;
  TokenKind kind;
};

// A symbol comes before any that is a prefix of it.
constexpr auto kSymbols = std::to_array<Symbol>({
    {":-", TokenKind::Neck},
    {"..=", TokenKind::Univ},
    {".", TokenKind::FullStop},
    {":=", TokenKind::Assign},
    {"::=", TokenKind::Defines},
    {":", TokenKind::Colon},
    {";", TokenKind::Semicolon},
    {"+", TokenKind::Plus},
    {"->", TokenKind::Arrow},
    {"-", TokenKind::Minus},
    {"**", TokenKind::Power},
    {"*", TokenKind::Times},
    {"//", TokenKind::Times},
    {"/", TokenKind::Times},
    {"=?\\=", TokenKind::GoalComparison},
    {"=?=", TokenKind::GoalComparison},
    {"=:=", TokenKind::Comparison},
    {"=\\=", TokenKind::Comparison},
    {"=..", TokenKind::Univ},
    {"=<", TokenKind::Comparison},
    {"===", TokenKind::ForeignComparison},
    {"==", TokenKind::ForeignComparison},
    {"=", TokenKind::Equals},
    {">=", TokenKind::Comparison},
    {">", TokenKind::Comparison},
    {"<=", TokenKind::ForeignComparison},
    {"<", TokenKind::Comparison},
    {"\\==", TokenKind::ForeignComparison},
    {"\\=", TokenKind::ForeignComparison},
    {"\\", TokenKind::Backslash},
    {"#", TokenKind::Hash},
    {"@<", TokenKind::GoalComparison},
    {"@", TokenKind::At},
    {"~", TokenKind::Tilde},
    {"!==", TokenKind::ForeignComparison},
    {"!=", TokenKind::ForeignComparison},
    {"!", TokenKind::Cut},
    {"^", TokenKind::Power},
});

// The longest text between curly quotes that is taken for a string.
constexpr std::size_t kLongestCurlyQuoted = 500;

TokenKind punctuation(char c) {
  switch (c) {
    case '(':
      return TokenKind::OpenParen;
    case ')':
      return TokenKind::CloseParen;
    case '[':
      return TokenKind::OpenBracket;
    case ']':
      return TokenKind::CloseBracket;
    case ',':
      return TokenKind::Comma;
    case '|':
      return TokenKind::Bar;
    case '?':
      return TokenKind::Question;
    default:
      return TokenKind::BadCharacter;
  }
}

char unescape(char c) {
  switch (c) {
    case 'n':
      return '\n';
    case 't':
      return '\t';
    case 'r':
      return '\r';
    default:
      return c;
  }
}

}  // namespace

Token Lexer::next() {
  skip_layout();
  const auto begin = static_cast<std::uint32_t>(offset_);
  const TokenKind kind = scan();
  return {kind, begin, static_cast<std::uint32_t>(offset_), 0};
}

char Lexer::peek(std::size_t ahead) const {
  return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
}

// Stops at a comment that is never closed.
void Lexer::skip_layout() {
  while (true) {
    const char c = peek();
    if (c == ' ' || c == '\n' || c == '\t' || c == '\r') {
      ++offset_;
    } else if (c == '%') {
      offset_ = std::min(text_.find('\n', offset_), text_.size());
    } else if (c == '/' && peek(1) == '*') {
      const std::size_t end = text_.find("*/", offset_ + 2);
      if (end == std::string_view::npos) {
        return;
      }
      offset_ = end + 2;
    } else {
      return;
    }
  }
}

void Lexer::skip_word() {
  while (is_word_character(peek())) {
    ++offset_;
  }
}

void Lexer::skip_digits() {
  while (is_digit(peek())) {
    ++offset_;
  }
}

TokenKind Lexer::scan() {
  if (offset_ == text_.size()) {
    return TokenKind::End;
  }
  const char c = peek();
  if (const TokenKind kind = punctuation(c); kind != TokenKind::BadCharacter) {
    ++offset_;
    return kind;
  }
  if (is_digit(c)) {
    return scan_number();
  }
  if (is_word_character(c)) {
    skip_word();
    return is_lower(c) ? TokenKind::Name : TokenKind::Variable;
  }
  if (c == '/' && peek(1) == '*') {
    offset_ = text_.size();
    return TokenKind::OpenComment;
  }
  return c == '\'' || c == '"' ? scan_quoted() : scan_symbol();
}

TokenKind Lexer::scan_number() {
  skip_digits();
  const bool is_real = peek() == '.' && is_digit(peek(1));
  if (is_real) {
    ++offset_;
    skip_digits();
  }
  if (peek() == '\'' && is_word_character(peek(1))) {
    offset_ += 2;
    return TokenKind::BadNumber;
  }
  if (!is_word_character(peek()) || text_.substr(offset_).starts_with("mod")) {
    return is_real ? TokenKind::Real : TokenKind::Integer;
  }
  skip_word();
  const char last = text_[offset_ - 1];
  if ((last == 'e' || last == 'E') && (peek() == '+' || peek() == '-') && is_digit(peek(1))) {
    ++offset_;
    skip_digits();
  }
  return TokenKind::BadNumber;
}

TokenKind Lexer::scan_quoted() {
  const std::size_t begin = offset_;
  const char quote = text_[offset_++];
  bool is_valid = true;
  const bool may_close = open_quotes_.find(quote) == std::string::npos;
  while (may_close && offset_ < text_.size()) {
    if (peek() == quote && (quote == '"' || peek(1) != quote)) {
      ++offset_;
      const TokenKind kind = quote == '"' ? TokenKind::DoubleQuoted : TokenKind::QuotedName;
      return is_valid ? kind : TokenKind::InvalidText;
    }
    if ((peek() == quote || peek() == '\\') && offset_ + 1 < text_.size()) {
      ++offset_;
    }
    const Character character = character_at(text_, offset_);
    is_valid = is_valid && character.is_valid;
    offset_ += character.size;
  }
  if (may_close) {
    open_quotes_ += quote;
  }
  offset_ = std::min(text_.find('\n', begin), text_.size());
  return TokenKind::OpenQuote;
}

TokenKind Lexer::scan_symbol() {
  const std::string_view rest = text_.substr(offset_);
  for (const Symbol& symbol : kSymbols) {
    if (rest.front() == symbol.text.front() && rest.starts_with(symbol.text)) {
      offset_ += symbol.text.size();
      return symbol.kind;
    }
  }
  return scan_foreign_character();
}

// A pair of curly quotes on one line makes one token, so that one fix-it can mend both.
TokenKind Lexer::scan_foreign_character() {
  const Character first = character_at(text_, offset_);
  offset_ += first.size;
  if (!is_curly_quote(first)) {
    return TokenKind::BadCharacter;
  }
  const std::size_t limit = std::min(text_.size(), offset_ + kLongestCurlyQuoted);
  for (std::size_t end = offset_; end < limit && text_[end] != '\n';) {
    const Character character = character_at(text_, end);
    end += character.size;
    const bool is_apostrophe = end < text_.size() && is_word_character(text_[end]);
    if (is_curly_quote(character) && !is_apostrophe) {
      offset_ = end;
      return TokenKind::CurlyQuoted;
    }
  }
  return TokenKind::BadCharacter;
}

std::string unquote(std::string_view token) {
  const char quote = token.front();
  std::string text;
  for (std::size_t i = 1; i + 1 < token.size(); ++i) {
    if (token[i] == '\\') {
      text += unescape(token[++i]);
    } else {
      text += token[i];
      i += token[i] == quote ? 1 : 0;
    }
  }
  return text;
}

}  // namespace glp2cpp::frontend
