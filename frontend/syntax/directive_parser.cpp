#include "frontend/syntax/directive_parser.hpp"

#include "frontend/limits.hpp"
#include "frontend/syntax/unexpected.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<> kIgnoredDirective{Severity::Warning, "ignored-directive",
                                         "`-module` is ignored: a module is named by its path"};
constexpr Diagnostic<std::string_view> kObsoleteDirective{Severity::Error, "obsolete-directive",
                                                          "`-{0}` is no longer part of GLP"};
constexpr Diagnostic<> kUnknownDirective{
    Severity::Error, "unknown-directive",
    "the only directives are `-mode(system).` and `-expose(path).`"};
constexpr Diagnostic<> kLateDirective{Severity::Error, "late-directive",
                                      "directives come before everything else in a file"};

ModulePath parse_path(Cursor& cursor, TermParser& terms) {
  ModulePath path;
  do {
    if (!cursor.at(TokenKind::Name) && !cursor.at(TokenKind::QuotedName)) {
      fail_expecting(cursor, "the name of a module");
    }
    cursor.charge(1);
    path.push_back(terms.name());
  } while (cursor.accept(TokenKind::Hash));
  return path;
}

// Skips the arguments of a directive that is not obeyed, and gives its range with the full stop.
SourceRange skip_directive(Cursor& cursor, Token first) {
  const std::size_t length = cursor.past_brackets(0);
  for (std::size_t i = 0; i < length && !cursor.at(TokenKind::FullStop); ++i) {
    cursor.take();
  }
  const Token last = cursor.at(TokenKind::FullStop) ? cursor.peek() : cursor.previous();
  return cursor.range(first).through(cursor.range(last));
}

void refuse_directive(Cursor& cursor, Token first, std::string_view name) {
  const SourceRange keyword = cursor.range_from(first);
  const SourceRange whole = skip_directive(cursor, first);
  Diagnostics& diagnostics = cursor.diagnostics();
  if (name == "module") {
    diagnostics.emit(kIgnoredDirective, keyword).fix(whole, "", "remove it");
  } else if (name == "export") {
    diagnostics.emit(kObsoleteDirective, keyword, name)
        .hint("declare each procedure with `exported procedure name(...).`");
  } else if (name == "import") {
    diagnostics.emit(kObsoleteDirective, keyword, name)
        .hint("declare each procedure with `imported procedure module#name(...).`");
  } else {
    diagnostics.emit(kUnknownDirective, keyword);
  }
}

}  // namespace

bool at_directive(const Cursor& cursor) {
  return cursor.at(TokenKind::Neck) ||
         (cursor.at(TokenKind::Question) && cursor.at(TokenKind::Minus, 1)) ||
         (cursor.at(TokenKind::Minus) && cursor.at(TokenKind::Name, 1));
}

void parse_directive(Cursor& cursor, TermParser& terms, ModuleSyntax& module, bool is_late) {
  cursor.charge(kTermsPerCall);
  const Token first = cursor.take();
  if (first.kind != TokenKind::Minus) {
    cursor.diagnostics()
        .emit(kUnknownDirective, cursor.range(first))
        .hint("a file holds no goal to run: give the goal on the command line, or define `main`");
    throw StatementAbandoned{};
  }
  const std::string_view name = cursor.text(cursor.take());
  const bool is_mode = name == "mode" && cursor.at_word("system", 1);
  if (!cursor.at(TokenKind::OpenParen) || (!is_mode && name != "expose")) {
    refuse_directive(cursor, first, name);
    return;
  }
  const Token open = cursor.take();
  ModulePath path = parse_path(cursor, terms);
  expect_closing(cursor, open);
  if (!is_mode) {
    module.exposes.push_back(std::move(path));
  } else if (path.size() == 1) {
    module.system_mode = cursor.range_from(first);
  } else {
    cursor.diagnostics().emit(kUnknownDirective, cursor.range_from(first));
  }
  if (is_late) {
    cursor.diagnostics()
        .emit(kLateDirective, cursor.range_from(first))
        .note(module.after_directives, "move it above this");
  }
}

}  // namespace glp2cpp::frontend
