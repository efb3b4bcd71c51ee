#include "rt/link/protocol.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

namespace glp::detail::link {
namespace {

// A table's own states follow these two.
constexpr StateId kAnyState{0};
constexpr StateId kTermState{1};
constexpr std::string_view kBuiltinStates = "n_ _ nTerm T ";
constexpr Int kBuiltinStateCount = 2;

Int integer_in(std::string_view digits, int base = 10) {
  Int value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value, base);
  return value;
}

StateId state_in(std::string_view digits) {
  return static_cast<StateId>(kBuiltinStateCount + integer_in(digits));
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t index = 0; index < text.size(); ++index) {
    if (text[index] == '%') {
      decoded += static_cast<char>(integer_in(text.substr(index + 1, 2), 16));
      index += 2;
    } else {
      decoded += text[index];
    }
  }
  return decoded;
}

Flow flow_in(std::string_view text) {
  return {state_in(text), std::string(text.substr(text.find('/') + 1))};
}

std::pair<Symbol, std::size_t> key_of(const State::Structure& structure) {
  return {structure.name, structure.fields.size()};
}

void admit_all(State& state, Position below) {
  state.all_integers = true;
  state.all_reals = true;
  state.all_strings = true;
  state.below = below;
}

}  // namespace

bool State::lists_integer(Int value) const {
  return std::binary_search(integers.begin(), integers.end(), value);
}

bool State::has_real(double value) const {
  return all_reals || std::find(reals.begin(), reals.end(), value) != reals.end();
}

bool State::lists_string(Symbol symbol) const {
  return std::binary_search(strings.begin(), strings.end(), symbol);
}

Fields State::fields(Symbol functor, std::size_t arity) const {
  static constexpr Position kNoFields;
  const std::pair key(functor, arity);
  const auto found =
      std::partition_point(structures.begin(), structures.end(),
                           [key](const Structure& structure) { return key_of(structure) < key; });
  if (found != structures.end() && key_of(*found) == key) {
    return {arity == 0 ? &kNoFields : found->fields.data()};
  }
  return {below ? &*below : nullptr, 0};
}

Protocol::Protocol(std::string_view table, View view) {
  for (std::string_view text : {kBuiltinStates, table}) {
    while (!text.empty()) {
      const std::string_view token = text.substr(0, text.find(' '));
      text.remove_prefix(std::min(token.size() + 1, text.size()));
      read_token(token.front(), token.substr(1));
    }
  }
  for (State& state : states_) {
    seal(state);
  }
  if (view != View::Own) {
    std::swap(incoming_, outgoing_);
  }
  if (view != View::Own && shape_ != Shape::Variable) {
    shape_ = view == View::PeerReader ? Shape::ChannelReader : Shape::ChannelWriter;
  }
}

void Protocol::read_token(char kind, std::string_view rest) {
  switch (kind) {
    case 'p':
      program_ = rest;
      break;
    case 'c':
      shape_ = rest == "r" ? Shape::ChannelReader : Shape::ChannelWriter;
      break;
    case '<':
      incoming_ = flow_in(rest);
      break;
    case '>':
      outgoing_ = flow_in(rest);
      break;
    case 'n':
      states_.emplace_back().name = percent_decoded(rest);
      break;
    default:
      read_alternative(states_.back(), kind, rest);
  }
}

void Protocol::read_alternative(State& state, char kind, std::string_view rest) {
  switch (kind) {
    case '_':
      admit_all(state, {kAnyState, Position::Mode::Either});
      break;
    case 'T':
      admit_all(state, {kTermState});
      break;
    case 'I':
      state.all_integers = true;
      break;
    case 'R':
      state.all_reals = true;
      break;
    case 'S':
      state.all_strings = true;
      break;
    case 'e':
      state.has_nil = true;
      break;
    case 'i':
      state.integers.push_back(integer_in(rest));
      break;
    case 'd':
      state.reals.push_back(std::bit_cast<double>(integer_in(rest)));
      break;
    case 's':
      state.strings.push_back(intern(percent_decoded(rest)));
      break;
    case 'f':
      state.structures.push_back({intern(percent_decoded(rest)), {}});
      break;
    default:
      state.structures.back().fields.push_back(
          {state_in(rest), kind == 'w' ? Position::Mode::Asked : Position::Mode::Given});
  }
}

Symbol Protocol::intern(std::string text) {
  return symbols_.try_emplace(std::move(text), static_cast<Symbol>(symbols_.size())).first->second;
}

Symbol Protocol::symbol(std::string_view text) const {
  const auto found = symbols_.find(text);
  return found == symbols_.end() ? Symbol::None : found->second;
}

void Protocol::seal(State& state) const {
  std::sort(state.integers.begin(), state.integers.end());
  std::sort(state.strings.begin(), state.strings.end());
  std::sort(state.structures.begin(), state.structures.end(),
            [](const auto& left, const auto& right) { return key_of(left) < key_of(right); });
  state.has_nil = state.has_nil || state.all_strings;
  state.cell = state.fields(symbol("."), 2);
}

}  // namespace glp::detail::link
