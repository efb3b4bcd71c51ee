// Turns a link's news into data messages.
//
// A term of any size or depth can be sent: a part that does not fit is replaced by a reader, and
// follows later. Terms are checked as the peer will check them, since the language has loopholes.
#pragma once

#include <map>

#include "rt/link/variables.hpp"

namespace glp::detail::link {

class Encoder {
 public:
  Encoder(Machine& machine, const Protocol& protocol, Variables& variables)
      : machine_(machine), protocol_(protocol), variables_(variables) {}

  void set_limits(const LinkLimits& limits) { limits_ = limits; }

  // Takes as much of the news as suits one message, which is valid until the next call.
  // Throws `Violation`.
  std::string_view next_message(std::uint64_t messages_read);

  [[nodiscard]] std::uint64_t message_count() const { return message_count_; }

 private:
  struct Name {
    std::optional<Symbol> symbol;

    // How it is spelt on the wire, if the peer remembers it.
    std::uint32_t code = 0;
  };

  // The fields of a structure that are still to be written.
  struct Rest {
    std::span<const Term> terms;
    Fields fields;
  };

  void write_assignment(std::uint32_t number);
  void write_field(Term term, Position position);
  void write_reader(Term term, StateId state);
  void write_value(Term term, const State& state);
  bool write_string(Term string, const State& state);
  Symbol write_name(Term string);
  bool descend(Term term, Fields fields);
  [[nodiscard]] bool must_wait(Term term) const;
  [[noreturn]] void refuse(Term term, const State& state, bool is_asked = false) const;

  Machine& machine_;
  const Protocol& protocol_;
  Variables& variables_;
  LinkLimits limits_;

  Output output_;
  std::uint64_t message_count_ = 0;
  std::vector<Rest> stack_;

  // The variable being assigned, until a reader in the last position takes it over.
  std::optional<std::uint32_t> current_;

  std::vector<Name> atoms_;
  std::map<std::string, Name, std::less<>> other_names_;
  std::uint32_t name_count_ = 0;
};

}  // namespace glp::detail::link
