// The heap objects that generated code never looks into: boxes, goals and lists of waiters.
#pragma once

#include <glp/detail/core.hpp>
#include <span>

namespace glp::detail {

inline bool is_atom(Term term) {
  return mark_of(term) == Mark::Atom;
}

inline bool has_mark(Term term, Mark mark) {
  return is_object(term) && mark_of(*address(term)) == mark;
}

inline Term* address_in(Term immediate) {
  return reinterpret_cast<Term*>(payload(immediate));
}

inline Term pointing_to(const Term* cell, Mark mark) {
  return marked(mark, reinterpret_cast<Word>(cell));
}

// Structures other than list cells.

inline bool is_structure(Term term) {
  return has_mark(term, Mark::Functor);
}

inline std::size_t arity_in(Term header) {
  return payload(header) & kMostArity;
}

inline std::uint32_t name_in(Term header) {
  return static_cast<std::uint32_t>(bits(header) >> 32);
}

// The fields of a structure or a list cell; none for any other term.
GLP_INLINE std::span<Term> fields_of(Term term) {
  if (is_list(term)) {
    return {address(term), 2};
  }
  if (is_structure(term)) {
    return {address(term) + 1, arity_in(*address(term))};
  }
  return {};
}

// The name of a structure, as a string.
inline Term name_of(Term structure) {
  const Term header = *address(structure);
  const std::uint32_t name = name_in(header);
  return name == kForeignName ? field(structure, arity_in(header) + 1) : atom(name);
}

// Boxes.

inline std::size_t bytes_in(Term header) {
  return bits(header) >> 16;
}

inline std::size_t box_words(Term header) {
  return 1 + (bytes_in(header) + sizeof(Term) - 1) / sizeof(Term);
}

inline bool is_box(Term term, BoxKind kind) {
  return has_mark(term, Mark::Box) && (payload(*address(term)) & 0xFF) == static_cast<Word>(kind);
}

// Goals, and hooks for those that wait on several variables.

inline constexpr std::size_t kLink = 1;
inline constexpr std::size_t kHooked = 2;
inline constexpr std::size_t kHookWords = 3;

inline const Procedure& procedure_of(const Term* goal) {
  return *reinterpret_cast<const Procedure*>(payload(*goal));
}

inline std::span<Term> arguments_of(Term* goal) {
  return {goal + kGoalHeaderWords, procedure_of(goal).arity};
}

inline bool is_waiting(const Term* goal) {
  return mark_of(*goal) == Mark::WaitingGoal;
}

inline void set_waiting(Term* goal, bool waiting) {
  *goal = marked(waiting ? Mark::WaitingGoal : Mark::Goal, payload(*goal));
}

// Whether the waiter is a hook that can wake nothing. The collector may have moved its goal.
inline bool is_stale_hook(const Term* waiter) {
  if (mark_of(*waiter) != Mark::Hook) {
    return false;
  }
  if (!is_object(waiter[kHooked])) {
    return waiter[kHooked] == kUnbound;
  }
  const Term* const goal = address(waiter[kHooked]);
  return !is_waiting(mark_of(*goal) == Mark::Moved ? address_in(*goal) : goal);
}

GLP_INLINE std::size_t object_words(const Term* object) {
  const Term header = *object;
  switch (mark_of(header)) {
    case Mark::Functor:
      return arity_in(header) + (name_in(header) == kForeignName ? 2 : 1);
    case Mark::Box:
      return box_words(header);
    case Mark::Hook:
      return kHookWords;
    case Mark::MutualRef:
      return 2;
    default:
      return kGoalHeaderWords + procedure_of(object).arity;
  }
}

}  // namespace glp::detail
