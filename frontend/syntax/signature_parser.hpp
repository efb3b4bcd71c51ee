// Parses type definitions and procedure declarations, up to but not including the full stop.
#pragma once

#include <optional>
#include <vector>

#include "frontend/syntax/cursor.hpp"
#include "frontend/syntax/syntax.hpp"
#include "frontend/syntax/term_parser.hpp"

namespace glp2cpp::frontend {

class SignatureParser {
 public:
  SignatureParser(Cursor& cursor, TermParser& terms) : cursor_(cursor), terms_(terms) {}

  // No word is reserved, so these look ahead to tell such statements from clauses.
  bool at_declaration() const;
  bool at_definition() const;

  // `Colour = red | green` and the like, unless it is a clause of an operator.
  bool at_foreign_definition() const;

  // Each fills in its result as it goes, so the name is kept after an error.
  void declaration(DeclarationSyntax& declaration);
  void definition(DefinitionSyntax& definition);

 private:
  bool at_type_keyword() const;
  void begin(Part part);
  Report& slip(std::string_view expected);
  Visibility keywords();
  void keyword(std::string_view expected);
  std::vector<Name> parameters();
  std::optional<Name> qualifier();
  void defines();
  bool accept_alternative();

  Cursor& cursor_;
  TermParser& terms_;
  bool has_slipped_ = false;
};

}  // namespace glp2cpp::frontend
