// Links programs held in strings, and describes the results in a form that a table can state.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"

namespace glp2cpp::frontend {

// A file's name and its text.
using Files = std::initializer_list<std::pair<std::string, std::string>>;

// An input, and what is expected of it.
using Rows = std::initializer_list<std::pair<std::string, std::string>>;

struct Linked {
  explicit Linked(const std::string& text);

  // The program is the directory of the first file.
  explicit Linked(Files files);

  // "syntax-error@2:5 unknown-guard@3:1", or without the places.
  std::string reports() const;
  std::string names() const;

  // The last that has the name, which is the user's if the root has one too.
  const Procedure& procedure(std::string_view name) const;
  const TypeDefinition& type(std::string_view name) const;

  // "lib.glp:one": the file and name of what the first goal of the procedure calls.
  std::string first_callee(std::string_view name) const;

  Diagnostics diagnostics;
  Program program;
};

// A term with every operator as a functor and every string in double quotes. Unlike the printer,
// it shows exactly which tree was built.
std::string shape(const Term& term, const Variables& variables);

// The shape of a term, or the names of its errors.
std::string read_term(const std::string& text);

// "(arguments) :- guards | goals", with each term as its shape.
std::string clause_shape(const Program& program, const Clause& clause);

std::string repeat(std::string_view text, std::size_t times);

}  // namespace glp2cpp::frontend
