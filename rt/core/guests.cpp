#include "rt/core/guests.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "rt/core/builtins.hpp"

namespace glp::detail {
namespace {

// A module has one handle on every machine, and no two modules in memory have the same.
Word handle_of(const Procedure* own_procedures) {
  return reinterpret_cast<Word>(own_procedures);
}

void resume_guest(Core& core, Term* arguments) {
  const Procedure& copy = procedure_of(arguments - kGoalHeaderWords);
  const Guest& guest = *copy.guest;
  const Visit visit(core, &guest);
  guest.own_procedures[&copy - guest.procedures].resume(core, arguments);
}

std::size_t take_number(std::string_view& text) {
  std::size_t number = 0;
  text = {std::from_chars(text.begin(), text.end(), number).ptr, text.end()};
  return number;
}

// Each line is `export IDENTITY NUMBER NAME/ARITY`. The text comes from the compiler.
Guests::Module read_exports(std::string description, std::string_view table,
                            const Procedure* procedures) {
  constexpr std::string_view kStart = "\nexport ";
  Guests::Module module{std::move(description), {}};
  for (std::size_t at = table.find(kStart); at != table.npos; at = table.find(kStart)) {
    table.remove_prefix(at + kStart.size());
    const std::string_view identity = table.substr(0, table.find(' '));
    table.remove_prefix(identity.size() + 1);
    const Procedure& procedure = procedures[take_number(table)];
    module.exports[{procedure.name, procedure.arity}] = {&procedure, identity};
  }
  return module;
}

}  // namespace

Guests& Machine::guests() {
  if (guests_ == nullptr) {
    guests_ = std::make_unique<Guests>(*this);
  }
  return *guests_;
}

// `atom_count` stays the count of those that are sorted.
void Machine::extend(std::span<const Text> atoms, std::span<const char* const> literals) {
  program_.atoms = atoms.data();
  program_.literals = literals.data();
  program_.literal_count = literals.size();
  literal_slots_.resize(literals.size(), kNothing);
  literals_ = literal_slots_.data();
}

Word Guests::admit(ModuleCode code) {
  const Word handle = handle_of(code.program->procedures);
  if (!has(handle)) {
    lodgings_.push_back({std::move(code)});
    settle();
  }
  return handle;
}

void Guests::settle() {
  const Program& program = machine_.program();
  if (program.procedure_count == 0) {
    return;
  }
  if (procedure_count_ == 0) {
    atoms_.assign(program.atoms, program.atoms + program.atom_count);
    literals_.assign(program.literals, program.literals + program.literal_count);
    procedure_count_ = program.procedure_count;
  }
  for (Lodging& lodging : lodgings_) {
    if (lodging.procedures.empty()) {
      relocate(lodging);
    }
  }
}

Word Guests::current() const {
  const Guest* const guest = machine_.guest;
  return handle_of(guest != nullptr ? guest->own_procedures : machine_.program().procedures);
}

bool Guests::has(Word handle) const {
  const auto is_it = [handle](const Lodging& lodging) {
    return handle == handle_of(lodging.code.program->procedures);
  };
  return handle == handle_of(machine_.program().procedures) ||
         std::any_of(lodgings_.begin(), lodgings_.end(), is_it);
}

const Guests::Module* Guests::find(Word handle) {
  const Program& program = machine_.program();
  if (handle == handle_of(program.procedures) && !modules_.contains(handle)) {
    modules_[handle] = read_exports("this program", program.exports, program.procedures);
  }
  const auto found = modules_.find(handle);
  return found == modules_.end() ? nullptr : &found->second;
}

std::optional<Term> Guests::find_atom(std::string_view text) const {
  const auto found = new_atoms_.find(text);
  return found == new_atoms_.end() ? std::nullopt : std::optional(found->second);
}

const Guest* Guests::guest_at(Site site) const {
  for (const Lodging& lodging : lodgings_) {
    if (site != Site::Unknown &&
        procedure_in(site) - lodging.guest.first_procedure < lodging.procedures.size()) {
      return &lodging.guest;
    }
  }
  return nullptr;
}

void Guests::relocate(Lodging& lodging) {
  const Program& own = *lodging.code.program;
  relocate_atoms(lodging);
  relocate_literals(lodging);
  relocate_procedures(lodging);
  machine_.extend(atoms_, literals_);
  if (!own.marks_all_sharing) {
    machine_.forbid_recycling();
  }
  lodging.guest.name = lodging.code.name.c_str();
  modules_[handle_of(own.procedures)] = read_exports(
      fmt::format("the module '{}'", lodging.code.name), own.exports, lodging.guest.procedures);
}

void Guests::relocate_atoms(Lodging& lodging) {
  const Program& own = *lodging.code.program;
  for (std::uint32_t number = 0; number < kFixedAtomCount; ++number) {
    lodging.atoms.push_back(number);
  }
  // The machine may not search a table that is growing.
  std::vector<Text> added;
  for (const Text& text : std::span(own.atoms, own.atom_count)) {
    const std::string_view name(text.data, text.size);
    std::optional<Term> known = machine_.known_atom(name);
    if (!known) {
      known = atom(static_cast<std::uint32_t>(kFixedAtomCount + atoms_.size() + added.size()));
      new_atoms_.emplace(name, *known);
      added.push_back(text);
    }
    lodging.atoms.push_back(static_cast<std::uint32_t>(payload(*known)));
  }
  atoms_.insert(atoms_.end(), added.begin(), added.end());

  lodging.own_atoms.resize(kFixedAtomCount + atoms_.size());
  for (std::uint32_t number = 0; number < lodging.atoms.size(); ++number) {
    lodging.own_atoms[lodging.atoms[number]] = number;
  }
  lodging.guest.atoms = lodging.atoms.data();
  lodging.guest.own_atoms = lodging.own_atoms.data();
  lodging.guest.own_atom_count = lodging.own_atoms.size();
}

void Guests::relocate_literals(Lodging& lodging) {
  const Program& own = *lodging.code.program;
  lodging.guest.first_literal = literals_.size();
  for (const char* const literal : std::span(own.literals, own.literal_count)) {
    literals_.push_back(relocate_notation(lodging, literal));
  }
}

// Under `fifo` every goal takes its turn, so code that makes direct calls gives way to the table.
void Guests::relocate_procedures(Lodging& lodging) {
  const Program& own = *lodging.code.program;
  const bool follows_table =
      machine_.program().schedule == Schedule::Fifo && own.schedule == Schedule::Fast;
  lodging.procedures.assign(own.procedures, own.procedures + own.procedure_count);
  for (Procedure& procedure : lodging.procedures) {
    procedure.guest = &lodging.guest;
    procedure.clauses = relocate_notation(lodging, procedure.clauses);
    if (procedure.resume != nullptr && procedure.resume != resume_assignment) {
      procedure.resume = follows_table ? nullptr : resume_guest;
    }
  }
  lodging.guest.procedures = lodging.procedures.data();
  lodging.guest.own_procedures = own.procedures;
  lodging.guest.first_procedure = static_cast<std::uint32_t>(procedure_count_);
  procedure_count_ += own.procedure_count;
}

// In the notation of clause.hpp, an atom's number follows `a` or `f`.
const char* Guests::relocate_notation(const Lodging& lodging, std::string_view notation) {
  std::string& text = notations_.emplace_back();
  while (!notation.empty()) {
    text += notation.front();
    notation.remove_prefix(1);
    if (text.back() == 'a' || text.back() == 'f') {
      text += std::to_string(lodging.atoms[take_number(notation)]);
    }
  }
  return text.c_str();
}

}  // namespace glp::detail
