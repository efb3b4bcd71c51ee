#include "frontend/syntax/cursor.hpp"

#include "frontend/limits.hpp"
#include "frontend/syntax/lexical_faults.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string_view, std::size_t> kProgramTooLarge{
    Severity::Error, "program-too-large", "the limit of {1} {0} is reached here"};

}  // namespace

Cursor::Cursor(FileId file, std::string_view text, std::size_t& term_budget,
               Diagnostics& diagnostics)
    : file_(file), text_(text), term_budget_(term_budget), diagnostics_(diagnostics), lexer_(text) {
  read_statement();
}

std::size_t Cursor::past_brackets(std::size_t ahead) const {
  const std::size_t to_partner = peek(ahead).to_partner;
  return to_partner == 0 ? tokens_.size() : ahead + to_partner + 1;
}

std::optional<std::size_t> Cursor::find(TokenKind kind) const {
  for (std::size_t i = next_; i < tokens_.size(); ++i) {
    if (tokens_[i].kind == kind) {
      return i - next_;
    }
  }
  return std::nullopt;
}

Token Cursor::take() {
  const Token token = tokens_[next_];
  if (token.kind != TokenKind::End) {
    previous_ = token;
    if (++next_ == tokens_.size()) {
      read_statement();
    }
  }
  return token;
}

bool Cursor::accept(TokenKind kind) {
  if (!at(kind)) {
    return false;
  }
  take();
  return true;
}

SourceRange Cursor::skip_line() {
  const std::uint32_t begin = peek().begin;
  const auto end = static_cast<std::uint32_t>(std::min(text_.find('\n', begin), text_.size()));
  std::erase_if(foreign_spaces_, [begin](Token space) { return space.begin >= begin; });
  lexer_.seek(end);
  read_statement();
  return {file_, begin, end};
}

bool Cursor::at_first_column(std::size_t ahead) const {
  return peek(ahead).begin == 0 || text_[peek(ahead).begin - 1] == '\n';
}

std::size_t Cursor::column(std::uint32_t offset) const {
  return offset - (text_.substr(0, offset).rfind('\n') + 1);
}

bool Cursor::at_new_line() const {
  return text_.substr(previous_.end, peek().begin - previous_.end).find('\n') !=
         std::string_view::npos;
}

void Cursor::charge(std::size_t terms) {
  if (terms >= term_budget_) {
    give_up(peek(), "terms in a program", kMaxTerms);
    throw StatementAbandoned{};
  }
  term_budget_ -= terms;
}

Token Cursor::read_token() {
  Token token = lexer_.next();
  while (token.kind == TokenKind::BadCharacter && is_foreign_space(text(token))) {
    if (foreign_spaces_.size() < kMaxFixes) {
      foreign_spaces_.push_back(token);
    }
    token = lexer_.next();
  }
  return token;
}

void Cursor::read_statement() {
  tokens_.clear();
  open_brackets_.clear();
  has_stray_bracket_ = false;
  next_ = 0;
  while (tokens_.size() < kMaxStatementTokens) {
    const Token token = read_token();
    if (is_opening(token.kind)) {
      open_brackets_.push_back(tokens_.size());
    } else if (is_closing(token.kind)) {
      pair_bracket(token.kind);
    }
    tokens_.push_back(token);
    if (token.kind == TokenKind::FullStop || token.kind == TokenKind::End) {
      return;
    }
  }
  give_up(tokens_.front(), "tokens in a statement", kMaxStatementTokens);
}

void Cursor::pair_bracket(TokenKind closing) {
  if (open_brackets_.empty()) {
    has_stray_bracket_ = true;
    return;
  }
  Token& open = tokens_[open_brackets_.back()];
  open.to_partner = static_cast<std::uint32_t>(tokens_.size() - open_brackets_.back());
  has_stray_bracket_ |= (open.kind == TokenKind::OpenParen) != (closing == TokenKind::CloseParen);
  open_brackets_.pop_back();
}

void Cursor::give_up(Token where, std::string_view what, std::size_t limit) {
  if (!is_exhausted()) {
    diagnostics_.emit(kProgramTooLarge, range(where), what, limit);
  }
  term_budget_ = 0;
  tokens_ = {{TokenKind::End, where.begin, where.begin, 0}};
  next_ = 0;
}

}  // namespace glp2cpp::frontend
