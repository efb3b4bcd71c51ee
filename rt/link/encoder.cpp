#include "rt/link/encoder.hpp"

#include <fmt/core.h>

#include "rt/core/print.hpp"

namespace glp::detail::link {
namespace {

// A message ends at the first good place after this, such as between two items of a stream.
constexpr std::size_t kUsualMessageBytes = std::size_t{32} << 10;

// After this it ends wherever it is.
constexpr std::size_t kLongMessageBytes = std::size_t{128} << 10;

constexpr std::size_t kMostTermBytesShown = 80;

}  // namespace

std::string_view Encoder::next_message(std::uint64_t messages_read) {
  ++message_count_;
  output_.clear();
  output_.code(Message::Data);
  std::vector<std::uint32_t>& unread = variables_.unread();
  for (; !unread.empty() && output_.size() < kUsualMessageBytes; unread.pop_back()) {
    if (variables_.is_released(unread.back())) {
      output_.code(Record::Release).number(unread.back()).number(messages_read);
    }
  }
  std::deque<std::uint32_t>& due = variables_.due();
  while (!due.empty() && output_.size() < kUsualMessageBytes) {
    const std::uint32_t number = due.front();
    due.pop_front();
    if (variables_.outgoing(number).stage == Outgoing::Stage::Dropped) {
      output_.code(Record::Drop).number(number);
      variables_.finish_sending(number);
    } else {
      write_assignment(number);
    }
  }
  if (output_.size() > limits_.message_bytes) {
    throw Violation(fmt::format("a term needs a message of {} bytes, and the peer's limit is {}",
                                output_.size(), limits_.message_bytes));
  }
  return output_.bytes();
}

void Encoder::write_assignment(std::uint32_t number) {
  Outgoing& entry = variables_.outgoing(number);
  const Term value = machine_[entry.value];
  machine_.remove_root(entry.value);
  entry.stage = Outgoing::Stage::Dropped;

  current_ = number;
  output_.code(Record::Assign).number(number);
  write_value(value, protocol_[entry.state]);
  while (!stack_.empty()) {
    Rest& rest = stack_.back();
    const Term term = rest.terms.front();
    const Position position = *rest.fields.first;
    rest.terms = rest.terms.subspan(1);
    rest.fields.first += rest.fields.stride;
    if (rest.terms.empty()) {
      stack_.pop_back();
    }
    write_field(is_variable(term) ? machine_.resolve(term) : term, position);
  }
  if (current_) {
    variables_.finish_sending(number);
  }
}

void Encoder::write_field(Term term, Position position) {
  const Position::Mode wrong = is_writer(term) ? Position::Mode::Given : Position::Mode::Asked;
  if (position.mode == wrong) {
    refuse(term, protocol_[position.state], wrong == Position::Mode::Asked);
  }
  if (is_writer(term)) {
    output_.code(Node::Writer).number(variables_.send_writer(term, position.state));
  } else if (is_reader(term) || must_wait(term)) {
    write_reader(term, position.state);
  } else {
    write_value(term, protocol_[position.state]);
  }
}

bool Encoder::must_wait(Term term) const {
  if (is_unboxed(term) && !is_atom(term)) {
    return false;
  }
  if (is_list(term) || is_structure(term)) {
    return stack_.size() >= limits_.depth ||
           output_.size() >= (stack_.empty() ? kUsualMessageBytes : kLongMessageBytes);
  }
  constexpr std::size_t kAsShortAsAReader = 4;
  const std::size_t size = is_string(term) ? machine_.text_of(term).size() : 0;
  return size > kAsShortAsAReader && output_.size() + size > kLongMessageBytes;
}

// A stream keeps its number from batch to batch, so that releasing it once is enough.
void Encoder::write_reader(Term term, StateId state) {
  if (stack_.empty()) {
    output_.code(Node::Again);
    variables_.carry_on_sending(*current_, term, state);
    current_.reset();
  } else {
    output_.code(Node::Reader).number(variables_.send_reader(term, state, message_count_));
  }
}

void Encoder::write_value(Term term, const State& state) {
  bool fits = false;
  if (is_list(term)) {
    output_.code(Node::Cell);
    fits = descend(term, state.cell);
  } else if (is_integer(term)) {
    output_.code(Node::Integer).integer(integer_value(term));
    fits = state.has_integer(integer_value(term));
  } else if (is_structure(term)) {
    output_.code(Node::Structure);
    const Symbol functor = write_name(name_of(term));
    const std::size_t arity = arity_in(*address(term));
    output_.number(arity);
    fits = descend(term, state.fields(functor, arity));
  } else if (term == kNil) {
    output_.code(Node::Nil);
    fits = state.has_nil;
  } else if (is_real(term)) {
    output_.code(Node::Real).real(real_value(term));
    fits = state.has_real(real_value(term));
  } else if (is_string(term)) {
    fits = write_string(term, state);
  } else {
    throw Violation(is_module(term) ? "a module cannot cross a link"
                                    : "a mutual reference cannot cross a link");
  }
  if (!fits) {
    refuse(term, state);
  }
}

bool Encoder::descend(Term term, Fields fields) {
  if (const std::span<const Term> terms = fields_of(term); !terms.empty()) {
    stack_.push_back({terms, fields});
  }
  return fields.first != nullptr;
}

// Strings that are made at run time are seldom worth remembering.
bool Encoder::write_string(Term string, const State& state) {
  output_.code(Node::String);
  if (is_atom(string)) {
    const Symbol symbol = write_name(string);
    return state.all_strings || state.lists_string(symbol);
  }
  const std::string_view text = machine_.text_of(string);
  output_.code(Spelling::Once).text(text);
  return state.all_strings || state.lists_string(protocol_.symbol(text));
}

Symbol Encoder::write_name(Term string) {
  const std::string_view text = machine_.text_of(string);
  const bool has_room = name_count_ < kMostNames && text.size() <= kLongestName;
  Name passing;
  Name* name = &passing;
  if (is_atom(string)) {
    atoms_.resize(std::max<std::size_t>(atoms_.size(), payload(string) + 1));
    name = &atoms_[payload(string)];
  } else if (const auto found = other_names_.find(text); found != other_names_.end()) {
    name = &found->second;
  } else if (has_room) {
    name = &other_names_[std::string(text)];
  }

  if (name->code != 0) {
    output_.number(name->code);
  } else if (has_room) {
    name->code = static_cast<std::uint32_t>(Spelling::FirstKnown) + name_count_++;
    output_.code(Spelling::Remember).text(text);
  } else {
    output_.code(Spelling::Once).text(text);
  }
  if (!name->symbol) {
    name->symbol = protocol_.symbol(text);
  }
  return *name->symbol;
}

void Encoder::refuse(Term term, const State& state, bool is_asked) const {
  const std::string text = Printer(machine_, PrintStyle::Answer).print(term, kMostTermBytesShown);
  throw Violation(fmt::format("{}{} stands where the type is {}{}",
                              is_writer(term) ? "the writer " : "", text, state.name,
                              is_asked ? "?" : ""));
}

}  // namespace glp::detail::link
