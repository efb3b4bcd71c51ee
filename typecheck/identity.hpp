// Identities: SHA-256 hashes that are equal exactly when the things they stand for are.
//
// docs/types.md gives the canonical form that is hashed.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>

#include "frontend/source.hpp"
#include "typecheck/typed_program.hpp"

namespace glp2cpp::typecheck {

using Identity = std::array<std::uint8_t, 32>;

// In lower case.
std::string to_hex(const Identity& identity);

// The minimised automaton of a list of argument types, as versioned text.
std::string canonical_form(const Automaton& automaton, std::span<const Type> arguments);

// Of the argument types and their modes, as in `TypedProcedure::arguments`, not of the name.
Identity declaration_identity(const Automaton& automaton, std::span<const Type> arguments);

// Of one type and its mode: the identity of a declaration with that one argument.
Identity type_identity(const Automaton& automaton, Type type);

// Of the sources, wherever they are and whatever their line ends.
Identity program_identity(const frontend::Sources& sources);

// The text of `--emit=identities`.
std::string print_identities(const TypedProgram& typed);

}  // namespace glp2cpp::typecheck
