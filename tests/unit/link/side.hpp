// A machine without goals, with its hub, as the tests and the fuzzer drive it.
#pragma once

#include <vector>

#include "rt/core/print.hpp"
#include "rt/link/hub.hpp"

namespace glp::detail::link {

// Stream(Request), where Request ::= add(Integer) ; read(Integer?) ; note(Note) ; any(_)
// ; data(Term) ; pair(Request, Request) and Note ::= low ; 1 ; 2.5 ; none().
inline constexpr std::string_view kRequestStates =
    " nStream(Request) e f. r1 r0"
    " nRequest fadd r2 fread w2 fnote r3 fany r4 fdata r5 fpair r1 r1"
    " nInteger I nNote slow i1 d4612811918334230528 fnone n_ _ nTerm T";

inline std::string reader_table() {
  return std::string("pabc <0/123").append(kRequestStates);
}

inline std::string writer_table() {
  return std::string("pabc >0/123").append(kRequestStates);
}

// Two programs that number their atoms differently.
inline constexpr Text kFewAtoms[] = {{"read", 4}};
inline constexpr Text kManyAtoms[] = {{"add", 3}, {"low", 3}, {"pair", 4}, {"read", 4}};
inline constexpr Program kFewAtomsProgram{.atoms = kFewAtoms, .atom_count = 1};
inline constexpr Program kManyAtomsProgram{.atoms = kManyAtoms, .atom_count = 4};

class Side final : public Observer, public Owner {
 public:
  // The local half of a root variable, and its link.
  struct End {
    Root root;
    std::shared_ptr<Link> link;
  };

  explicit Side(const Program& program = kManyAtomsProgram, std::size_t nursery = 0)
      : machine(program, *this, {.nursery = nursery}) {}

  End open(std::string_view table, std::unique_ptr<Pipe> pipe, const LinkOptions& options = {}) {
    const auto terms = std::make_shared<const Terms>(table, options);
    const Term writer = machine.new_writer();
    const bool reads = terms->protocol.is_read_locally();
    const Root root = machine.add_root(reads ? reader_of(writer) : writer);
    const auto link = hub.add(terms, reads ? writer : reader_of(writer), [](const LinkStatus&) {});
    link->adopt(std::move(pipe));
    return {root, link};
  }

  void turn() {
    hub.receive();
    if (!hub.is_paused()) {
      machine.step();
    }
    hub.send();
  }

  Term make(std::string_view name, std::vector<Term> fields) {
    return machine.structure(machine.string(name), fields);
  }

  // Adds an item to the stream whose writer the root holds.
  void append(Root stream, Term item) {
    const Term rest = machine.new_writer();
    machine.bind(std::exchange(machine[stream], rest), machine.list(item, reader_of(rest)));
  }

  // Takes one off the stream whose reader the root holds, or gives `kNothing`.
  Term take(Root stream) {
    const Term cell = machine.resolve(machine[stream]);
    if (!is_list(cell)) {
      return kNothing;
    }
    machine[stream] = tail(cell);
    return machine.resolve(head(cell));
  }

  // Has a goal wait for the root's reader, if that is unbound.
  void wait_for(Root root) {
    static constexpr Procedure kWait{.name = "wait", .resume = [](Core&, Term*) {}};
    if (const Term reader = machine.resolve(machine[root]); is_reader(reader)) {
      machine.suspend(machine.goal(kWait), {&reader, 1});
    }
  }

  std::string text(Term term) { return Printer(machine, PrintStyle::Answer).print(term); }
  std::string text(Root root) { return text(machine[root]); }

  void printed(std::string_view /*line*/) override {}
  void assigned(Int token, Term value) override { hub.assigned(token, value); }
  void orphaned(Int token) override { hub.orphaned(token); }
  void watch(Term reader, Word id) override { machine.watch(reader, static_cast<Int>(id)); }
  bool may_act() override { return true; }

  Machine machine;
  Hub hub{machine, *this};
};

// The greeting of a peer that sends requests.
inline std::string writer_hello() {
  return hello_message(Terms(writer_table(), {}).hello);
}

}  // namespace glp::detail::link
