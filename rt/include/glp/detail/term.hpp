// How a term is laid out: one word, the same for every type, so that subtyping costs nothing.
//
//   low bits   the rest
//   000        a 61-bit integer
//   g01        the address of a list cell:  head, tail
//   g10        the address of an object:    header, fields or raw bytes
//   011        an immediate, whose low byte says which `Mark` it is
//   100        the address of a variable, as its reader
//   111        the address of a variable, as its writer
//
// `g` says that the term is ground at every depth and may have several holders. Everything below
// such a pointer has the bit too. A pointer without it is the only one to its cell.
//
// Every heap word says what it is, so the heap can be scanned from end to end.
#pragma once

#include <cstddef>
#include <cstdint>

// Generated code relies on these being folded away, whatever the compiler's inlining budget.
#ifdef __OPTIMIZE__
#define GLP_INLINE [[gnu::always_inline]] inline
#else
#define GLP_INLINE inline
#endif

namespace glp::detail {

using Word = std::uint64_t;
using Int = std::int64_t;

enum class Term : Word {};

enum class Tag : Word {
  Small = 0,
  List = 1,
  Object = 2,
  Immediate = 3,
  Reader = 4,
  GroundList = 5,
  GroundObject = 6,
  Writer = 7,
};

enum class Mark : std::uint8_t {
  // A constant of the program's table; the payload is its index.
  Atom = 0x03,
  // Heads a structure: 24 bits of arity, then 32 bits of atom index.
  Functor = 0x0B,
  // Heads raw bytes: 8 bits of `BoxKind`, then the length.
  Box = 0x13,
  // Left by the collector; the payload is the new address.
  Moved = 0x1B,
  // The content of an unbound variable, and the link between its waiters; the payload is the next.
  Waiters = 0x23,
  // Head a goal; the payload is the address of its procedure.
  WaitingGoal = 0x2B,
  Goal = 0x33,
  // Heads a link and a goal that waits on several variables, or a whole list of waiters.
  Hook = 0x3B,
  // Heads the writer at the open end of a stream.
  MutualRef = 0x43,
  // No term at all.
  Nothing = 0x4B,
};

enum class BoxKind : std::uint8_t { Integer, Real, String, Module };

inline constexpr Word kTagMask = 7;
inline constexpr Word kGroundBit = 4;
inline constexpr std::size_t kMostArity = (std::size_t{1} << 24) - 1;

// The index in a functor whose name is not an atom. The name follows the last field.
inline constexpr std::uint32_t kForeignName = 0xFFFFFFFF;

// The odds are long, or a path through many tests would look rare and be compiled for size.
GLP_INLINE constexpr bool likely(bool condition) {
  return __builtin_expect_with_probability(static_cast<long>(condition), 1, 0.9995) != 0;
}

GLP_INLINE constexpr bool unlikely(bool condition) {
  return !likely(!condition);
}

// Enough to lay out the branch first, and too little to make the other one cold.
GLP_INLINE constexpr bool mostly(bool condition) {
  return __builtin_expect_with_probability(static_cast<long>(condition), 1, 0.8) != 0;
}

GLP_INLINE constexpr Word bits(Term term) {
  return static_cast<Word>(term);
}

GLP_INLINE constexpr Tag tag_of(Term term) {
  return static_cast<Tag>(bits(term) & kTagMask);
}

GLP_INLINE Term* address(Term term) {
  return reinterpret_cast<Term*>(bits(term) & ~kTagMask);
}

GLP_INLINE Term tagged(const Term* cell, Tag tag) {
  return Term{reinterpret_cast<Word>(cell) + static_cast<Word>(tag)};
}

// Immediates.

GLP_INLINE constexpr Term marked(Mark mark, Word payload = 0) {
  return Term{payload << 8 | static_cast<Word>(mark)};
}

GLP_INLINE constexpr Mark mark_of(Term term) {
  return static_cast<Mark>(bits(term) & 0xFF);
}

GLP_INLINE constexpr Word payload(Term term) {
  return bits(term) >> 8;
}

GLP_INLINE constexpr Term atom(std::uint32_t index) {
  return marked(Mark::Atom, index);
}

GLP_INLINE constexpr Term functor(std::uint32_t name, std::size_t arity) {
  return marked(Mark::Functor, Word{name} << 24 | arity);
}

GLP_INLINE constexpr Term box_header(BoxKind kind, std::size_t bytes) {
  return marked(Mark::Box, bytes << 8 | static_cast<Word>(kind));
}

inline constexpr Term kNil = atom(0);
inline constexpr Term kUnbound = marked(Mark::Waiters);
inline constexpr Term kNothing = marked(Mark::Nothing);
inline constexpr Term kIntegerHeader = box_header(BoxKind::Integer, sizeof(Int));
inline constexpr Term kRealHeader = box_header(BoxKind::Real, sizeof(double));

// Variables.

GLP_INLINE constexpr bool is_reader(Term term) {
  return tag_of(term) == Tag::Reader;
}

GLP_INLINE constexpr bool is_writer(Term term) {
  return tag_of(term) == Tag::Writer;
}

GLP_INLINE constexpr bool is_variable(Term term) {
  constexpr Word kVariableTags = 0b1001'0000;
  return (kVariableTags >> (bits(term) & kTagMask) & 1) != 0;
}

GLP_INLINE bool is_unbound(Term variable) {
  return mark_of(*address(variable)) == Mark::Waiters;
}

// Whether the term is a writer that can still be assigned.
GLP_INLINE bool is_open(Term term) {
  return is_writer(term) && is_unbound(term);
}

GLP_INLINE constexpr Term reader_of(Term writer) {
  return Term{bits(writer) - static_cast<Word>(Tag::Writer) + static_cast<Word>(Tag::Reader)};
}

// Lists and structures.

GLP_INLINE constexpr bool is_list(Term term) {
  return (bits(term) & 3) == static_cast<Word>(Tag::List);
}

GLP_INLINE constexpr bool is_object(Term term) {
  return (bits(term) & 3) == static_cast<Word>(Tag::Object);
}

GLP_INLINE Term& head(Term list) {
  return address(list)[0];
}

GLP_INLINE Term& tail(Term list) {
  return address(list)[1];
}

// Fields count from 1.
GLP_INLINE Term& field(Term structure, std::size_t index) {
  return address(structure)[index];
}

GLP_INLINE bool has_header(Term term, Term header) {
  return is_object(term) && *address(term) == header;
}

// A small integer or an atom.
GLP_INLINE constexpr bool is_unboxed(Term term) {
  return tag_of(term) == Tag::Small || tag_of(term) == Tag::Immediate;
}

// Whether the word alone shows that the term is ground.
GLP_INLINE constexpr bool is_plainly_ground(Term term) {
  constexpr Word kGroundTags = 0b0110'1001;
  return (kGroundTags >> (bits(term) & kTagMask) & 1) != 0;
}

// Numbers. An integer is boxed only if it does not fit in the word.

GLP_INLINE constexpr Term small(Int value) {
  return Term{static_cast<Word>(value) << 3};
}

GLP_INLINE constexpr bool is_small(Term term) {
  return tag_of(term) == Tag::Small;
}

GLP_INLINE constexpr Int small_value(Term term) {
  return static_cast<Int>(bits(term)) >> 3;
}

GLP_INLINE constexpr bool fits_small(Int value) {
  return small_value(small(value)) == value;
}

// A box is always marked as ground, so its tag folds into the offset of a load.
GLP_INLINE const Term* box_address(Term term) {
  return reinterpret_cast<const Term*>(bits(term) - static_cast<Word>(Tag::GroundObject));
}

GLP_INLINE bool is_integer(Term term) {
  return likely(is_small(term)) || has_header(term, kIntegerHeader);
}

GLP_INLINE bool is_real(Term term) {
  return tag_of(term) == Tag::GroundObject && *box_address(term) == kRealHeader;
}

GLP_INLINE bool is_number(Term term) {
  return is_integer(term) || is_real(term);
}

GLP_INLINE Int integer_value(Term term) {
  return likely(is_small(term)) ? small_value(term) : static_cast<Int>(bits(box_address(term)[1]));
}

GLP_INLINE double real_value(Term term) {
  return __builtin_bit_cast(double, box_address(term)[1]);
}

GLP_INLINE double number_value(Term term) {
  return is_real(term) ? real_value(term) : static_cast<double>(integer_value(term));
}

// What a `switch` selects on. For a term of another sort, each gives a value that no case has.

GLP_INLINE Word header_bits(Term term) {
  return is_object(term) ? bits(*address(term)) : 0;
}

GLP_INLINE constexpr Word atom_number(Term term) {
  return mark_of(term) == Mark::Atom ? payload(term) : 0;
}

GLP_INLINE constexpr Int small_number(Term term) {
  return is_small(term) ? small_value(term) : INT64_MAX;
}

// The kinds that type guards ask about. Each takes a term that is not a bound variable.

bool is_string(Term term);
bool is_module(Term term);
bool is_constant(Term term);
bool is_compound(Term term);
bool is_mutual_ref(Term term);

}  // namespace glp::detail
