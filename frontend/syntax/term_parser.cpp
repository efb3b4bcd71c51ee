#include "frontend/syntax/term_parser.hpp"

#include <algorithm>
#include <charconv>
#include <iterator>
#include <utility>

#include "frontend/limits.hpp"
#include "frontend/print.hpp"
#include "frontend/syntax/lexical_faults.hpp"
#include "frontend/syntax/unexpected.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::size_t> kNestedTooDeeply{Severity::Error, "nested-too-deeply",
                                                   "this is nested more than {0} levels deep"};
constexpr Diagnostic<std::size_t> kTooManyArguments{Severity::Error, "too-many-arguments",
                                                    "there are more than {0} arguments here"};
constexpr Diagnostic<std::string_view> kNumberOutOfRange{
    Severity::Error, "number-out-of-range", "this number does not fit in a 64-bit {0}"};
constexpr Diagnostic<std::string_view> kMisplacedReaderMark{
    Severity::Error, "misplaced-reader-mark", "`?` may only come directly after {0}"};
constexpr Diagnostic<std::string_view> kBadFunctor{Severity::Error, "bad-functor",
                                                   "{0} cannot be a functor"};

// Whether an operator token before this one is a constant.
bool ends_term(TokenKind kind) {
  return kind == TokenKind::Comma || kind == TokenKind::CloseParen ||
         kind == TokenKind::CloseBracket || kind == TokenKind::Semicolon ||
         kind == TokenKind::FullStop || kind == TokenKind::Bar || kind == TokenKind::End;
}

[[noreturn]] void fail_too_deep(const Cursor& cursor, SourceRange range) {
  cursor.diagnostics().emit(kNestedTooDeeply, range, kMaxNesting);
  throw StatementAbandoned{};
}

}  // namespace

// Counts one level of the parser's own recursion.
class TermParser::Descent {
 public:
  explicit Descent(TermParser& parser) : parser_(parser) {
    if (parser.depth_ == kMaxNesting) {
      fail_too_deep(parser.cursor_, parser.cursor_.range(parser.cursor_.peek()));
    }
    parser.cursor_.charge(1);
    ++parser.depth_;
  }
  Descent(const Descent&) = delete;
  Descent& operator=(const Descent&) = delete;
  ~Descent() { --parser_.depth_; }

 private:
  TermParser& parser_;
};

void advise_lower_case(const Cursor& cursor, Token word, Report& report) {
  report.hint("a name starts with a lower-case letter, or is in single quotes");
  std::string name(cursor.text(word));
  if (name.size() > 1 && is_upper(name[0]) && is_lower(name[1])) {
    name[0] = static_cast<char>(name[0] - 'A' + 'a');
    report.fix(cursor.range(word), name, fmt::format("write `{}`", name));
  }
}

void TermParser::begin_clause(Variables& variables) {
  variables_ = &variables;
  ++clause_;
  stack_.clear();
}

void TermParser::begin_types() {
  variables_ = nullptr;
  stack_.clear();
}

Name TermParser::name() {
  const Token token = cursor_.take();
  const std::string_view text = cursor_.text(token);
  const bool is_quoted =
      token.kind == TokenKind::QuotedName || token.kind == TokenKind::DoubleQuoted;
  return {is_quoted ? unquote(text) : std::string(text), cursor_.range(token)};
}

void TermParser::read_as_arithmetic(Term& expression) {
  if (expression.kind != TermKind::Structure) {
    return;
  }
  if (expression.arguments.size() == 1 && expression.text == "-") {
    expression.arguments.insert(expression.arguments.begin(),
                                make_integer(0, expression.range.start()));
  }
  for (Term& argument : expression.arguments) {
    read_as_arithmetic(argument);
  }
}

void TermParser::set_height(std::size_t height, SourceRange range) {
  if (height > kMaxNesting) {
    fail_too_deep(cursor_, range);
  }
  height_ = height;
}

Term TermParser::join(std::string functor, Term left, Term right, std::size_t operand_height) {
  const SourceRange range = left.range.through(right.range);
  set_height(operand_height + 1, range);
  cursor_.charge(1);
  std::vector<Term> operands;
  operands.reserve(2);
  operands.push_back(std::move(left));
  operands.push_back(std::move(right));
  return make_structure(std::move(functor), std::move(operands), range);
}

Term TermParser::binary(Level loosest, bool with_comparisons) {
  Term left = primary();
  while (true) {
    const Token token = cursor_.peek();
    const std::optional<Level> level = operator_level(token.kind, cursor_.text(token));
    if (!level || *level < loosest || (*level == Level::Comparison && !with_comparisons)) {
      return left;
    }
    cursor_.take();
    const std::size_t left_height = height_;
    Term right = binary(tighter_than(*level), with_comparisons);
    left = join(std::string(cursor_.text(token)), std::move(left), std::move(right),
                std::max(left_height, height_));
  }
}

