#include "rt/host/adopt.hpp"

namespace glp::detail {
namespace {

void intern_string(Machine& machine, Term& word) {
  if (is_box(word, BoxKind::String)) {
    word = machine.known_atom(machine.text_of(word)).value_or(word);
  }
}

// The word after the fields, which held the name, stays behind as a harmless atom.
void intern_functor(Machine& machine, Term* object) {
  const std::size_t arity = arity_in(*object);
  Term& name = object[arity + 1];
  intern_string(machine, name);
  if (is_atom(name)) {
    *object = functor(static_cast<std::uint32_t>(payload(name)), arity);
  }
}

void intern_all(Machine& machine, std::span<Term> words) {
  for (std::size_t index = 0; index < words.size(); ++index) {
    Term& word = words[index];
    if (mark_of(word) == Mark::Box) {
      index += box_words(word) - 1;
    } else if (mark_of(word) == Mark::Functor && name_in(word) == kForeignName) {
      intern_functor(machine, &word);
    } else {
      intern_string(machine, word);
    }
  }
}

}  // namespace

void adopt(Machine& machine, const Program& program) {
  machine.load(program);
  intern_strings(machine);
}

void intern_strings(Machine& machine) {
  // Garbage that has been through a collection may point at memory that is gone.
  if (machine.heap().collections() > 0) {
    machine.collect();
  }
  for (const std::span<Term> words : machine.heap().contents()) {
    intern_all(machine, words);
  }
  machine.visit_roots([&machine](std::span<Term> roots) { intern_all(machine, roots); });
}

}  // namespace glp::detail
