#include "frontend/syntax/parser.hpp"

#include <fmt/core.h>

#include <utility>

#include "frontend/limits.hpp"
#include "frontend/syntax/clause_parser.hpp"
#include "frontend/syntax/directive_parser.hpp"
#include "frontend/syntax/lexical_faults.hpp"
#include "frontend/syntax/signature_parser.hpp"
#include "frontend/syntax/unexpected.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<> kMissingFullStop{Severity::Error, "missing-full-stop",
                                        "expected a full stop at the end of this statement"};
constexpr Diagnostic<> kStrayFullStop{Severity::Error, "stray-full-stop",
                                      "this full stop ends the clause, but more of it follows"};
constexpr Diagnostic<std::string_view> kForeignComment{Severity::Error, "foreign-comment",
                                                       "`{0}` does not start a comment in GLP"};
constexpr Diagnostic<> kCodeFence{Severity::Error, "code-fence",
                                  "this line is Markdown, and is not part of the program"};

class ModuleParser {
 public:
  explicit ModuleParser(Cursor& cursor)
      : cursor_(cursor), terms_(cursor), clauses_(cursor, terms_), signatures_(cursor, terms_) {}

  ModuleSyntax parse() {
    while (!cursor_.at(TokenKind::End) && !cursor_.is_exhausted() && !is_binary_ &&
           !cursor_.diagnostics().is_full(Severity::Error)) {
      statement();
    }
    module_.is_damaged |= !cursor_.at(TokenKind::End) || cursor_.is_exhausted() || is_binary_;
    report_foreign_spaces(cursor_);
    return std::move(module_);
  }

 private:
  void statement() {
    if (skip_foreign_comment()) {
      return;
    }
    const bool follows_clause = std::exchange(is_after_clause_, false);
    if (at_directive(cursor_)) {
      const Outcome outcome =
          attempt([&] { parse_directive(cursor_, terms_, module_, has_begun_); });
      module_.is_damaged |= outcome.is_abandoned;
      return;
    }
    if (!std::exchange(has_begun_, true)) {
      module_.after_directives = cursor_.range(cursor_.peek()).start();
    }
    if (signatures_.at_declaration()) {
      declaration_above_ = module_.declarations.size();
      DeclarationSyntax& declaration = module_.declarations.emplace_back();
      record(declaration, attempt([&] { signatures_.declaration(declaration); }));
    } else if (follows_clause && continues_clause()) {
      refuse_continuation();
    } else if (signatures_.at_definition() ||
               (signatures_.at_foreign_definition() && !defines_operator())) {
      declaration_above_.reset();
      DefinitionSyntax& definition = module_.definitions.emplace_back();
      record(definition, attempt([&] { signatures_.definition(definition); }));
    } else {
      ClauseSyntax& clause = module_.clauses.emplace_back();
      clause.declaration_above = declaration_above_;
      record(clause, attempt([&] { clauses_.clause(clause, defines_operator()); }));
      is_after_clause_ = !clause.is_faulty && cursor_.previous().kind == TokenKind::FullStop;
    }
  }

  bool defines_operator() const {
    return declaration_above_ &&
           is_goal_operator(Lexer(module_.declarations[*declaration_above_].name.text).next().kind);
  }

  // Skips a line that starts as a comment of another language does, or as a fence of Markdown.
  bool skip_foreign_comment() {
    if (cursor_.peek().kind <= TokenKind::Variable) {
      return false;
    }
    if (cursor_.text_from(cursor_.peek()).starts_with("```")) {
      const SourceRange line = cursor_.skip_line();
      cursor_.diagnostics().emit(kCodeFence, line).fix(line, "", "remove the line");
      return true;
    }
    for (const std::string_view opener : {"//", "#", "--", "(*"}) {
      if (cursor_.text_from(cursor_.peek()).starts_with(opener)) {
        SourceRange range = cursor_.skip_line();
        range.end = range.begin + static_cast<std::uint32_t>(opener.size());
        cursor_.diagnostics().emit(kForeignComment, range, opener).fix(range, "%", "use `%`");
        return true;
      }
    }
    return false;
  }

  // What follows a clause must be of the same procedure, so a goal that is set in further than the
  // clause was meant as a part of its body.
  bool continues_clause() const {
    const ClauseSyntax& last = module_.clauses.back();
    const Token next = cursor_.peek();
    const bool is_goal = next.kind == TokenKind::Variable || next.kind == TokenKind::Name;
    if (last.body.empty() || !is_goal || cursor_.text(next) == last.head.name.text ||
        defines_operator() || cursor_.find(TokenKind::Neck) || signatures_.at_definition()) {
      return false;
    }
    return !cursor_.at_new_line() || cursor_.column(next.begin) > cursor_.column(last.range.begin);
  }

  void refuse_continuation() {
    const SourceRange stop = cursor_.range(cursor_.previous());
    Report& report = cursor_.diagnostics().emit(kStrayFullStop, stop);
    if (stop.end == cursor_.peek().begin) {
      report.hint("a procedure of another module is called as `module # name(...)`");
    } else {
      report.fix(stop, ",", "join the goals with a comma");
    }
    module_.clauses.back().is_faulty = true;
    recover(cursor_.peek());
  }

  struct Outcome {
    SourceRange range;
    bool is_faulty = false;
    bool is_abandoned = false;
  };

