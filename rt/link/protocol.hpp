// The moded automaton of a link, which says what may stand at each position of a term.
//
// The compiler writes it as a table of text. Spaces separate the tokens, and text within a token
// is percent-encoded. First comes the root variable:
//
//   pHEX         the program's identity
//   cr  cw       the local goal has the reader, or the writer, of a channel `ch(In, Out?)`
//   <3/HEX       the peer assigns a variable of state 3, whose type has this identity
//   >3/HEX       this side assigns one
//
// Then come the states, numbered from 0:
//
//   nNAME        starts a state
//   _ I R S T    it has the wildcard, Integer, Real, String or Term
//   i-5 d12      it has an integer; a real, by its bits
//   sTEXT e      it has a string; `[]`
//   fNAME        it has a structure, whose fields follow
//   r3  w3       a field of state 3; the same with its mode inverted
#pragma once

#include <glp/detail/term.hpp>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace glp::detail::link {

enum class StateId : std::uint32_t {};

// A string that the automaton mentions.
enum class Symbol : std::uint32_t { None = 0xFFFFFFFF };

struct Position {
  // What the receiver may find there: a value or a reader, a writer, or below `_` any of them.
  enum class Mode : std::uint8_t { Given, Asked, Either };

  StateId state{};
  Mode mode = Mode::Given;
};

// The positions of a structure's fields. `first` is null if the type has no such structure.
struct Fields {
  const Position* first = nullptr;

  // 0 if all the fields are alike.
  std::size_t stride = 1;
};

struct State {
  struct Structure {
    Symbol name = Symbol::None;
    std::vector<Position> fields;
  };

  [[nodiscard]] bool has_integer(Int value) const { return all_integers || lists_integer(value); }
  [[nodiscard]] bool lists_integer(Int value) const;
  [[nodiscard]] bool has_real(double value) const;
  [[nodiscard]] bool lists_string(Symbol symbol) const;
  [[nodiscard]] Fields fields(Symbol functor, std::size_t arity) const;

  std::string name;
  bool all_integers = false;
  bool all_reals = false;
  bool all_strings = false;
  bool has_nil = false;

  // Sorted, but for the reals.
  std::vector<Int> integers;
  std::vector<double> reals;
  std::vector<Symbol> strings;
  std::vector<Structure> structures;

  // Where `_` or `Term` puts the fields of any other structure.
  std::optional<Position> below;

  // Those of a list cell, looked up once.
  Fields cell;
};

// A root variable, in one direction.
struct Flow {
  StateId state{};
  std::string identity;
};

class Protocol {
 public:
  enum class Shape : std::uint8_t { Variable, ChannelReader, ChannelWriter };

  // Whether it is for the side that the table describes, or for that side's peer, which may hold a
  // channel by its reader or by its writer.
  enum class View : std::uint8_t { Own, PeerReader, PeerWriter };

  explicit Protocol(std::string_view table, View view = View::Own);
  Protocol(const Protocol&) = delete;
  Protocol& operator=(const Protocol&) = delete;

  const State& operator[](StateId id) const { return states_[static_cast<std::size_t>(id)]; }
  [[nodiscard]] Symbol symbol(std::string_view text) const;

  [[nodiscard]] const std::string& program() const { return program_; }
  [[nodiscard]] Shape shape() const { return shape_; }
  [[nodiscard]] const std::optional<Flow>& incoming() const { return incoming_; }
  [[nodiscard]] const std::optional<Flow>& outgoing() const { return outgoing_; }

  // Whether the local goal has the reader of the root variable, rather than its writer.
  [[nodiscard]] bool is_read_locally() const {
    return shape_ == Shape::Variable ? incoming_.has_value() : shape_ == Shape::ChannelReader;
  }

 private:
  void read_token(char kind, std::string_view rest);
  void read_alternative(State& state, char kind, std::string_view rest);
  Symbol intern(std::string text);
  void seal(State& state) const;

  std::string program_;
  Shape shape_ = Shape::Variable;
  std::optional<Flow> incoming_;
  std::optional<Flow> outgoing_;
  std::vector<State> states_;
  std::map<std::string, Symbol, std::less<>> symbols_;
};

}  // namespace glp::detail::link
