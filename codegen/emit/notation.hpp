// Clauses and terms in the notation that the runtime reads, which rt/core/clause.hpp describes.
#pragma once

#include "codegen/emit/symbols.hpp"

namespace glp2cpp::codegen {

std::string term_notation(const Symbols& symbols, const Term& term);
std::string clause_notation(const Plan& plan, const Symbols& symbols,
                            const frontend::Clause& clause);

}  // namespace glp2cpp::codegen
