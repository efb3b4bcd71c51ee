#include "frontend/syntax/habits.hpp"

#include <algorithm>
#include <array>

namespace glp2cpp::frontend {
namespace {

constexpr std::string_view kEquality =
    "in a guard, `=?=` compares terms and `=:=` compares numbers";
constexpr std::string_view kInequality =
    "in a guard, `=?\\=` compares terms and `=\\=` compares numbers";
constexpr std::string_view kOrder = "the standard order has only `@<`; exchange the operands";
constexpr std::string_view kBits = "there are no operations on bits; use `*`, `//` and `mod`";
constexpr std::string_view kUpdate =
    "a variable is assigned once; give the new value a new name, as in `N1 := N? + 1`";
constexpr std::string_view kAlternatives = "write a clause for each alternative";
constexpr std::string_view kPower = "a power is `pow(A, B)`";

// A spelling comes before any that is a prefix of it.
constexpr auto kForeignOperators = std::to_array<ForeignOperator>({
    {"is", ":=", ""},
    {"<=", "=<", ""},
    {"=>", ">=", ""},
    {"===", "=?=", kEquality},
    {"==", "=?=", kEquality},
    {"\\==", "=?\\=", kInequality},
    {"\\=", "=?\\=", kInequality},
    {"!==", "=?\\=", kInequality},
    {"!=", "=?\\=", kInequality},
    {"=/=", "=\\=", kInequality},
    {"/=", "=\\=", kInequality},
    {"<>", "=\\=", kInequality},
    {"@>=", "", kOrder},
    {"@>", "", kOrder},
    {"@=<", "", kOrder},
    {"&&", ",", ""},
    {"&", ",", ""},
    {"and", ",", ""},
    {"andalso", ",", ""},
    {"||", "", kAlternatives},
    {"or", "", kAlternatives},
    {"orelse", "", kAlternatives},
    {"div", "//", "`//` divides integers, and rounds toward zero"},
    {"rem", "mod", "the result of `mod` is never negative"},
    {"**", "", kPower},
    {"^", "", kPower},
    {"<<", "", kBits},
    {">>", "", kBits},
    {"/\\", "", kBits},
    {"\\/", "", kBits},
    {"xor", "", kBits},
    {"+=", "", kUpdate},
    {"-=", "", kUpdate},
    {"*=", "", kUpdate},
    {"++", "", "`string_concat` joins strings; a program defines its own `append` for lists"},
});

// It applies in one part of a statement, between two tokens. An empty one stands for any.
struct Advice {
  Part part;
  std::string_view previous;
  std::string_view next;
  std::string_view text;
};

constexpr std::string_view kClauseForm = "a clause is `Head :- Guards | Body.`";
constexpr std::string_view kResults = "a procedure gives its results through its arguments";
constexpr std::string_view kModes = "an input is written `Integer?`, and an output `Integer`";
constexpr std::string_view kTypeArguments = "type arguments go in parentheses: `Stream(Integer)`";
constexpr std::string_view kNameTheShape = "give the type a name of its own, with `Name ::= ...`";
constexpr std::string_view kImporting =
    "each procedure is imported by itself: `imported procedure module#name(...).`";

constexpr auto kAdvice = std::to_array<Advice>({
    {Part::Head, "import", "", kImporting},
    {Part::Head, "include", "", kImporting},
    {Part::Head, "use", "", kImporting},
    {Part::Head, "export", "", "a procedure is exported by `exported procedure name(...).`"},
    {Part::Head, "module", "", "a module is named by its path, and has no header"},
    {Part::Head, "display", "", "`display` belongs to vGLP, which is another language"},
    {Part::Head, "", "=", kResults},
    {Part::Head, "", ":=", kResults},
    {Part::Head, "", "|", kClauseForm},
    {Part::Head, "", "when", kClauseForm},
    {Part::Head, "", "if", kClauseForm},
    {Part::Head, "", "-", "GLP has no grammar rules; a clause is `Head :- Guards | Body.`"},

    {Part::Body, "", "//", "a comment starts with `%`"},
    {Part::Body, ")", "?", "only a variable is marked with `?`"},
    {Part::Body, "", "?", "the `?` of a reader comes after its variable: `X?`"},

    {Part::Declaration, "<", "", "type parameters are listed as in `procedure(T) name(T?).`"},
    {Part::Declaration, "exported", "", "`exported` comes before `procedure`"},
    {Part::Declaration, "?", "(", "the `?` comes after the type arguments: `Stream(Integer)?`"},
    {Part::Declaration, "?", "?", "one `?` makes a type an input"},
    {Part::Declaration, "(", "[", "a list of integers is `List(Integer)` or `Stream(Integer)`"},
    {Part::Declaration, ",", "[", "a list of integers is `List(Integer)` or `Stream(Integer)`"},
    {Part::Declaration, "", "[", kTypeArguments},
    {Part::Declaration, "", "<", kTypeArguments},
    {Part::Declaration, ")", ":", kResults},
    {Part::Declaration, "", "->", kResults},
    {Part::Declaration, "", ":", "a declaration gives each argument a type, and no name"},
    {Part::Declaration, "", "/", "a declaration gives the type of each argument: `p(Integer?)`"},
    {Part::Declaration, "", ":-", "a declaration ends with a full stop, and its clauses follow"},
    {Part::Declaration, "", "#", "only an `imported procedure` names another module"},
    {Part::Declaration, "", "?", kModes},
    {Part::Declaration, "", "+", kModes},
    {Part::Declaration, "", "-", kModes},
    {Part::Declaration, "", "(", kNameTheShape},
    {Part::Declaration, "", ";", kNameTheShape},
    {Part::Declaration, "", "|", kNameTheShape},

    {Part::Definition, "?", "(", "the `?` comes after the type arguments: `Stream(Integer)?`"},
    {Part::Definition, "", "<", "type parameters go in parentheses: `Box(T) ::= box(T).`"},
    {Part::Definition, "", "[", kTypeArguments},
    {Part::Definition, "", ":", "the arguments of a structure have types, and no names"},
});

bool is_spelt_at(const Cursor& cursor, Token token, std::string_view spelling) {
  return is_lower(spelling.front()) ? cursor.text(token) == spelling
                                    : cursor.text_from(token).starts_with(spelling);
}

// `.5`, and `5.` where no statement could end.
bool is_partial_real(const Cursor& cursor) {
  const std::string_view rest = cursor.text_from(cursor.peek());
  if (!cursor.at(TokenKind::FullStop) || rest.size() < 2) {
    return false;
  }
  const bool is_enclosed = rest[1] == ')' || rest[1] == ']' || rest[1] == ',';
  return is_digit(rest[1]) || (cursor.previous().kind == TokenKind::Integer && is_enclosed);
}

// Whether a comment goes on as an expression would, with `2 =:= 0` or `N?.`, and not as prose.
bool reads_as_operand(std::string_view comment) {
  Lexer lexer(comment);
  const TokenKind first = lexer.next().kind;
  const bool is_reader = first == TokenKind::Variable && lexer.next().kind == TokenKind::Question;
  if (!is_reader && first != TokenKind::Integer) {
    return false;
  }
  const TokenKind next = lexer.next().kind;
  if (next == TokenKind::FullStop) {
    return lexer.next().kind == TokenKind::End;
  }
  return next > TokenKind::OpenParen && next != TokenKind::End && next != TokenKind::Colon;
}

}  // namespace

std::optional<FoundOperator> find_foreign_operator(const Cursor& cursor) {
  for (const Token first : {cursor.previous(), cursor.peek()}) {
    for (const ForeignOperator& foreign : kForeignOperators) {
      SourceRange range = cursor.range(first);
      range.end = range.begin + static_cast<std::uint32_t>(foreign.spelling.size());
      if (range.end > cursor.peek().begin && is_spelt_at(cursor, first, foreign.spelling)) {
        return FoundOperator{foreign, range};
      }
    }
  }
  return std::nullopt;
}

std::string_view find_advice(const Cursor& cursor) {
  const Token previous = cursor.previous();
  const Token next = cursor.peek();
  const bool is_adjacent = previous.end == next.begin;
  if (is_partial_real(cursor)) {
    return "a real has digits on both sides of its point, as in `0.5` and `5.0`";
  }
  if (is_adjacent && previous.kind == TokenKind::QuotedName && next.kind == TokenKind::Name) {
    return "a quote inside quotes is written `\\'`";
  }
  if (is_adjacent && previous.kind == TokenKind::Variable && next.kind == TokenKind::Cut) {
    return "a writer has no mark; its reader is marked with `?`";
  }
  for (const Advice& advice : kAdvice) {
    if (advice.part == cursor.part() &&
        (advice.previous.empty() || advice.previous == cursor.text(previous)) &&
        (advice.next.empty() || advice.next == cursor.text(next))) {
      return advice.text;
    }
  }
  return {};
}

bool looks_numeric(const Term& term) {
  if (term.kind != TermKind::Structure) {
    return term.kind == TermKind::Integer || term.kind == TermKind::Real;
  }
  return term.text == "+" || term.text == "-" || term.text == "*" || term.text == "/" ||
         term.text == "//" || term.text == "mod" || term.text == "abs" || term.text == "pow";
}

bool follows_percent_operator(const Cursor& cursor) {
  const Token previous = cursor.previous();
  if (previous.kind != TokenKind::Question && previous.kind != TokenKind::Integer &&
      previous.kind != TokenKind::CloseParen) {
    return false;
  }
  std::string_view rest = cursor.text_from(previous).substr(previous.end - previous.begin);
  rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
  if (!rest.starts_with('%') || cursor.part() != Part::Body) {
    return false;
  }
  return reads_as_operand(rest.substr(1, rest.find('\n') - 1));
}

}  // namespace glp2cpp::frontend