Term TermParser::primary() {
  Term term = in_types() && cursor_.at(TokenKind::Variable) ? type_reference() : unmarked_primary();
  while (cursor_.at(TokenKind::Question)) {
    const SourceRange mark = cursor_.range(cursor_.take());
    cursor_.diagnostics()
        .emit(kMisplacedReaderMark, mark, in_types() ? "the name of a type" : "a variable")
        .fix(mark, "", "remove the `?`");
  }
  return term;
}

Term TermParser::unmarked_primary() {
  const Descent descent(*this);
  height_ = 1;
  switch (cursor_.peek().kind) {
    case TokenKind::Variable:
      return assignment(variable());
    case TokenKind::Integer:
    case TokenKind::Real:
      return number();
    case TokenKind::Name:
    case TokenKind::QuotedName:
    case TokenKind::DoubleQuoted:
      return named();
    case TokenKind::OpenBracket:
      return list();
    case TokenKind::OpenParen:
      return tuple();
    case TokenKind::BadNumber:
    case TokenKind::CurlyQuoted:
    case TokenKind::InvalidText:
      // It is plainly a constant, so the rest of the statement can still be read.
      report_lexical_fault(cursor_, cursor_.peek());
      return make_nil(cursor_.range(cursor_.take()));
    default:
      return symbol();
  }
}

VariableId TermParser::number_variable(std::string_view spelling) {
  if (spelling.front() == '_') {
    return variables_->add({std::string(spelling)});
  }
  NumberedVariable& known = numbers_[spelling];
  if (known.clause != clause_) {
    known = {clause_, variables_->add({std::string(spelling)})};
  }
  return known.id;
}

Term TermParser::variable() {
  const Token token = cursor_.take();
  if (cursor_.at(TokenKind::OpenParen)) {
    advise_lower_case(cursor_, token,
                      cursor_.diagnostics().emit(kBadFunctor, cursor_.range(token), "a variable"));
    throw StatementAbandoned{};
  }
  const bool is_reader = cursor_.accept(TokenKind::Question);
  if (const Token mark = cursor_.previous(); is_reader && mark.begin != token.end) {
    const SourceRange range = cursor_.range(mark);
    cursor_.diagnostics()
        .emit(kMisplacedReaderMark, range, "a variable")
        .fix({range.file, token.end, mark.begin}, "", "remove the space");
  }
  return make_variable(number_variable(cursor_.text(token)), is_reader, cursor_.range_from(token));
}

// Inside a term, `X := ...` extends as far right as it can.
Term TermParser::assignment(Term target) {
  if (!cursor_.accept(TokenKind::Assign)) {
    return target;
  }
  Term value = term();
  return join(":=", std::move(target), std::move(value), height_);
}

TypeSyntax TermParser::type_reference() {
  const Descent descent(*this);
  const Token first = cursor_.peek();
  if (is_name(first.kind) && cursor_.at(TokenKind::Hash, 1)) {
    Term module = make_string(name().text, cursor_.range(first));
    cursor_.take();
    if (cursor_.at(TokenKind::Hash, 1)) {
      fail_long_qualifier(cursor_, module.range.through(cursor_.range(cursor_.peek())));
    }
    TypeSyntax type = type_reference();
    return join("#", std::move(module), std::move(type), height_);
  }
  // A lower-case name is let through, so that the type it resembles can be suggested.
  if (first.kind != TokenKind::Variable && first.kind != TokenKind::Name) {
    fail_expecting(cursor_, "the name of a type");
  }
  TypeSyntax type = make_variable({}, false, {});
  type.text = cursor_.text(cursor_.take());
  height_ = 1;
  if (cursor_.at(TokenKind::OpenParen) && !cursor_.at(TokenKind::CloseParen, 1)) {
    type.arguments = type_arguments();
    set_height(height_ + 1, cursor_.range(first));
  }
  type.is_reader = cursor_.accept(TokenKind::Question);
  type.range = cursor_.range_from(first);
  return type;
}

Term TermParser::number() {
  const Token first = cursor_.take();
  const Token digits = first.kind == TokenKind::Minus ? cursor_.take() : first;
  const bool is_real = digits.kind == TokenKind::Real;
  const SourceRange range = cursor_.range_from(first);
  const char* const begin = cursor_.text(first).data();
  const char* const end = begin + (range.end - range.begin);
  Term term = is_real ? make_real(0, range) : make_integer(0, range);
  const std::from_chars_result result =
      is_real ? std::from_chars(begin, end, term.real) : std::from_chars(begin, end, term.integer);
  // A real that is too small rounds to zero, as any other rounds to its nearest.
  const std::string_view text = cursor_.text(digits);
  if (result.ec != std::errc{} && is_real && text.find_first_not_of('0') == text.find('.')) {
    term.real = first.kind == TokenKind::Minus ? -0.0 : 0.0;
  } else if (result.ec != std::errc{}) {
    cursor_.diagnostics().emit(kNumberOutOfRange, range, is_real ? "real" : "integer");
  }
  return term;
}

