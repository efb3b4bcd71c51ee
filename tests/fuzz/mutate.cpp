// Mutates GLP by whole tokens. A change of bytes seldom gets past the parser to the checker.

#include <algorithm>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "frontend/syntax/lexer.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t limit);

namespace glp2cpp::fuzz {
namespace {

using frontend::Token;
using frontend::TokenKind;

class Mutator {
 public:
  Mutator(std::string text, unsigned seed) : text_(std::move(text)), random_(seed) {
    frontend::Lexer lexer(text_);
    for (Token token = lexer.next(); token.kind != TokenKind::End; token = lexer.next()) {
      if (token.kind <= TokenKind::Real || token.kind == TokenKind::OpenBracket) {
        starts_.push_back(tokens_.size());
      }
      tokens_.push_back(token);
    }
  }

  bool has_terms() const { return !starts_.empty(); }

  std::string mutate() {
    const Token term = any_term();
    const Token word = any_word();
    switch (random_() % 5) {
      case 0:
        return replace(term, text_of(any_term()));
      case 1:
        return replace(word, text_of(any_word_like(word)));
      case 2:
        return toggle_mark(random_() % 2 == 0 ? term : any_word_like({TokenKind::Variable}));
      case 3:
        return replace(term, text_of(term) + ", " + text_of(any_term()));
      default:
        return replace(term, "[" + text_of(any_term()) + "|" + text_of(term) + "]");
    }
  }

 private:
  std::size_t any_start() { return starts_[random_() % starts_.size()]; }
  Token any_word() { return tokens_[any_start()]; }

  // One of the same kind, if a few draws find one.
  Token any_word_like(Token model) {
    Token word = any_word();
    for (int draws = 0; draws < 8 && word.kind != model.kind; ++draws) {
      word = any_word();
    }
    return word;
  }

  bool is_at(std::size_t index, TokenKind kind) const {
    return index < tokens_.size() && tokens_[index].kind == kind;
  }

  // A word with its arguments, or a list, and its `?`, as one token.
  Token any_term() {
    const std::size_t first = any_start();
    std::size_t next = first;
    int depth = 0;
    do {
      depth += is_at(next, TokenKind::OpenParen) || is_at(next, TokenKind::OpenBracket) ? 1 : 0;
      depth -= is_at(next, TokenKind::CloseParen) || is_at(next, TokenKind::CloseBracket) ? 1 : 0;
      ++next;
    } while (next < tokens_.size() &&
             (depth > 0 || is_at(next, TokenKind::OpenParen) || is_at(next, TokenKind::Question)));
    return {tokens_[first].kind, tokens_[first].begin, tokens_[next - 1].end};
  }

  std::string text_of(Token token) const {
    return text_.substr(token.begin, token.end - token.begin);
  }

  std::string replace(Token token, const std::string& text) const {
    return text_.substr(0, token.begin) + text + text_.substr(token.end);
  }

  std::string toggle_mark(Token token) const {
    token.end += text_[token.end] == '?' ? 1 : 0;
    const std::string text = text_of(token);
    return replace(token, text.ends_with('?') ? text.substr(0, text.size() - 1) : text + "?");
  }

  std::string text_;
  std::mt19937 random_;
  std::vector<Token> tokens_;

  // The tokens at which a term can start.
  std::vector<std::size_t> starts_;
};

}  // namespace
}  // namespace glp2cpp::fuzz

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t limit, unsigned seed) {
  glp2cpp::fuzz::Mutator mutator({data, data + size}, seed);
  if (seed % 4 == 0 || !mutator.has_terms()) {
    return LLVMFuzzerMutate(data, size, limit);
  }
  const std::string text = mutator.mutate().substr(0, limit);
  std::copy(text.begin(), text.end(), data);
  return text.size();
}
