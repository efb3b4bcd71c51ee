#include "rt/core/frame.hpp"

#include <algorithm>

namespace glp::detail {

void Frame::start(const Clause& clause) {
  clause_ = &clause;
  variables_.assign(clause.variable_count, {});
  assignments_.clear();
  twins_.clear();
}

bool Frame::match(std::span<const Term> arguments, std::vector<Term>& readers) {
  terms_.assign(arguments.rbegin(), arguments.rend());
  for (std::uint32_t index = 0; !terms_.empty();) {
    const Term term = machine_.resolve(terms_.back());
    terms_.pop_back();
    if (!match_one(index, term, readers)) {
      return false;
    }
  }
  return writers_have_values();
}

// One cell of the table. Moves `index` to the next pattern that has a term to meet.
bool Frame::match_one(std::uint32_t& index, Term term, std::vector<Term>& readers) {
  const Pattern& pattern = clause_->patterns[index];
  if (pattern.kind == Pattern::Kind::Writer) {
    return match_writer(index++, term);
  }
  if (is_writer(term)) {
    assignments_.push_back({term, index});
    index = pattern.end;
    return true;
  }
  if (pattern.kind == Pattern::Kind::Reader) {
    return false;
  }
  if (is_reader(term)) {
    readers.push_back(term);
    hide(index);
    index = pattern.end;
    return true;
  }
  ++index;
  return match_value(pattern, term);
}

// A goal writer fails here, unless the head's writer is repeated and meets a term elsewhere.
bool Frame::match_writer(std::uint32_t index, Term term) {
  Variable& variable = variables_[clause_->patterns[index].word];
  if (is_writer(term)) {
    assignments_.push_back({term, index});
  } else if (variable.value == kNothing) {
    variable.value = term;
  } else {
    twins_.emplace_back(variable.value, term);
  }
  return true;
}

bool Frame::writers_have_values() const {
  return std::all_of(assignments_.begin(), assignments_.end(), [this](const Assignment& assigned) {
    const Pattern& pattern = clause_->patterns[assigned.pattern];
    return pattern.kind != Pattern::Kind::Writer || variables_[pattern.word].value != kNothing ||
           variables_[pattern.word].is_hidden;
  });
}

bool Frame::match_value(const Pattern& pattern, Term term) {
  switch (pattern.kind) {
    case Pattern::Kind::Word:
      return term == Term{pattern.word};
    case Pattern::Kind::Integer:
      return is_integer(term) && integer_value(term) == static_cast<Int>(pattern.word);
    case Pattern::Kind::Real:
      return is_real(term) && real_value(term) == __builtin_bit_cast(double, pattern.word);
    default:
      break;
  }
  if (pattern.kind == Pattern::Kind::Cell ? !is_list(term)
                                          : !has_header(term, Term{pattern.word})) {
    return false;
  }
  const std::span<Term> fields = fields_of(term);
  terms_.insert(terms_.end(), fields.rbegin(), fields.rend());
  return true;
}

void Frame::hide(std::uint32_t index) {
  for (const std::uint32_t end = clause_->patterns[index].end; index < end; ++index) {
    const Pattern& pattern = clause_->patterns[index];
    if (pattern.kind == Pattern::Kind::Writer) {
      variables_[pattern.word].is_hidden = true;
    }
  }
}

const std::vector<Frame::Assignment>& Frame::assignments() {
  for (Assignment& assignment : assignments_) {
    if (assignment.value == kNothing) {
      build(assignment.pattern, {&assignment.value, 1});
    }
    // Only a hidden variable gets here as a writer.
    if (is_writer(assignment.value)) {
      assignment.value = reader_of(assignment.value);
    }
  }
  return assignments_;
}

Term Frame::occurrence(const Pattern& pattern) {
  Variable& variable = variables_[pattern.word];
  if (variable.value == kNothing) {
    variable.value = machine_.new_writer();
    variable.is_fresh = true;
  }
  const bool is_read = variable.is_fresh && pattern.kind == Pattern::Kind::Reader;
  return is_read ? reader_of(variable.value) : variable.value;
}

// The fields of a cell or a structure are left to be filled.
Term Frame::build_node(const Pattern& pattern) {
  switch (pattern.kind) {
    case Pattern::Kind::Word:
      return Term{pattern.word};
    case Pattern::Kind::Integer:
      return machine_.integer(static_cast<Int>(pattern.word));
    case Pattern::Kind::Real:
      return machine_.real(__builtin_bit_cast(double, pattern.word));
    case Pattern::Kind::Cell:
      return tagged(machine_.allocate(2), Tag::List);
    case Pattern::Kind::Structure:
      return structure_in(machine_.allocate(1 + field_count(pattern)), Term{pattern.word});
    default:
      return occurrence(pattern);
  }
}

void Frame::build(std::uint32_t first, std::span<Term> terms) {
  for (Term& term : terms) {
    slots_.assign(1, &term);
    while (!slots_.empty()) {
      Term* const slot = slots_.back();
      slots_.pop_back();
      const Pattern& pattern = clause_->patterns[first++];
      *slot = build_node(pattern);
      for (std::size_t index = field_count(pattern); index > 0; --index) {
        slots_.push_back(&fields_of(*slot)[index - 1]);
      }
    }
  }
}

bool Frame::share(std::span<const std::uint32_t> variables) {
  bool all_marked = true;
  for (const std::uint32_t index : variables) {
    Variable& variable = variables_[index];
    if (variable.value != kNothing && !variable.is_fresh) {
      variable.value = machine_.share(variable.value);
    }
    all_marked = all_marked && is_plainly_ground(variable.value);
  }
  // What was built for the guards holds the values without their marks.
  for (Assignment& assignment : assignments_) {
    assignment.value = variables.empty() ? assignment.value : kNothing;
  }
  return all_marked;
}

Frame::Owner Frame::owner_of(Term reader) const {
  for (const Variable& variable : variables_) {
    if (variable.is_fresh && address(variable.value) == address(reader)) {
      return variable.is_hidden ? Owner::Hidden : Owner::Own;
    }
  }
  return Owner::Goal;
}

}  // namespace glp::detail
