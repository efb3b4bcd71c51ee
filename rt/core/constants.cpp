// Making strings, structures and boxes, and telling them apart.
#include <algorithm>
#include <array>
#include <bit>

#include "rt/core/evaluate.hpp"
#include "rt/core/guests.hpp"
#include "rt/core/machine.hpp"

namespace glp::detail {
namespace {

std::string_view view_of(const Text& text) {
  return {text.data, text.size};
}

// A string that the program knows is always its atom, so that matching compares words.
std::optional<Term> find_atom(const Program& program, std::string_view text) {
  static constexpr auto kFixed = [] {
    std::array<std::string_view, kFixedAtomCount> views;
    std::copy_n(kFixedAtoms, kFixedAtomCount, views.begin());
    return views;
  }();
  for (std::uint32_t index = 1; index < kFixedAtomCount; ++index) {
    if (text == kFixed[index]) {
      return atom(index);
    }
  }
  const std::span<const Text> atoms(program.atoms, program.atom_count);
  const auto found = std::partition_point(
      atoms.begin(), atoms.end(), [text](const Text& known) { return view_of(known) < text; });
  if (found == atoms.end() || view_of(*found) != text) {
    return std::nullopt;
  }
  return atom(static_cast<std::uint32_t>(kFixedAtomCount + (found - atoms.begin())));
}

// The padding is zeros, so strings can be compared a word at a time.
bool box_precedes(const Term* left, const Term* right) {
  const std::size_t words = std::min(box_words(*left), box_words(*right));
  for (std::size_t index = 1; index < words; ++index) {
    const Word first = bits(left[index]);
    const Word second = bits(right[index]);
    if (first != second) {
      return std::endian::native == std::endian::big
                 ? first < second
                 : __builtin_bswap64(first) < __builtin_bswap64(second);
    }
  }
  return bytes_in(*left) < bytes_in(*right);
}

Term word_box(Core& core, BoxKind kind, Word word) {
  Term* const cell = core.allocate(2);
  cell[0] = box_header(kind, sizeof(word));
  cell[1] = Term{word};
  return tagged(cell, Tag::GroundObject);
}

}  // namespace

bool is_string(Term term) {
  return is_atom(term) || is_box(term, BoxKind::String);
}

bool is_module(Term term) {
  return is_box(term, BoxKind::Module);
}

bool is_constant(Term term) {
  return is_small(term) || is_atom(term) || has_mark(term, Mark::Box);
}

bool is_compound(Term term) {
  return !fields_of(term).empty();
}

bool is_mutual_ref(Term term) {
  return has_mark(term, Mark::MutualRef);
}

Term Core::box_integer(Int value) {
  return word_box(*this, BoxKind::Integer, static_cast<Word>(value));
}

Term Machine::module(Word handle) {
  return word_box(*this, BoxKind::Module, handle);
}

std::optional<Term> Machine::known_atom(std::string_view text) const {
  const std::optional<Term> known = find_atom(program_, text);
  return known || guests_ == nullptr ? known : guests_->find_atom(text);
}

Term Machine::string(std::string_view text) {
  if (const std::optional<Term> known = known_atom(text)) {
    return *known;
  }
  const Term header = box_header(BoxKind::String, text.size());
  const std::size_t words = box_words(header);
  Term* const cell = allocate(words);
  // Boxes are compared word by word, padding included.
  cell[words - 1] = Term{};
  cell[0] = header;
  std::copy(text.begin(), text.end(), reinterpret_cast<char*>(cell + 1));
  return tagged(cell, Tag::GroundObject);
}

std::string_view Machine::text_of(Term string) const {
  if (!is_atom(string)) {
    return {reinterpret_cast<const char*>(address(string) + 1), bytes_in(*address(string))};
  }
  const std::size_t index = payload(string);
  return index < kFixedAtomCount ? kFixedAtoms[index]
                                 : view_of(program_.atoms[index - kFixedAtomCount]);
}

Term Machine::list(std::span<const Term> items, Term rest) {
  for (std::size_t index = items.size(); index > 0; --index) {
    rest = list(items[index - 1], rest);
  }
  return rest;
}

Term Machine::structure(Term name, std::span<const Term> fields) {
  if (fields.size() == 2 && text_of(name) == ".") {
    return list(fields[0], fields[1]);
  }
  if (name == kNil) {
    name = string("[]");
  }
  const bool is_known = is_atom(name);
  Term* const cell = allocate(fields.size() + (is_known ? 1 : 2));
  cell[0] =
      functor(is_known ? static_cast<std::uint32_t>(payload(name)) : kForeignName, fields.size());
  std::copy(fields.begin(), fields.end(), cell + 1);
  if (!is_known) {
    cell[fields.size() + 1] = name;
  }
  return tagged(cell, Tag::Object);
}

// UTF-8 orders by bytes as it does by code points.
bool Core::precedes(Term left, Term right) const {
  if (is_box(left, BoxKind::String) && is_box(right, BoxKind::String)) {
    return box_precedes(address(left), address(right));
  }
  if (is_number(left)) {
    return is_number(right) ? holds(Guard::Less, number(left), number(right)) : is_string(right);
  }
  const auto& machine = static_cast<const Machine&>(*this);
  return is_string(left) && is_string(right) && machine.text_of(left) < machine.text_of(right);
}

}  // namespace glp::detail
