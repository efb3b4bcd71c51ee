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
    if (!is_name(cursor.peek().kind)) {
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

std::string_view advice_for(std::string_view directive) {
  if (directive == "module" || directive == "export") {
    return "a module is named by its path, and exports with `exported procedure name(...).`";
  }
  if (directive == "use_module" || directive == "import") {
    return "each procedure is imported by itself: `imported procedure module#name(...).`";
  }
  if (directive == "mode" || directive == "pred" || directive == "type") {
    return "types and modes are declared as in `procedure double(Integer?, Integer).`";
  }
  if (directive == "dynamic") {
    return "GLP has no database; keep state in the arguments of a recursive procedure";
  }
  return "a file holds no goal to run: give the goal on the command line, or define `main`";
}

void refuse_prolog_directive(Cursor& cursor, Token first) {
  cursor.diagnostics()
      .emit(kUnknownDirective, cursor.range(first))
      .hint(std::string(advice_for(cursor.text(cursor.peek()))));
  while (!cursor.at(TokenKind::FullStop) && !cursor.at(TokenKind::End)) {
    cursor.take();
  }
}

void refuse_directive(Cursor& cursor, Token first, std::string_view name) {
  const SourceRange keyword = cursor.range_from(first);
  const SourceRange whole = skip_directive(cursor, first);
  Diagnostics& diagnostics = cursor.diagnostics();
  if (name == "module") {
    diagnostics.emit(kIgnoredDirective, keyword).fix(whole, "", "remove it");
  } else if (name == "export" || name == "import") {
    diagnostics.emit(kObsoleteDirective, keyword, name).hint(std::string(advice_for(name)));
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
  cursor.enter(Part::Directive);
  cursor.charge(kTermsPerCall);
  const Token first = cursor.take();
  if (first.kind != TokenKind::Minus) {
    refuse_prolog_directive(cursor, first);
    return;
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
