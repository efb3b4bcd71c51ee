#include "frontend/syntax/signature_parser.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "frontend/limits.hpp"
#include "frontend/spelling.hpp"
#include "frontend/syntax/clause_parser.hpp"
#include "frontend/syntax/unexpected.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string_view> kRepeatedParameter{Severity::Error, "repeated-parameter",
                                                          "the parameter `{0}` is listed twice"};

bool resembles_keyword(std::string_view word, std::string_view keyword) {
  constexpr std::size_t kShortestAbbreviation = 4;
  if (word.size() >= kShortestAbbreviation && keyword.starts_with(word)) {
    return true;
  }
  NearestName nearest(word);
  nearest.consider(keyword);
  return nearest.best().has_value();
}

}  // namespace

bool SignatureParser::at_procedure_name(std::size_t ahead) const {
  const TokenKind kind = cursor_.peek(ahead).kind;
  return kind == TokenKind::Name || kind == TokenKind::QuotedName || is_goal_operator(kind);
}

// How far ahead the token after a word with its arguments, or after a list, is.
std::size_t SignatureParser::past_term(std::size_t ahead) const {
  if (cursor_.at(TokenKind::OpenBracket, ahead)) {
    return cursor_.past_brackets(ahead);
  }
  return cursor_.at(TokenKind::OpenParen, ahead + 1) ? cursor_.past_brackets(ahead + 1) : ahead + 1;
}

bool SignatureParser::at_declaration() const {
  if (!cursor_.at(TokenKind::Name) && !cursor_.at(TokenKind::Variable)) {
    return false;
  }
  const std::string_view word = cursor_.text(cursor_.peek());
  const std::size_t name = past_term(0);
  if (word == "procedure") {
    return !cursor_.at(TokenKind::FullStop, name) && !cursor_.at(TokenKind::Neck, name);
  }
  return cursor_.at(TokenKind::Name, name) &&
         (resembles_keyword(word, "procedure") || resembles_keyword(word, "exported") ||
          resembles_keyword(word, "imported"));
}

bool SignatureParser::at_definition() const {
  const std::size_t next = past_term(0);
  if (cursor_.at(TokenKind::Defines, next)) {
    return true;
  }
  // `Colour = red ; green` is meant as a definition; `X = X?` is a clause.
  const bool assigns = cursor_.at(TokenKind::Equals, next) || cursor_.at(TokenKind::Assign, next);
  return cursor_.at(TokenKind::Variable) && assigns &&
         cursor_.at(TokenKind::Semicolon, past_term(next + 1));
}

// Takes a word that is, or is a slip for, the keyword.
void SignatureParser::keyword(std::string_view expected) {
  if (!cursor_.at_word(expected)) {
    report_unexpected(cursor_, fmt::format("`{}`", expected))
        .fix(cursor_.range(cursor_.peek()), std::string(expected), "use the keyword");
  }
  cursor_.take();
}

Visibility SignatureParser::keywords() {
  const std::string_view word = cursor_.text(cursor_.peek());
  if (word == "procedure" || resembles_keyword(word, "procedure")) {
    keyword("procedure");
    return Visibility::Private;
  }
  const bool is_import = word.starts_with('i') || word.starts_with('I');
  keyword(is_import ? "imported" : "exported");
  if (cursor_.at_word("procedure") ||
      resembles_keyword(cursor_.text(cursor_.peek()), "procedure")) {
    keyword("procedure");
  } else {
    report_unexpected(cursor_, "`procedure`")
        .fix(cursor_.range(cursor_.peek()).start(), "procedure ", "add the keyword");
  }
  return is_import ? Visibility::Imported : Visibility::Exported;
}

std::vector<Name> SignatureParser::parameters() {
  std::vector<Name> names;
  if (!cursor_.at(TokenKind::OpenParen)) {
    return names;
  }
  const Token open = cursor_.take();
  std::unordered_map<std::string_view, SourceRange> seen;
  do {
    const std::string_view text = cursor_.text(cursor_.peek());
    if (!cursor_.at(TokenKind::Variable) || text.front() == '_' || names.size() == kMaxArity) {
      fail_expecting(cursor_, names.size() == kMaxArity ? "fewer parameters" : "a type parameter");
    }
    cursor_.charge(1);
    names.push_back(terms_.name());
    if (const auto [first, is_new] = seen.emplace(text, names.back().range); !is_new) {
      cursor_.diagnostics()
          .emit(kRepeatedParameter, names.back().range, text)
          .note(first->second, "first listed here");
    }
  } while (cursor_.accept(TokenKind::Comma));
  expect_closing(cursor_, open);
  return names;
}

void SignatureParser::declaration(DeclarationSyntax& declaration) {
  cursor_.charge(kTermsPerCall);
  terms_.begin_types();
  declaration.visibility = keywords();
  declaration.parameters = parameters();
  if (declaration.visibility == Visibility::Imported && cursor_.at(TokenKind::Hash, 1) &&
      cursor_.peek().kind <= TokenKind::QuotedName) {
    declaration.module = terms_.name();
    cursor_.take();
    if (cursor_.at(TokenKind::Hash, 1)) {
      fail_long_qualifier(cursor_,
                          declaration.module->range.through(cursor_.range(cursor_.peek())));
    }
  }
  if (!at_procedure_name(0)) {
    fail_expecting(cursor_, "the name of a procedure");
  }
  declaration.name = terms_.name();
  if (cursor_.at(TokenKind::OpenParen)) {
    declaration.arguments = terms_.type_arguments();
  }
}

void SignatureParser::definition(DefinitionSyntax& definition) {
  cursor_.charge(kTermsPerCall);
  terms_.begin_types();
  if (!cursor_.at(TokenKind::Variable) || cursor_.text(cursor_.peek()).front() == '_') {
    report_unexpected(cursor_, "the name of a type").hint("a type's name starts with a capital");
    throw StatementAbandoned{};
  }
  definition.name = terms_.name();
  definition.parameters = parameters();
  if (!cursor_.at(TokenKind::Defines)) {
    report_unexpected(cursor_, "`::=`")
        .fix(cursor_.range(cursor_.peek()), "::=", "a type is defined with `::=`");
  }
  cursor_.take();
  do {
    definition.alternatives.push_back(terms_.term());
  } while (accept_alternative());
}

bool SignatureParser::accept_alternative() {
  if (cursor_.at(TokenKind::Bar) || cursor_.at(TokenKind::Comma)) {
    report_unexpected(cursor_, "`;` between alternatives")
        .fix(cursor_.range(cursor_.peek()), ";", "use `;`");
    cursor_.take();
    return true;
  }
  return cursor_.accept(TokenKind::Semicolon);
}

}  // namespace glp2cpp::frontend
