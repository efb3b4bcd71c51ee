// Terms as plain value trees, no deeper than `kMaxNesting`.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "frontend/store.hpp"

namespace glp2cpp::frontend {

// Numbers the variables of one clause. A writer and its reader share a number.
enum class VariableId : std::uint32_t {};

struct Variable {
  // As written, without `?`. Each anonymous occurrence is a variable of its own.
  std::string name;

  bool is_anonymous() const { return name.starts_with('_'); }
};

using Variables = Store<VariableId, Variable>;

enum class TermKind : std::uint8_t {
  Variable,   // `variable`, `is_reader`
  Integer,    // `integer`
  Real,       // `real`
  String,     // `text`, however it was quoted
  Nil,        // the constant `[]`
  Structure,  // `text` is the functor; `arguments`, perhaps none. Never '.'/2, which is a List.
  List,       // `arguments` holds one or more items and then the tail, which is not a List
};

struct Term {
  TermKind kind = TermKind::Nil;
  bool is_reader = false;
  VariableId variable{};

  // A reader's range includes its `?`.
  SourceRange range;

  std::int64_t integer = 0;
  double real = 0;
  std::string text;
  std::vector<Term> arguments;

  bool is_variable() const { return kind == TermKind::Variable; }
  bool is_writer() const { return is_variable() && !is_reader; }
  bool is_compound() const { return kind == TermKind::Structure || kind == TermKind::List; }

  std::span<const Term> items() const { return {arguments.data(), arguments.size() - 1}; }
  const Term& tail() const { return arguments.back(); }
};

Term make_variable(VariableId variable, bool is_reader, SourceRange range);
Term make_integer(std::int64_t value, SourceRange range);
Term make_real(double value, SourceRange range);
Term make_string(std::string text, SourceRange range);
Term make_nil(SourceRange range);

// These two keep the rules above: '.'/2 becomes a List, and a tail that is a List is spliced in.
Term make_structure(std::string functor, std::vector<Term> arguments, SourceRange range);
Term make_list(std::vector<Term> items, Term tail, SourceRange range);

// Equality that ignores ranges.
bool same_term(const Term& left, const Term& right);

// Calls `visit` on each occurrence of a variable, left to right.
template <typename Visit>
void for_each_variable(const Term& term, const Visit& visit) {
  if (term.is_variable()) {
    visit(term);
  }
  for (const Term& argument : term.arguments) {
    for_each_variable(argument, visit);
  }
}

}  // namespace glp2cpp::frontend
