// Prints terms, types, clauses and programs as GLP that reads back to the same thing.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "frontend/program.hpp"

namespace glp2cpp::frontend {

// A string as a constant: bare if it is a plain name, otherwise quoted.
std::string print_name(std::string_view name);

std::string quote_name(std::string_view name);

// A finite real as a literal: the fewest digits that read back exactly, and no exponent.
std::string print_real(double value);

std::string print_term(const Term& term, const Variables& variables);
std::string print_type(const TypeExpr& type);

// A head or a goal: `p(a, X?)`, `tick`, `X := 1 + 2`.
std::string print_call(std::string_view name, std::span<const Term> arguments,
                       const Variables& variables);

// `merge/3`.
std::string print_indicator(std::string_view name, std::size_t arity);

// `(X, Y)`, or nothing if there is none.
std::string print_parameters(std::span<const std::string> parameters);

// `procedure(X) merge(Stream(X)?, Stream(X)?, Stream(X)).`
std::string print_declaration(std::string_view name, const Declaration& declaration);

// The same, under a name that is already in its printed form, such as `lib#merge`.
std::string print_declaration_as(std::string_view printed_name, const Declaration& declaration);

// The reachable procedures and their types as one file, with names made unique across modules.
std::string print_program(const Program& program);

}  // namespace glp2cpp::frontend
