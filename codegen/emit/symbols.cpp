#include "codegen/emit/symbols.hpp"

#include <array>
#include <cctype>

#include "codegen/emit/notation.hpp"

namespace glp2cpp::codegen {
namespace {

// No keyword, macro or name of the runtime starts with a small letter and ends with `_2`.
std::string function_stem(const std::string& name) {
  const std::string stem = identifier_for(name);
  return stem[0] >= 'a' ? stem : "p" + stem;
}

std::string title_case(std::string_view words) {
  std::string text;
  bool starts_word = true;
  for (const char letter : words) {
    if (letter != '_') {
      text += starts_word ? static_cast<char>(std::toupper(letter)) : letter;
    }
    starts_word = letter == '_';
  }
  return text;
}

}  // namespace

Symbols::Symbols(const Plan& plan) : is_module_(plan.is_module) {
  for (const ProcedureId id : plan.procedures.ids()) {
    const frontend::Procedure& procedure = plan.program().procedures[id];
    const Role role = plan.procedures[id].role;
    const std::string ending = fmt::format("_{}", procedure.arity());

    // The program's own `merge` keeps its name, even though the root's comes first.
    const std::string prefix = procedure.is_from_root() ? "root_" : "";
    functions_.add(names_.take(prefix + function_stem(procedure.name), ending));
    for (const frontend::Clause& clause : procedure.clauses) {
      if (role == Role::Unused) {
        break;
      }
      collect_atoms(clause.head);
      for (const auto* const calls : {&clause.guards, &clause.body}) {
        for (const frontend::Call& call : *calls) {
          collect_atoms(call.arguments);
        }
      }
    }
  }
  number_atoms();
}

void Symbols::collect_atoms(const std::vector<Term>& terms) {
  for (const Term& term : terms) {
    if (term.kind == TermKind::String || term.kind == TermKind::Structure) {
      atoms_.try_emplace(term.text);
    }
    collect_atoms(term.arguments);
  }
}

void Symbols::number_atoms() {
  for (std::size_t index = 1; index < glp::detail::kFixedAtomCount; ++index) {
    atoms_[glp::detail::kFixedAtoms[index]].index = index;
  }
  std::size_t next = glp::detail::kFixedAtomCount;
  for (auto& [text, atom] : atoms_) {
    atom.index = atom.index == 0 ? next++ : atom.index;
  }
}

std::string Symbols::record(ProcedureId id) const {
  return fmt::format("{}[{}]", is_module_ ? guest() + "procedures" : "kProcedures", number(id));
}

std::size_t Symbols::atom_index(const std::string& text) const {
  return atoms_.at(text).index;
}

const std::string& Symbols::atom_name(const std::string& text) {
  Atom& atom = atoms_.at(text);
  if (atom.name.empty()) {
    atom.name = names_.take("Atom_" + identifier_for(text));
  }
  return atom.name;
}

std::string Symbols::atom_number(const std::string& text) {
  return is_module_ ? fmt::format("{}atoms[{}]", guest(), atom_name(text)) : atom_name(text);
}

std::string Symbols::site(ProcedureId id, std::size_t clause) const {
  const std::string first = is_module_ ? guest() + "first_procedure + " : "";
  return fmt::format("site({}{}, {})", first, number(id), clause);
}

std::string Symbols::header(const Key& shape) {
  return fmt::format("functor({}, {})", atom_number(shape.text), shape.arity);
}

std::string Symbols::constant(const Term& term) {
  switch (term.kind) {
    case TermKind::Nil:
      return "kNil";
    case TermKind::String:
      return fmt::format("atom({})", atom_number(term.text));
    case TermKind::Integer:
      return call_text(glp::detail::fits_small(term.integer) ? "small" : "e.integer",
                       {integer_literal(term.integer)});
    case TermKind::Real:
      return fmt::format("e.real({})", real_literal(term.real));
    default:
      break;
  }
  const auto [entry, is_new] =
      literal_numbers_.try_emplace(term_notation(*this, term) + ";", literals_.size());
  if (is_new) {
    literals_.push_back(entry->first);
  }
  return fmt::format("e.literal({}{})", is_module_ ? guest() + "first_literal + " : "",
                     entry->second);
}

std::string enumerator(Op op) {
  constexpr std::array kSymbolic{"Value", "Add", "Subtract", "Multiply", "Divide", "Quotient"};
  const std::size_t index = index_of(op);
  return "Op::" + (index < kSymbolic.size() ? kSymbolic[index]
                                            : title_case(glp::detail::kFixedAtoms[index]));
}

std::string enumerator(Guard guard) {
  constexpr std::array kComparisons{"Less",    "Greater",  "AtMost",    "AtLeast",  "Equal",
                                    "Unequal", "Precedes", "Identical", "Different"};
  if (operand_count(guard) == 2) {
    return fmt::format("Guard::{}", kComparisons[index_of(guard) - index_of(Guard::Less)]);
  }
  return guard == Guard::MutualRef ? "Guard::MutualRef" : "Guard::" + title_case(guard_name(guard));
}

std::string enumerator(Kernel kernel) {
  const std::string name = title_case(glp::detail::kKernelNames[index_of(kernel)]);
  return "Kernel::" + (name.empty() ? "None" : name);
}

std::string enumerator(Habit habit) {
  constexpr std::array kHabits{"Plain", "Consumer", "Producer", "Divider"};
  return fmt::format("Habit::{}", kHabits[index_of(habit)]);
}

}  // namespace glp2cpp::codegen
