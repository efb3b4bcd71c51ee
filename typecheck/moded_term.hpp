// Walks a term and a type together, giving each variable the type of its position.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "frontend/term.hpp"
#include "typecheck/automaton.hpp"

namespace glp2cpp::typecheck {

// A defined guard is what is left of its call after unfolding.
enum class Part : std::uint8_t { Head, Guard, DefinedGuard, Body };

// An argument of the head or of a call.
struct Site {
  Part part = Part::Head;
  std::uint32_t goal = 0;
  std::uint32_t argument = 0;
};

// A head has writers where it consumes and readers where it produces; a call has the reverse.
inline Mode own_mode(const frontend::Term& variable, Part part) {
  return variable.is_reader == (part == Part::Head) ? Mode::Produced : Mode::Consumed;
}

struct Occurrence {
  const frontend::Term* term = nullptr;
  Site site;
  Type type;

  // The mode of the position. Below a wildcard, `type` has the variable's own mode instead.
  Mode position = Mode::Produced;

  // It is argument `index` of this alternative. Null at the top, and below a wildcard.
  const Structure* parent = nullptr;
  std::uint32_t index = 0;

  bool has_wrong_mode() const {
    return site.part != Part::DefinedGuard && type.mode != own_mode(*term, site.part);
  }
};

// A constant or structure that the type of its position does not have.
struct Misfit {
  const frontend::Term* term = nullptr;

  // In a list, the item whose cell is at fault.
  std::size_t item = 0;
  Site site;
  Type type;
};

struct ModedTerms {
  // Left to right. Those inside a misfit have the type `kUnknown`.
  std::vector<Occurrence> occurrences;
  std::vector<Misfit> misfits;
};

// Adds the variables and misfits of the arguments of a head or call.
void add_moded_terms(const Automaton& automaton, std::span<const frontend::Term> terms,
                     std::span<const Type> types, Site site, ModedTerms& moded);

}  // namespace glp2cpp::typecheck
