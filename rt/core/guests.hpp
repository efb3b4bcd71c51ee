// The modules that a machine can activate: its own program, and those that its owner has loaded.
//
// A loaded module is a guest. Its atoms and literals are added to the program's, so that terms
// pass between the two as they are, and its goals are goals like any other.
#pragma once

#include <glp/detail/guest.hpp>
#include <list>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>

#include "rt/core/machine.hpp"

namespace glp::detail {

// A module's code, which any number of machines may share.
struct ModuleCode {
  std::string name;
  std::shared_ptr<const Program> program;
};

class Guests {
 public:
  struct Export {
    const Procedure* procedure = nullptr;
    std::string_view identity;
  };

  // What a value of type `Module` stands for.
  struct Module {
    std::string description;
    std::map<std::pair<std::string_view, std::size_t>, Export> exports;
  };

  explicit Guests(Machine& machine) : machine_(machine) {}

  // Gives the handle for `Machine::module`. Only between slices. Some strings may become atoms, and
  // the caller must intern those that are already in the heap.
  Word admit(ModuleCode code);

  // Numbers the guests that were admitted before the machine had a program.
  void settle();

  // The handle of the program whose clause is running.
  [[nodiscard]] Word current() const;

  [[nodiscard]] bool has(Word handle) const;

  // Null unless the machine has a program and `has(handle)`.
  const Module* find(Word handle);

  [[nodiscard]] std::optional<Term> find_atom(std::string_view text) const;

  // The guest that a `Site` lies in, or null.
  [[nodiscard]] const Guest* guest_at(Site site) const;

  // Keeps the reason for a kernel's abort until the next.
  std::string_view keep(std::string reason) { return reason_ = std::move(reason); }

 private:
  struct Lodging {
    ModuleCode code;
    Guest guest{};
    std::vector<Procedure> procedures{};
    std::vector<std::uint32_t> atoms{};
    std::vector<std::uint32_t> own_atoms{};
  };

  void relocate(Lodging& lodging);
  void relocate_atoms(Lodging& lodging);
  void relocate_literals(Lodging& lodging);
  void relocate_procedures(Lodging& lodging);
  const char* relocate_notation(const Lodging& lodging, std::string_view notation);

  Machine& machine_;
  std::list<Lodging> lodgings_;
  std::unordered_map<Word, Module> modules_;

  // The program's, then the guests'.
  std::vector<Text> atoms_;
  std::vector<const char*> literals_;
  std::size_t procedure_count_ = 0;

  std::unordered_map<std::string_view, Term> new_atoms_;
  std::list<std::string> notations_;
  std::string reason_;
};

// The table that a procedure is in, and that its clauses call into.
inline const Procedure* procedures_beside(const Machine& machine, const Procedure& procedure) {
  return procedure.guest != nullptr ? procedure.guest->procedures : machine.program().procedures;
}

// A procedure's number in a `Site`.
inline std::uint32_t site_number(const Machine& machine, const Procedure& procedure) {
  const auto index = static_cast<std::uint32_t>(&procedure - procedures_beside(machine, procedure));
  return procedure.guest != nullptr ? procedure.guest->first_procedure + index : index;
}

// Says whose clause is running: a guest's, or with null the program's.
class Visit {
 public:
  Visit(Core& core, const Guest* guest) : core_(core), before_(std::exchange(core.guest, guest)) {}
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() { core_.guest = before_; }

 private:
  Core& core_;
  const Guest* before_;
};

}  // namespace glp::detail
