// A module as parsed, before any name is resolved.
//
// A statement with a syntax error is kept as far as it was read and marked faulty, so that later
// steps can tell a name that is missing from one whose definition was merely damaged.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "frontend/source.hpp"
#include "frontend/term.hpp"

namespace glp2cpp::frontend {

struct Name {
  std::string text;
  SourceRange range;
};

// `a#b`, never empty.
using ModulePath = std::vector<Name>;

// A type is parsed as a term. A reference is a Variable whose `text` is the type's name, whose
// `arguments` instantiate it, and which is a reader if it is dual.
// `m#T` is the structure '#'(m, T).
using TypeSyntax = Term;

struct CallSyntax {
  std::optional<Name> module;
  Name name;
  std::vector<Term> arguments;
  SourceRange range;
};

struct ClauseSyntax {
  CallSyntax head;
  std::vector<CallSyntax> guards;
  std::vector<CallSyntax> body;
  Variables variables;
  SourceRange range;

  // The index of the last declaration before it, unless a type definition came between.
  std::optional<std::size_t> declaration_above;

  bool is_faulty = false;
};

enum class Visibility : std::uint8_t { Private, Exported, Imported };

struct DeclarationSyntax {
  Visibility visibility = Visibility::Private;
  std::optional<Name> module;
  Name name;

  // Empty if there is no list, and then the parameters are implicit.
  std::vector<Name> parameters;
  SourceRange parameters_range;
  std::vector<TypeSyntax> arguments;
  SourceRange range;
  bool is_faulty = false;
};

struct DefinitionSyntax {
  Name name;
  std::vector<Name> parameters;
  std::vector<TypeSyntax> alternatives;
  SourceRange range;
  bool is_faulty = false;
};

struct ModuleSyntax {
  std::optional<SourceRange> system_mode;
  std::vector<ModulePath> exposes;
  std::deque<DefinitionSyntax> definitions;
  std::deque<DeclarationSyntax> declarations;
  std::deque<ClauseSyntax> clauses;

  // Where the first statement after the directives starts.
  SourceRange after_directives;

  // An error may have swallowed whole statements, so a missing name is no news.
  bool is_damaged = false;
};

}  // namespace glp2cpp::frontend
