// The C++ names and numbers of a program's procedures, atoms and literals.
#pragma once

#include <map>

#include "codegen/emit/code.hpp"
#include "codegen/plan.hpp"

namespace glp2cpp::codegen {

class Symbols {
 public:
  struct Atom {
    std::size_t index = 0;

    // Given when C++ code first mentions the atom.
    std::string name;
  };

  explicit Symbols(const Plan& plan);

  // `append_3`, `Proc_append_3` and `kProcedures[Proc_append_3]`.
  [[nodiscard]] const std::string& function(ProcedureId id) const { return functions_[id]; }
  [[nodiscard]] std::string number(ProcedureId id) const { return "Proc_" + function(id); }
  [[nodiscard]] std::string record(ProcedureId id) const;

  [[nodiscard]] std::size_t atom_index(const std::string& text) const;
  const std::string& atom_name(const std::string& text);

  // In a module, atoms, literals and sites have the numbers of the machine that loads it, which
  // this prefix leads to. Only `case` labels keep the module's own.
  [[nodiscard]] std::string guest() const { return is_module_ ? "e.guest->" : ""; }
  std::string atom_number(const std::string& text);
  [[nodiscard]] std::string site(ProcedureId id, std::size_t clause) const;

  // An expression for a structure's header, and one for a ground term.
  std::string header(const Key& shape);
  std::string constant(const Term& term);

  // Every string and functor of the program, in byte order.
  [[nodiscard]] const std::map<std::string, Atom>& atoms() const { return atoms_; }

  // In clause notation.
  [[nodiscard]] const std::vector<std::string>& literals() const { return literals_; }

 private:
  void collect_atoms(const std::vector<Term>& terms);
  void number_atoms();

  bool is_module_;
  Names names_;
  Store<ProcedureId, std::string> functions_;
  std::map<std::string, Atom> atoms_;
  std::vector<std::string> literals_;
  std::unordered_map<std::string, std::size_t> literal_numbers_;
};

// The runtime's enumerators, as in `Op::Add`.
std::string enumerator(Op op);
std::string enumerator(Guard guard);
std::string enumerator(Kernel kernel);
std::string enumerator(Habit habit);

}  // namespace glp2cpp::codegen
