#include "frontend/resolve/substitution.hpp"

#include <utility>

#include "frontend/limits.hpp"

namespace glp2cpp::frontend {

TermView TermView::rest() const {
  const bool is_last_cell = items_skipped + 1 == term->items().size();
  return is_last_cell ? argument(1) : TermView{term, items_skipped + 1, is_complemented};
}

void Substitution::spend() {
  if (budget_ == 0) {
    throw UnfoldingTooLarge{};
  }
  --budget_;
}

void Substitution::bind(VariableId variable, TermView value) {
  value = resolve(value);
  if (value.is_variable() && value.term->variable == variable) {
    throw CircularTerm{};
  }
  values_[index_of(variable)] = value;
}

TermView Substitution::resolve(TermView view) {
  while (view.is_variable() && is_bound(view.term->variable)) {
    spend();
    const TermView value = *values_[index_of(view.term->variable)];
    view = view.is_reader() ? value : value.complement();
  }
  return view;
}

Term Substitution::apply(const Term& term) {
  return build({&term, 0, false}, 1);
}

Term Substitution::build(TermView view, std::size_t depth) {
  if (depth > kMaxNesting) {
    throw UnfoldingTooLarge{};
  }
  if (expansions_ > 0) {
    spend();
  }
  const Term& term = *view.term;
  if (term.is_variable()) {
    return build_value(view, depth);
  }
  if (!term.is_compound()) {
    return term;
  }
  std::vector<Term> arguments;
  arguments.reserve(term.arguments.size() - view.items_skipped);
  for (std::size_t i = 0; i + view.items_skipped < term.arguments.size(); ++i) {
    arguments.push_back(build(view.argument(i), depth + 1));
  }
  if (term.kind == TermKind::Structure) {
    return make_structure(term.text, std::move(arguments), term.range);
  }
  Term tail = std::move(arguments.back());
  arguments.pop_back();
  return make_list(std::move(arguments), std::move(tail), term.range);
}

// A variable that stands for another keeps the place where it was written.
Term Substitution::build_value(TermView variable, std::size_t depth) {
  const TermView value = resolve(variable);
  if (value.is_variable()) {
    return make_variable(value.term->variable, value.is_reader(), variable.term->range);
  }
  const std::size_t index = index_of(variable.term->variable);
  if (is_expanding_[index]) {
    throw CircularTerm{};
  }
  is_expanding_[index] = true;
  ++expansions_;
  Term term = build(value, depth);
  --expansions_;
  is_expanding_[index] = false;
  return term;
}

}  // namespace glp2cpp::frontend
