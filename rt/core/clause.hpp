// Clauses as data, for the goals that follow the whole matching table.
//
// The compiler writes them in a prefix notation, which costs the C++ compiler next to nothing, and
// a machine reads a procedure's clauses when it first needs them. Spaces separate the tokens.
//
//   w3  r3       the writer and the reader of variable 3
//   i-5  d123    an integer; a real, by its bits
//   a7           atom 7
//   .            a list cell, followed by its head and tail
//   f7/2         a structure named by atom 7, followed by its two fields
//
// A clause is its head's arguments, then any of the following, then a semicolon.
//
//   g4           `Guard` 4, followed by its operands
//   s3           on commit, mark variable 3 as shared
//   p9           a call of procedure 9, followed by its arguments
//   t4           `Guard` 4 as a body goal
//   e            a `:=`, followed by its two sides
#pragma once

#include <string_view>
#include <vector>

#include "rt/core/object.hpp"

namespace glp::detail {

// One token of a term. Its fields follow it, and `end` is the index of the node after them.
struct Pattern {
  enum class Kind : std::uint8_t { Writer, Reader, Word, Integer, Real, Cell, Structure };

  Kind kind = Kind::Word;
  std::uint32_t end = 0;

  // A variable's number, a constant's term, the bits to box, or a structure's header.
  Word word = 0;
};

// A guard or a body goal, whose arguments start at the pattern `first`.
struct Call {
  enum class Kind : std::uint8_t { Guard, Procedure, GuardGoal, Assignment };

  Kind kind = Kind::Guard;
  std::uint32_t callee = 0;
  std::uint32_t first = 0;
};

struct Clause {
  // The head's arguments come first.
  std::vector<Pattern> patterns;
  std::vector<Call> guards;
  std::vector<std::uint32_t> shared;
  std::vector<Call> body;
  std::size_t variable_count = 0;
};

std::size_t field_count(const Pattern& pattern);

std::vector<Clause> read_clauses(const Program& program, std::string_view text, std::size_t arity);

}  // namespace glp::detail
