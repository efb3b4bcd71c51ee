#include "frontend/term.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <utility>

namespace glp2cpp::frontend {
namespace {

Term make_term(TermKind kind, SourceRange range) {
  Term term;
  term.kind = kind;
  term.range = range;
  return term;
}

}  // namespace

Term make_variable(VariableId variable, bool is_reader, SourceRange range) {
  Term term = make_term(TermKind::Variable, range);
  term.variable = variable;
  term.is_reader = is_reader;
  return term;
}

Term make_integer(std::int64_t value, SourceRange range) {
  Term term = make_term(TermKind::Integer, range);
  term.integer = value;
  return term;
}

Term make_real(double value, SourceRange range) {
  Term term = make_term(TermKind::Real, range);
  term.real = value;
  return term;
}

Term make_string(std::string text, SourceRange range) {
  Term term = make_term(TermKind::String, range);
  term.text = std::move(text);
  return term;
}

Term make_nil(SourceRange range) {
  return make_term(TermKind::Nil, range);
}

Term make_structure(std::string functor, std::vector<Term> arguments, SourceRange range) {
  if (arguments.size() == 2 && functor == ".") {
    Term tail = std::move(arguments.back());
    arguments.pop_back();
    return make_list(std::move(arguments), std::move(tail), range);
  }
  Term term = make_term(TermKind::Structure, range);
  term.text = std::move(functor);
  term.arguments = std::move(arguments);
  return term;
}

Term make_list(std::vector<Term> items, Term tail, SourceRange range) {
  if (items.empty()) {
    return tail;
  }
  Term term = make_term(TermKind::List, range);
  term.arguments = std::move(items);
  if (tail.kind == TermKind::List) {
    std::move(tail.arguments.begin(), tail.arguments.end(), std::back_inserter(term.arguments));
  } else {
    term.arguments.push_back(std::move(tail));
  }
  return term;
}

bool same_term(const Term& left, const Term& right) {
  return left.kind == right.kind && left.is_reader == right.is_reader &&
         left.variable == right.variable && left.integer == right.integer &&
         std::bit_cast<std::uint64_t>(left.real) == std::bit_cast<std::uint64_t>(right.real) &&
         left.text == right.text &&
         std::equal(left.arguments.begin(), left.arguments.end(), right.arguments.begin(),
                    right.arguments.end(), same_term);
}

}  // namespace glp2cpp::frontend
