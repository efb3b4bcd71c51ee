#include "frontend/syntax/cursor.hpp"

#include "frontend/limits.hpp"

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

bool Cursor::at_first_column() const {
  return peek().begin == 0 || text_[peek().begin - 1] == '\n';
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

void Cursor::read_statement() {
  tokens_.clear();
  open_brackets_.clear();
  next_ = 0;
  while (tokens_.size() < kMaxStatementTokens) {
    const Token token = lexer_.next();
    if (token.kind == TokenKind::OpenParen || token.kind == TokenKind::OpenBracket) {
      open_brackets_.push_back(tokens_.size());
    } else if ((token.kind == TokenKind::CloseParen || token.kind == TokenKind::CloseBracket) &&
               !open_brackets_.empty()) {
      const std::size_t open = open_brackets_.back();
      open_brackets_.pop_back();
      tokens_[open].to_partner = static_cast<std::uint32_t>(tokens_.size() - open);
    }
    tokens_.push_back(token);
    if (token.kind == TokenKind::FullStop || token.kind == TokenKind::End) {
      return;
    }
  }
  give_up(tokens_.front(), "tokens in a statement", kMaxStatementTokens);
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
