// What matching defined guards learns about the variables of a clause.
//
// A variable's value is what its reader reads. Its writer stands for the complement of that value:
// the same term with readers and writers exchanged. So when `S?` must match `[V|_]`, the head's `S`
// becomes `[V|_]`, and any other `S?` becomes `[V?|_?]`, the value put together again.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "frontend/term.hpp"

namespace glp2cpp::frontend {

// A term, or the rest of a list, perhaps complemented. It does not own the term.
struct TermView {
  const Term* term = nullptr;
  std::size_t items_skipped = 0;
  bool is_complemented = false;

  bool is_variable() const { return term->is_variable(); }
  bool is_reader() const { return is_variable() && term->is_reader != is_complemented; }
  bool is_writer() const { return is_variable() && !is_reader(); }

  TermView complement() const { return {term, items_skipped, !is_complemented}; }
  TermView argument(std::size_t i) const {
    return {&term->arguments[items_skipped + i], 0, is_complemented};
  }

  // The tail of a list's first cell.
  TermView rest() const;
};

// Thrown when applying a substitution would never end, or would pass a limit.
struct CircularTerm {};
struct UnfoldingTooLarge {};

class Substitution {
 public:
  // `budget` is what is left of `kMaxUnfoldedTerms`.
  Substitution(std::size_t variables, std::size_t& budget)
      : values_(variables), is_expanding_(variables), budget_(budget) {}

  bool is_bound(VariableId variable) const { return values_[index_of(variable)].has_value(); }
  void bind(VariableId variable, TermView value);

  // Follows bound variables until a term or an unbound variable.
  TermView resolve(TermView view);

  Term apply(const Term& term);

  void spend();

 private:
  Term build(TermView view, std::size_t depth);
  Term build_value(TermView variable, std::size_t depth);

  std::vector<std::optional<TermView>> values_;
  std::vector<bool> is_expanding_;
  std::size_t expansions_ = 0;
  std::size_t& budget_;
};

}  // namespace glp2cpp::frontend