  template <typename Statement>
  static void record(Statement& statement, const Outcome& outcome) {
    statement.range = outcome.range;
    statement.is_faulty = outcome.is_faulty;
  }

  // Runs `parse`, takes the full stop, and after an error moves to the next statement.
  template <typename Parse>
  Outcome attempt(const Parse& parse) {
    const Token first = cursor_.peek();
    const std::size_t errors = cursor_.diagnostics().error_count();
    Outcome outcome;
    try {
      parse();
      outcome.is_faulty = cursor_.diagnostics().error_count() != errors;
      full_stop();
    } catch (const StatementAbandoned&) {
      outcome.is_faulty = true;
      outcome.is_abandoned = true;
      is_binary_ = cursor_.text_from(cursor_.peek()).starts_with('\0');
      if (!read_remaining_goals()) {
        recover(first);
      }
    }
    outcome.range = cursor_.range_from(first);
    return outcome;
  }

  // So that one slip in a clause does not hide the next. Says whether it reached the clause's end.
  bool read_remaining_goals() {
    while (!cursor_.diagnostics().is_full(Severity::Error) && !spans_lines(cursor_.previous()) &&
           clauses_.skip_to_next_goal()) {
      try {
        clauses_.remaining_goals();
        full_stop();
        return true;
      } catch (const StatementAbandoned&) {
        // The error has been reported.
      }
    }
    return false;
  }

  void full_stop() {
    if (cursor_.accept(TokenKind::FullStop)) {
      return;
    }
    const bool is_separator = cursor_.at(TokenKind::Comma) || cursor_.at(TokenKind::Semicolon);
    if (is_separator && (cursor_.at_first_column(1) || cursor_.at(TokenKind::End, 1))) {
      const SourceRange separator = cursor_.range(cursor_.take());
      cursor_.diagnostics().emit(kMissingFullStop, separator).fix(separator, ".", "use one here");
      return;
    }
    const bool starts_statement = cursor_.peek().kind <= TokenKind::Variable ||
                                  (at_directive(cursor_) && cursor_.at_first_column());
    const bool is_ended = cursor_.at(TokenKind::End) || (starts_statement && cursor_.at_new_line());
    if (!is_ended || follows_percent_operator(cursor_)) {
      fail_expecting(cursor_, cursor_.part() == Part::Head ? "`:-` or a full stop" : "a full stop");
    }
    const SourceRange gap = cursor_.range(cursor_.previous()).finish();
    cursor_.diagnostics().emit(kMissingFullStop, gap).fix(gap, ".", "add it");
  }

  // Skips past the next full stop, or up to what is plainly the start of another statement.
  void recover(Token first) {
    bool has_moved = cursor_.peek().begin != first.begin;
    module_.is_damaged |= has_moved && spans_lines(cursor_.previous());
    while (!cursor_.at(TokenKind::End)) {
      if (has_moved && at_fresh_start()) {
        return;
      }
      const Token token = cursor_.take();
      has_moved = true;
      module_.is_damaged |= token.kind == TokenKind::OpenComment || spans_lines(token);
      if (token.kind == TokenKind::OpenQuote ||
          (token.kind == TokenKind::FullStop && ends_line())) {
        return;
      }
    }
  }

  bool at_fresh_start() const {
    const bool may_start =
        cursor_.at_first_column() || cursor_.previous().kind == TokenKind::FullStop;
    return may_start && (signatures_.at_declaration() || signatures_.at_definition() ||
                         clauses_.at_next_statement(0));
  }

  // A full stop in the middle of a faulty line, as in `1.` or `a.b`, is no sign of a fresh start.
  bool ends_line() const { return cursor_.at_new_line() || cursor_.at(TokenKind::End); }

  bool spans_lines(Token token) const {
    return cursor_.text(token).find('\n') != std::string_view::npos;
  }

  Cursor& cursor_;
  TermParser terms_;
  ClauseParser clauses_;
  SignatureParser signatures_;
  ModuleSyntax module_;
  std::optional<std::size_t> declaration_above_;

  // Whether anything but directives has been read.
  bool has_begun_ = false;

  // Whether the last statement was a whole clause.
  bool is_after_clause_ = false;

  // A NUL byte shows that this is not text, and so that more errors would say nothing.
  bool is_binary_ = false;
};

}  // namespace

ModuleSyntax parse_module(FileId file, std::string_view text, std::size_t& term_budget,
                          Diagnostics& diagnostics) {
  Cursor cursor(file, text, term_budget, diagnostics);
  return ModuleParser(cursor).parse();
}

std::optional<ClauseSyntax> parse_conjunction(std::string_view text, Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  std::size_t term_budget = kMaxTerms;
  Cursor cursor(kGoalFile, text, term_budget, diagnostics);
  TermParser terms(cursor);
  ClauseSyntax goal;
  try {
    const Token first = cursor.peek();
    ClauseParser(cursor, terms).initial_goal(goal);
    goal.range = cursor.range_from(first);
    const bool is_ended = cursor.accept(TokenKind::FullStop);
    if (!cursor.at(TokenKind::End)) {
      fail_expecting(cursor,
                     is_ended ? "nothing after the full stop" : "`,` or the end of the goal");
    }
  } catch (const StatementAbandoned&) {
    // The error has been reported.
  }
  report_foreign_spaces(cursor);
  return diagnostics.error_count() == errors ? std::optional(std::move(goal)) : std::nullopt;
}

}  // namespace glp2cpp::frontend
