#include "rt/link/decoder.hpp"

#include <fmt/core.h>

#include "rt/core/print.hpp"

namespace glp::detail::link {
namespace {

constexpr std::size_t kMostNameBytesShown = 80;

[[noreturn]] void refuse_misfit(std::string_view what, const State& state, bool is_asked = false) {
  throw Violation(fmt::format("{} stands where the type is {}{}",
                              printable(what, kMostNameBytesShown), state.name,
                              is_asked ? "?" : ""));
}

}  // namespace

void Decoder::read_message(Input input) {
  input_ = input;
  ++message_count_;
  while (!input_.empty()) {
    const auto record = input_.code<Record>();
    if (record == Record::Assign) {
      read_assignment();
    } else if (record == Record::Drop) {
      const std::uint64_t number = input_.number();
      variables_.drop(number);
      weigh(static_cast<std::uint32_t>(number), 0);
    } else if (record == Record::Release) {
      const std::uint64_t number = input_.number();
      variables_.release(number, input_.number());
    } else {
      throw Violation(fmt::format("there is no record of kind {}", static_cast<int>(record)));
    }
  }
}

void Decoder::read_assignment() {
  const std::size_t size_before = input_.size();
  const std::uint64_t number = input_.number();
  const State& state = protocol_[variables_.incoming(number).state];
  rest_ = kNothing;
  const Term value = read_value(input_.code<Node>(), state);
  while (!stack_.empty()) {
    Rest& rest = stack_.back();
    Term& slot = rest.slots.front();
    const Position position = *rest.fields.first;
    rest.slots = rest.slots.subspan(1);
    rest.fields.first += rest.fields.stride;
    if (rest.slots.empty()) {
      stack_.pop_back();
    }
    --fields_left_;
    slot = read_field(position);
  }
  variables_.assign(static_cast<std::uint32_t>(number), value, rest_, rest_state_);
  weigh(static_cast<std::uint32_t>(number), rest_ == kNothing ? 0 : size_before - input_.size());
}

Term Decoder::read_field(Position position) {
  const State& state = protocol_[position.state];
  const auto node = input_.code<Node>();
  if (node == Node::Writer) {
    if (position.mode == Position::Mode::Given) {
      refuse_misfit("a writer", state);
    }
    return variables_.receive_writer(input_.number(), position.state);
  }
  if (position.mode == Position::Mode::Asked) {
    refuse_misfit("something other than a writer", state, true);
  }
  if (node == Node::Reader) {
    return variables_.receive_reader(input_.number(), position.state);
  }
  if (node == Node::Again && stack_.empty()) {
    rest_ = machine_.new_writer();
    rest_state_ = position.state;
    return reader_of(rest_);
  }
  return read_value(node, state);
}

Term Decoder::read_value(Node node, const State& state) {
  const auto checked = [&](Term constant, bool fits) {
    if (!fits) {
      refuse(constant, state);
    }
    return constant;
  };
  switch (node) {
    case Node::Nil:
      return checked(kNil, state.has_nil);
    case Node::Integer: {
      const Int value = input_.integer();
      return checked(machine_.integer(value), state.has_integer(value));
    }
    case Node::Real: {
      const double value = input_.real();
      return checked(machine_.real(value), state.has_real(value));
    }
    case Node::String: {
      const Name name = read_name();
      return checked(name.string, state.all_strings || state.lists_string(symbol_of(name)));
    }
    case Node::Cell:
      return read_cell(state);
    case Node::Structure:
      return read_structure(state);
    default:
      throw Violation(fmt::format("a term of kind {} cannot stand here", static_cast<int>(node)));
  }
}

// Every field takes at least a byte, so the message bounds what may be allocated ahead of it.
void Decoder::expect_fields(std::uint64_t count) {
  if (count > input_.size() || fields_left_ + count > input_.size()) {
    Input::cut_short();
  }
  if (count > 0 && stack_.size() >= most_depth_) {
    throw Violation(fmt::format("a term is nested more than {} deep", most_depth_));
  }
  fields_left_ += count;
}

// A new term's fields start as `[]`, so that the heap stays sound if the rest is refused.
Term Decoder::read_cell(const State& state) {
  if (state.cell.first == nullptr) {
    refuse_misfit("a list", state);
  }
  expect_fields(2);
  const Term cell = machine_.list(kNil, kNil);
  stack_.push_back({{address(cell), 2}, state.cell});
  return cell;
}

Term Decoder::read_structure(const State& state) {
  const Name name = read_name();
  const std::uint64_t arity = input_.number();
  const Fields fields = state.fields(symbol_of(name), arity);
  const std::string_view text = machine_.text_of(name.string);
  if (fields.first == nullptr || arity > kMostArity || (arity == 2 && text == ".")) {
    refuse_misfit(fmt::format("the structure {}/{}", quoted_if_needed(text), arity), state);
  }
  expect_fields(arity);
  const bool is_known = is_atom(name.string);
  Term* const cell = machine_.allocate(arity + (is_known ? 1 : 2));
  cell[0] =
      functor(is_known ? static_cast<std::uint32_t>(payload(name.string)) : kForeignName, arity);
  std::fill_n(cell + 1, arity, kNil);
  if (!is_known) {
    cell[arity + 1] = name.string;
  }
  if (arity > 0) {
    stack_.push_back({{cell + 1, arity}, fields});
  }
  return tagged(cell, Tag::Object);
}

Decoder::Name Decoder::read_name() {
  constexpr auto kFirstKnown = static_cast<std::uint64_t>(Spelling::FirstKnown);
  const std::uint64_t code = input_.number();
  if (code >= kFirstKnown) {
    if (code - kFirstKnown >= names_.size()) {
      throw Violation(fmt::format("name {} is unknown", code));
    }
    const KnownName known = names_[code - kFirstKnown];
    return {machine_[known.string], known.symbol};
  }
  const std::string_view text = input_.text();
  const Term string = machine_.string(text);
  if (static_cast<Spelling>(code) == Spelling::Remember) {
    if (names_.size() == kMostNames || text.size() > kLongestName) {
      throw Violation("the names to remember are too many or too long");
    }
    names_.push_back({machine_.add_root(string), protocol_.symbol(text)});
  }
  return {string, std::nullopt};
}

Symbol Decoder::symbol_of(const Name& name) const {
  return name.symbol ? *name.symbol : protocol_.symbol(machine_.text_of(name.string));
}

// A running majority vote, by bytes. No bytes mean that the variable has ended.
void Decoder::weigh(std::uint32_t number, std::size_t bytes) {
  if (bytes == 0) {
    if (main_stream_ == number) {
      forget_main_stream();
    }
  } else if (main_stream_ == number) {
    main_stream_lead_ += bytes;
  } else if (main_stream_lead_ > bytes) {
    main_stream_lead_ -= bytes;
  } else {
    main_stream_ = number;
    main_stream_lead_ = bytes - main_stream_lead_;
  }
}

void Decoder::forget_main_stream() {
  main_stream_.reset();
  main_stream_lead_ = 0;
}

void Decoder::forget_names() {
  for (const KnownName& name : names_) {
    machine_.remove_root(name.string);
  }
  names_.clear();
}

void Decoder::refuse(Term constant, const State& state) const {
  refuse_misfit(Printer(machine_, PrintStyle::Answer).print(constant, kMostNameBytesShown), state);
}

}  // namespace glp::detail::link
