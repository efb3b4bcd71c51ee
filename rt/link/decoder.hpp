// Carries out a peer's data messages, which nothing vouches for.
//
// Each term is checked against the automaton as it is built, and is assigned only when all of it
// has passed. The time and memory that a message takes are proportional to its size.
#pragma once

#include "rt/link/variables.hpp"

namespace glp::detail::link {

class Decoder {
 public:
  Decoder(Machine& machine, const Protocol& protocol, Variables& variables, std::size_t depth)
      : machine_(machine), protocol_(protocol), variables_(variables), most_depth_(depth) {}

  // `input` starts after the message's first byte. Throws `Violation`.
  void read_message(Input input);

  [[nodiscard]] std::uint64_t message_count() const { return message_count_; }

  // The open stream that has brought the most lately, if there is one.
  [[nodiscard]] std::optional<std::uint32_t> main_stream() const { return main_stream_; }
  void forget_main_stream();

  // Removes its roots from the machine.
  void forget_names();

 private:
  struct Name {
    Term string{};
    std::optional<Symbol> symbol;
  };

  struct KnownName {
    Root string{};
    Symbol symbol{};
  };

  // The fields of a structure that are still to be read.
  struct Rest {
    std::span<Term> slots;
    Fields fields;
  };

  void read_assignment();
  Term read_field(Position position);
  Term read_value(Node node, const State& state);
  Term read_cell(const State& state);
  Term read_structure(const State& state);
  Name read_name();
  Symbol symbol_of(const Name& name) const;
  void expect_fields(std::uint64_t count);
  void weigh(std::uint32_t number, std::size_t bytes);
  [[noreturn]] void refuse(Term constant, const State& state) const;

  Machine& machine_;
  const Protocol& protocol_;
  Variables& variables_;
  std::size_t most_depth_;

  Input input_{{}};
  std::uint64_t message_count_ = 0;
  std::vector<Rest> stack_;
  std::size_t fields_left_ = 0;
  std::vector<KnownName> names_;

  // The writer that takes over the number of the variable being assigned.
  Term rest_ = kNothing;
  StateId rest_state_{};

  std::optional<std::uint32_t> main_stream_;
  std::size_t main_stream_lead_ = 0;
};

}  // namespace glp::detail::link
