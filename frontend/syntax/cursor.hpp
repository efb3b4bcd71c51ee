// The parser's place in a text. It holds the tokens up to the next full stop, with their brackets
// paired, so the parser can look as far ahead as it likes within a statement.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "frontend/diagnostics.hpp"
#include "frontend/syntax/lexer.hpp"

namespace glp2cpp::frontend {

// Thrown, once an error has been reported, to give up the statement.
struct StatementAbandoned {};

// What is being read, which decides the advice that suits an error.
enum class Part : std::uint8_t { Directive, Definition, Declaration, Head, Body };

class Cursor {
 public:
  // `term_budget` is what is left of `kMaxTerms`; the files of a program share it.
  Cursor(FileId file, std::string_view text, std::size_t& term_budget, Diagnostics& diagnostics);

  // Looks no further than the statement's last token.
  Token peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  bool at(TokenKind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool at_word(std::string_view word, std::size_t ahead = 0) const {
    return at(TokenKind::Name, ahead) && text(peek(ahead)) == word;
  }

  // How far ahead the token after a bracket's partner is.
  std::size_t past_brackets(std::size_t ahead) const;

  // How far ahead the token after a word and its arguments is.
  std::size_t past_call(std::size_t ahead) const {
    return at(TokenKind::OpenParen, ahead + 1) ? past_brackets(ahead + 1) : ahead + 1;
  }

  // How far ahead the statement's next token of this kind is.
  std::optional<std::size_t> find(TokenKind kind) const;

  // Whether each bracket of the statement has a partner of its kind.
  bool is_balanced() const { return !has_stray_bracket_ && open_brackets_.empty(); }

  Token take();
  bool accept(TokenKind kind);
  Token previous() const { return previous_; }

  // Drops the rest of the next token's line, whatever it holds, and gives its range.
  SourceRange skip_line();

  std::string_view text(Token token) const {
    return {text_.data() + token.begin, token.end - token.begin};
  }
  std::string_view text_from(Token token) const { return text_.substr(token.begin); }
  SourceRange range(Token token) const { return {file_, token.begin, token.end}; }
  SourceRange range_from(Token first) const { return {file_, first.begin, previous_.end}; }

  bool at_first_column(std::size_t ahead = 0) const;
  bool at_new_line() const;

  // The bytes before `offset` on its line.
  std::size_t column(std::uint32_t offset) const;

  Part part() const { return part_; }
  void enter(Part part) { part_ = part; }

  // The first `kMaxFixes` characters that were read as layout and are not.
  std::span<const Token> foreign_spaces() const { return foreign_spaces_; }

  // Counts terms against the budget. Past it, the rest of the text is given up.
  void charge(std::size_t terms);
  bool is_exhausted() const { return term_budget_ == 0; }

  Diagnostics& diagnostics() const { return diagnostics_; }

 private:
  Token read_token();
  void read_statement();
  void pair_bracket(TokenKind closing);
  void give_up(Token where, std::string_view what, std::size_t limit);

  FileId file_;
  std::string_view text_;
  std::size_t& term_budget_;
  Diagnostics& diagnostics_;
  Lexer lexer_;
  std::vector<Token> tokens_;
  std::vector<std::size_t> open_brackets_;
  std::vector<Token> foreign_spaces_;
  bool has_stray_bracket_ = false;
  std::size_t next_ = 0;
  Token previous_;
  Part part_ = Part::Body;
};

}  // namespace glp2cpp::frontend
