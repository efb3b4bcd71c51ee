// A term seen one cell at a time, as the automaton sees it. The parser keeps a list as one node.
#pragma once

#include <cstddef>
#include <string_view>

#include "frontend/term.hpp"
#include "typecheck/automaton.hpp"

namespace glp2cpp::typecheck {

class TermView {
 public:
  explicit TermView(const frontend::Term& term) : term_(&term) {}

  // For a list cell, the whole list.
  const frontend::Term& term() const { return *term_; }

  // These three are for a compound term.
  std::string_view functor() const { return is_list() ? kListFunctor : term_->text; }
  std::size_t arity() const { return is_list() ? 2 : term_->arguments.size(); }
  TermView argument(std::size_t index) const {
    if (!is_list() || index == 0 || item_ + 2 == term_->arguments.size()) {
      return TermView(term_->arguments[item_ + index]);
    }
    TermView rest = *this;
    ++rest.item_;
    return rest;
  }

 private:
  bool is_list() const { return term_->kind == frontend::TermKind::List; }

  const frontend::Term* term_;
  std::size_t item_ = 0;
};

}  // namespace glp2cpp::typecheck