Term TermParser::named() {
  const Token first = cursor_.peek();
  Name functor = name();
  if (!cursor_.at(TokenKind::OpenParen)) {
    return make_string(std::move(functor.text), functor.range);
  }
  if (first.kind == TokenKind::DoubleQuoted) {
    cursor_.diagnostics()
        .emit(kBadFunctor, functor.range, "a double-quoted string")
        .fix(functor.range, print_name(functor.text), "write it as a name");
  }
  std::vector<Term> operands = arguments();
  set_height(height_ + 1, functor.range);
  return make_structure(std::move(functor.text), std::move(operands), cursor_.range_from(first));
}

// An operator token where a term should start: a sign, a functor or a constant.
Term TermParser::symbol() {
  const Token token = cursor_.peek();
  const Token next = cursor_.peek(1);
  if (is_operator(token.kind) && (next.kind == TokenKind::OpenParen || ends_term(next.kind))) {
    return named();
  }
  if (token.kind != TokenKind::Minus) {
    fail_expecting(cursor_, in_types() ? "a type" : "a term");
  }
  if ((next.kind == TokenKind::Integer || next.kind == TokenKind::Real) &&
      next.begin == token.end) {
    return number();
  }
  return negation();
}

// `-E` is `0 - E`, if E could be a number.
Term TermParser::negation() {
  const SourceRange minus = cursor_.range(cursor_.take());
  const bool is_constant =
      !cursor_.at(TokenKind::OpenParen, 1) && cursor_.peek().kind <= TokenKind::DoubleQuoted;
  if (in_types() || is_constant || cursor_.at(TokenKind::OpenBracket)) {
    fail_expecting(cursor_, "a number after `-`");
  }
  Term operand = primary();
  return join("-", make_integer(0, minus), std::move(operand), height_);
}

std::vector<Term> TermParser::pop_from(std::size_t first) {
  const auto begin = stack_.begin() + static_cast<std::ptrdiff_t>(first);
  std::vector<Term> terms(std::make_move_iterator(begin), std::make_move_iterator(stack_.end()));
  stack_.erase(begin, stack_.end());
  return terms;
}

// Leaves `height_` at that of the tallest element.
std::vector<Term> TermParser::bracketed(Term (TermParser::*element)()) {
  const Token open = cursor_.take();
  const std::size_t first = stack_.size();
  std::size_t tallest = 0;
  if (!cursor_.at(TokenKind::CloseParen)) {
    do {
      stack_.push_back((this->*element)());
      tallest = std::max(tallest, height_);
    } while (cursor_.accept(TokenKind::Comma));
  }
  expect_closing(cursor_, open);
  if (stack_.size() - first > kMaxArity) {
    cursor_.diagnostics().emit(kTooManyArguments, cursor_.range_from(open), kMaxArity);
    throw StatementAbandoned{};
  }
  height_ = tallest;
  return pop_from(first);
}

Term TermParser::list() {
  const Token open = cursor_.take();
  if (cursor_.accept(TokenKind::CloseBracket)) {
    return make_nil(cursor_.range_from(open));
  }
  const std::size_t first = stack_.size();
  std::size_t tallest = 0;
  do {
    stack_.push_back(term());
    tallest = std::max(tallest, height_);
  } while (cursor_.accept(TokenKind::Comma));

  // In a type, each item is a cell and so a level.
  const std::size_t levels = in_types() ? stack_.size() - first : 1;
  stack_.push_back(cursor_.accept(TokenKind::Bar) ? term()
                                                  : make_nil(cursor_.range(cursor_.peek())));
  expect_closing(cursor_, open);
  set_height(std::max(tallest, height_) + levels, cursor_.range(open));
  std::vector<Term> items = pop_from(first);
  Term tail = std::move(items.back());
  items.pop_back();
  return make_list(std::move(items), std::move(tail), cursor_.range_from(open));
}

Term TermParser::tuple() {
  const Token open = cursor_.peek();
  if (cursor_.at(TokenKind::CloseParen, 1)) {
    cursor_.take();
    fail_expecting(cursor_, "a term");
  }
  std::vector<Term> items = arguments();
  Term rest = std::move(items.back());
  for (auto item = items.rbegin() + 1; item != items.rend(); ++item) {
    rest = join(",", std::move(*item), std::move(rest), height_);
  }
  // A variable keeps its own range, where a fix-it may add or remove `?`.
  if (rest.is_compound()) {
    rest.range = cursor_.range_from(open);
  }
  return rest;
}

}  // namespace glp2cpp::frontend
