#include "frontend/syntax/signature_parser.hpp"

#include <fmt/core.h>

#include <unordered_map>
#include <utility>

#include "frontend/limits.hpp"
#include "frontend/spelling.hpp"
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

bool SignatureParser::at_declaration() const {
  if (!cursor_.at(TokenKind::Name) && !cursor_.at(TokenKind::Variable)) {
    return false;
  }
  const std::string_view word = cursor_.text(cursor_.peek());
  const std::size_t name = cursor_.past_call(0);
  if (word == "procedure") {
    return !cursor_.at(TokenKind::FullStop, name) && !cursor_.at(TokenKind::Neck, name);
  }
  if (!cursor_.at(TokenKind::Name, name)) {
    return false;
  }
  // `import lib` and `export p/1` are not slips for a declaration.
  if (word == "import" || word == "export") {
    return cursor_.at_word("procedure", name) || cursor_.at(TokenKind::OpenParen, name + 1);
  }
  return resembles_keyword(word, "procedure") || resembles_keyword(word, "exported") ||
         resembles_keyword(word, "imported");
}

bool SignatureParser::at_definition() const {
  return cursor_.at(TokenKind::Defines, cursor_.past_call(0));
}

bool SignatureParser::at_type_keyword() const {
  const bool is_named = cursor_.at(TokenKind::Variable, 1) || cursor_.at(TokenKind::Name, 1);
  return is_named && (cursor_.at_word("type") || cursor_.at_word("typedef") ||
                      cursor_.at_word("data") || cursor_.at_word("enum"));
}

bool SignatureParser::at_foreign_definition() const {
  const Token next = cursor_.peek(cursor_.past_call(0));
  const bool defines = next.kind == TokenKind::Equals || next.kind == TokenKind::Assign ||
                       next.kind == TokenKind::Colon || cursor_.text(next) == "<";
  return at_type_keyword() || (cursor_.at(TokenKind::Variable) && defines);
}

void SignatureParser::begin(Part part) {
  cursor_.enter(part);
  cursor_.charge(kTermsPerCall);
  terms_.begin_types();
  has_slipped_ = false;
}

// The slips of one statement share a report, since they come from one idea of the syntax.
Report& SignatureParser::slip(std::string_view expected) {
  return std::exchange(has_slipped_, true) ? cursor_.diagnostics().last()
                                           : report_expected(cursor_, expected);
}

// Takes a word that is, or is a slip for, the keyword.
void SignatureParser::keyword(std::string_view expected) {
  if (!cursor_.at_word(expected)) {
    slip(fmt::format("`{}`", expected))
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
    slip("`procedure`").fix(cursor_.range(cursor_.peek()).start(), "procedure ", "add `procedure`");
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

std::optional<Name> SignatureParser::qualifier() {
  if (!at_qualifier(cursor_)) {
    return std::nullopt;
  }
  Name module = terms_.name();
  take_qualifier_mark(cursor_);
  if (cursor_.at(TokenKind::Hash, 1)) {
    fail_long_qualifier(cursor_, module.range.through(cursor_.range(cursor_.peek())));
  }
  return module;
}

void SignatureParser::declaration(DeclarationSyntax& declaration) {
  begin(Part::Declaration);
  declaration.visibility = keywords();
  declaration.parameters_range = cursor_.range(cursor_.previous()).finish();
  declaration.parameters = parameters();
  declaration.parameters_range.end = cursor_.previous().end;
  if (declaration.visibility == Visibility::Imported) {
    declaration.module = qualifier();
  }
  const Token name = cursor_.peek();
  if (name.kind == TokenKind::Variable) {
    advise_lower_case(cursor_, name, report_expected(cursor_, "the name of a procedure"));
    throw StatementAbandoned{};
  }
  if (!is_name(name.kind) && !is_goal_operator(name.kind)) {
    fail_expecting(cursor_, "the name of a procedure");
  }
  declaration.name = terms_.name();
  if (cursor_.at(TokenKind::OpenParen)) {
    declaration.arguments = terms_.type_arguments();
  }
}

void SignatureParser::definition(DefinitionSyntax& definition) {
  begin(Part::Definition);
  if (at_type_keyword()) {
    const SourceRange word = cursor_.range(cursor_.peek());
    slip("the name of a type")
        .fix(word.through(cursor_.range(cursor_.peek(1)).start()), "", "remove the keyword");
    cursor_.take();
  }
  if (!cursor_.at(TokenKind::Variable) || cursor_.text(cursor_.peek()).front() == '_') {
    fail_expecting(cursor_, "the name of a type", "a type's name starts with a capital");
  }
  definition.name = terms_.name();
  definition.parameters = parameters();
  defines();
  do {
    definition.alternatives.push_back(terms_.term());
  } while (accept_alternative());
}

void SignatureParser::defines() {
  if (cursor_.accept(TokenKind::Defines)) {
    return;
  }
  if (!cursor_.at(TokenKind::Equals) && !cursor_.at(TokenKind::Assign) &&
      !cursor_.at(TokenKind::Colon)) {
    fail_expecting(cursor_, "`::=`");
  }
  Report& report = slip("`::=`");
  const Token first = cursor_.take();
  cursor_.accept(TokenKind::Colon);
  report.fix(cursor_.range_from(first), "::=", "define a type with `::=`");
}

bool SignatureParser::accept_alternative() {
  if (cursor_.at(TokenKind::Bar) || (cursor_.at(TokenKind::Comma) && !cursor_.at_first_column(1))) {
    slip("`;` between alternatives").fix(cursor_.range(cursor_.peek()), ";", "use `;`");
    cursor_.take();
    return true;
  }
  return cursor_.accept(TokenKind::Semicolon);
}

}  // namespace glp2cpp::frontend
