// What the generated code of a module includes beside the usual.
//
// A module's goals run on the machine of the program that loads it, so the two have to agree on
// numbers. The module is compiled with its own, and finds the machine's through `Core::guest`.
#pragma once

#include <glp/detail/core.hpp>

namespace glp::detail {

// One module on one machine.
struct Guest {
  // The machine's copies, which goals point to, and the module's own.
  const Procedure* procedures = nullptr;
  const Procedure* own_procedures = nullptr;

  // The machine's number for each of the module's atoms, and the reverse, or zero.
  const std::uint32_t* atoms = nullptr;
  const std::uint32_t* own_atoms = nullptr;
  std::size_t own_atom_count = 0;

  // The module's literals, and its procedures in a `Site`, are numbered from these.
  std::size_t first_literal = 0;
  std::uint32_t first_procedure = 0;

  // The file that it came from.
  const char* name = "";

  // The selectors of term.hpp, in the module's numbers, which its `case` labels are.

  [[nodiscard]] GLP_INLINE Word atom_number(Term term) const {
    return own_atom(detail::atom_number(term));
  }

  [[nodiscard]] GLP_INLINE Word header_bits(Term term) const {
    const Term header{detail::header_bits(term)};
    if (mark_of(header) != Mark::Functor) {
      return 0;
    }
    return bits(functor(own_atom(bits(header) >> 32), payload(header) & kMostArity));
  }

  [[nodiscard]] GLP_INLINE std::uint32_t own_atom(Word number) const {
    return number < own_atom_count ? own_atoms[number] : 0;
  }
};

}  // namespace glp::detail
