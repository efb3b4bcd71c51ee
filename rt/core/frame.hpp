// The variables of one clause while it is tried on a goal: matching its head by the paper's table,
// and building terms from its patterns.
#pragma once

#include <vector>

#include "rt/core/clause.hpp"
#include "rt/core/machine.hpp"

namespace glp::detail {

class Frame {
 public:
  // The head would assign the term of `pattern` to a writer of the goal.
  struct Assignment {
    Term writer;
    std::uint32_t pattern;
    Term value = kNothing;
  };

  explicit Frame(Machine& machine) : machine_(machine) {}

  void start(const Clause& clause);

  // False if the head fails. Matching goes on past an unbound reader, which joins `readers`.
  bool match(std::span<const Term> arguments, std::vector<Term>& readers);

  // Pairs of goal terms that met the same repeated writer, and so have to be identical.
  [[nodiscard]] const std::vector<std::pair<Term, Term>>& twins() const { return twins_; }

  // In the head's order, with their values built.
  const std::vector<Assignment>& assignments();

  // Builds the terms that start at the pattern `first`.
  void build(std::uint32_t first, std::span<Term> terms);

  // Marks the values of these variables as shared. False if one is ground only by this clause's
  // own assignments, and so cannot be marked yet.
  bool share(std::span<const std::uint32_t> variables);

  // For an unbound reader that a guard needs. A hidden variable would get its value from a part of
  // the goal that has not arrived; an own variable only from this very clause.
  enum class Owner : std::uint8_t { Goal, Hidden, Own };
  [[nodiscard]] Owner owner_of(Term reader) const;

 private:
  struct Variable {
    // A term of the goal, or the writer of a variable that the frame has made.
    Term value = kNothing;
    bool is_fresh = false;
    bool is_hidden = false;
  };

  bool match_one(std::uint32_t& index, Term term, std::vector<Term>& readers);
  bool match_writer(std::uint32_t index, Term term);
  bool match_value(const Pattern& pattern, Term term);
  void hide(std::uint32_t index);
  [[nodiscard]] bool writers_have_values() const;
  Term occurrence(const Pattern& pattern);
  Term build_node(const Pattern& pattern);

  Machine& machine_;
  const Clause* clause_ = nullptr;
  std::vector<Variable> variables_;
  std::vector<Assignment> assignments_;
  std::vector<std::pair<Term, Term>> twins_;
  std::vector<Term> terms_;
  std::vector<Term*> slots_;
};

}  // namespace glp::detail
