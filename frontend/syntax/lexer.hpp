// Cuts text into tokens. It reports nothing: what is not legal becomes a token of its own kind,
// which the parser explains if it gets that far.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace glp2cpp::frontend {

enum class TokenKind : std::uint8_t {
  Name,
  QuotedName,
  DoubleQuoted,
  Variable,
  Integer,
  Real,

  OpenParen,
  CloseParen,
  OpenBracket,
  CloseBracket,
  Comma,
  Bar,
  Question,
  FullStop,
  End,

  // Operator tokens, from `Neck` to `Times`. `mod` is a Name.
  Neck,            // :-
  Defines,         // ::=
  Semicolon,       // ;
  Colon,           // :
  Tilde,           // ~
  At,              // @
  Assign,          // :=
  Univ,            // =.. ..=
  GoalComparison,  // =?= =?\= @<
  Backslash,
  Hash,
  Equals,
  Comparison,  // < > =< >= =:= =\=
  Plus,
  Minus,
  Times,  // * / //

  // What other languages have and GLP has not.
  ForeignComparison,  // == === \= \== != !== <=
  Arrow,              // ->
  Cut,                // !
  Power,              // ** ^

  // Faults.
  BadCharacter,
  BadNumber,
  CurlyQuoted,
  InvalidText,  // a quoted string that is not UTF-8
  OpenQuote,
  OpenComment,
};

constexpr bool is_operator(TokenKind kind) {
  return kind >= TokenKind::Neck && kind <= TokenKind::Times;
}

constexpr bool is_lexical_fault(TokenKind kind) {
  return kind >= TokenKind::BadCharacter;
}

constexpr bool is_opening(TokenKind kind) {
  return kind == TokenKind::OpenParen || kind == TokenKind::OpenBracket;
}

constexpr bool is_closing(TokenKind kind) {
  return kind == TokenKind::CloseParen || kind == TokenKind::CloseBracket;
}

constexpr bool is_name(TokenKind kind) {
  return kind == TokenKind::Name || kind == TokenKind::QuotedName;
}

struct Token {
  TokenKind kind = TokenKind::End;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  // For an opening bracket, how many tokens on its partner is; 0 if it has none.
  std::uint32_t to_partner = 0;
};

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

constexpr bool is_lower(char c) {
  return c >= 'a' && c <= 'z';
}

constexpr bool is_upper(char c) {
  return c >= 'A' && c <= 'Z';
}

constexpr bool is_word_character(char c) {
  return is_lower(c) || is_upper(c) || is_digit(c) || c == '_';
}

class Lexer {
 public:
  explicit Lexer(std::string_view text) : text_(text) {}

  // Gives `End` for ever once the text is used up.
  Token next();

  // Goes on from `offset`, as if nothing had been read.
  void seek(std::size_t offset) {
    offset_ = offset;
    open_quotes_.clear();
  }

 private:
  char peek(std::size_t ahead = 0) const;
  void skip_layout();
  void skip_word();
  void skip_digits();
  TokenKind scan();
  TokenKind scan_number();
  TokenKind scan_quoted();
  TokenKind scan_symbol();
  TokenKind scan_foreign_character();

  std::string_view text_;
  std::size_t offset_ = 0;

  // The kinds of quote that were once not closed. The rest of the text is not searched again.
  std::string open_quotes_;
};

// The string that a quoted token stands for.
std::string unquote(std::string_view token);

}  // namespace glp2cpp::frontend
