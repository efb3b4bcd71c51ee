// The guards that look at whole terms. They use a bounded C++ stack, and end on cyclic terms.
#pragma once

#include <utility>
#include <vector>

#include "rt/core/machine.hpp"

namespace glp::detail {

class Traversal {
 public:
  explicit Traversal(Machine& machine) : machine_(machine) {}

  // See `Core::share`.
  Term share(Term term);

  // Appends the term's unbound readers, and says whether it has an unbound writer or a mutual
  // reference. A term with none of these is marked as ground inside, and is quick to scan again.
  bool scan(Term term, std::vector<Term>& readers);

  // Whether the terms differ whatever their readers are assigned. If not, `lefts` and `rights`
  // get what is still undecided: the terms are identical exactly when these are, pair by pair.
  bool clash(Term left, Term right, std::vector<Term>& lefts, std::vector<Term>& rights);

  Glance compare(Term left, Term right);

 private:
  struct Overwritten {
    Term* slot;
    Term term;
  };

  struct Findings {
    bool has_reader = false;
    bool has_writer = false;
  };

  Findings mark(Term& term, std::vector<Term>* readers);
  bool find_clash(std::vector<Term>& lefts, std::vector<Term>& rights);
  void undo();

  Machine& machine_;
  std::vector<Term*> slots_;
  std::vector<std::pair<Term, Term>> pairs_;
  std::vector<Overwritten> trail_;
  std::vector<Term> spare_lefts_;
  std::vector<Term> spare_rights_;
};

}  // namespace glp::detail
