#include "rt/core/traversal.hpp"

#include <algorithm>
#include <set>

namespace glp::detail {
namespace {

Term as_ground(Term term) {
  return Term{bits(term) | kGroundBit};
}

// Follows a chain without shortening it, since it may hold tentative assignments.
Term end_of_chain(Term term) {
  while (is_variable(term) && !is_unbound(term)) {
    term = *address(term);
  }
  return term;
}

// A short list of ground items is the usual case, and needs no trail.
bool mark_flat_list(Term& term) {
  constexpr std::size_t kLongest = 1024;
  Term rest = term;
  for (std::size_t length = 0; tag_of(rest) == Tag::List; ++length) {
    if (length == kLongest || !is_plainly_ground(head(rest))) {
      return false;
    }
    rest = tail(rest);
  }
  if (!is_plainly_ground(rest)) {
    return false;
  }
  for (Term* slot = &term; tag_of(*slot) == Tag::List; slot = &tail(*slot)) {
    *slot = as_ground(*slot);
  }
  return true;
}

// Most terms are shallow, or marked already below their top. This marks from the leaves up, so
// that it has nothing to take back when it meets a variable or runs out of depth.
bool mark_shallow(Term& term, int depth) {
  if (depth == 0 || is_variable(term) || has_mark(term, Mark::MutualRef)) {
    return false;
  }
  for (Term& part : fields_of(term)) {
    if (!is_plainly_ground(part) && !mark_shallow(part, depth - 1)) {
      return false;
    }
  }
  term = as_ground(term);
  return true;
}

bool same_box(Term left, Term right) {
  if (!has_mark(left, Mark::Box) || !has_header(right, *address(left))) {
    return false;
  }
  if (is_real(left) && real_value(left) == real_value(right)) {
    return true;
  }
  return std::equal(address(left), address(left) + box_words(*address(left)), address(right));
}

bool same_functor(Term left, Term right) {
  if (is_list(left)) {
    return is_list(right);
  }
  if (!is_structure(left) || !has_header(right, *address(left))) {
    return false;
  }
  return name_of(left) == name_of(right) || same_box(name_of(left), name_of(right));
}

// Most comparisons are of small terms without variables, and need neither a stack nor a trail.
Glance compare_shallow(Term left, Term right, int& budget) {
  if (left == right && is_plainly_ground(left)) {
    return Glance::Yes;
  }
  if (is_variable(left) || is_variable(right) || --budget < 0) {
    return Glance::Unsure;
  }
  if (!same_functor(left, right)) {
    return same_box(left, right) ? Glance::Yes : Glance::No;
  }
  const std::span<Term> lefts = fields_of(left);
  const std::span<Term> rights = fields_of(right);
  Glance glance = Glance::Yes;
  for (std::size_t index = 0; index < lefts.size() && glance == Glance::Yes; ++index) {
    glance = compare_shallow(lefts[index], rights[index], budget);
  }
  return glance;
}

// Ends a comparison of cyclic or heavily shared terms. It remembers only some pairs, and only in
// a comparison that has run for longer than the heap is large.
class Revisits {
 public:
  explicit Revisits(std::size_t patience) : patience_(patience) {}

  bool is_repeat(Term left, Term right) {
    constexpr std::size_t kSampling = 8;
    if (++steps_ < patience_) {
      return false;
    }
    const std::pair pair(address(left), address(right));
    return steps_ % kSampling == 0 ? !seen_.insert(pair).second : seen_.contains(pair);
  }

 private:
  std::size_t patience_;
  std::size_t steps_ = 0;
  std::set<std::pair<Term*, Term*>> seen_;
};

}  // namespace

void Traversal::undo() {
  for (; !trail_.empty(); trail_.pop_back()) {
    *trail_.back().slot = trail_.back().term;
  }
}

// Marks each pointer on the way down, which also stops cycles, and takes the marks back if the
// term turns out not to be ground. Without `readers` it stops at the first variable.
Traversal::Findings Traversal::mark(Term& term, std::vector<Term>* readers) {
  Findings found;
  slots_.assign(1, &term);
  while (!slots_.empty() && (readers != nullptr || !(found.has_reader || found.has_writer))) {
    Term* const slot = slots_.back();
    slots_.pop_back();
    const Term value = machine_.resolve(*slot);
    if (is_reader(value)) {
      found.has_reader = true;
      if (readers != nullptr) {
        readers->push_back(value);
      }
    } else if (is_writer(value) || is_mutual_ref(value)) {
      found.has_writer = true;
    } else if (!is_plainly_ground(*slot)) {
      trail_.push_back({slot, *slot});
      *slot = is_plainly_ground(value) ? value : as_ground(value);
      const std::span<Term> fields =
          is_plainly_ground(value) ? std::span<Term>() : fields_of(value);
      for (std::size_t index = fields.size(); index > 0; --index) {
        if (!is_plainly_ground(fields[index - 1])) {
          slots_.push_back(&fields[index - 1]);
        }
      }
    }
  }
  if (found.has_reader || found.has_writer || machine_.is_speculating()) {
    undo();
  }
  for (const Overwritten& entry : trail_) {
    if (entry.slot != &term && is_variable(entry.term)) {
      machine_.heap().store(entry.slot, std::exchange(*entry.slot, entry.term));
    }
  }
  trail_.clear();
  return found;
}

Term Traversal::share(Term term) {
  constexpr int kShallow = 32;
  if (!is_plainly_ground(term) && !mark_shallow(term, kShallow) && !mark_flat_list(term)) {
    mark(term, nullptr);
  }
  return term;
}

bool Traversal::scan(Term term, std::vector<Term>& readers) {
  return mark(term, &readers).has_writer;
}

// Each reader is assigned, for the while, what it would have to be.
bool Traversal::find_clash(std::vector<Term>& lefts, std::vector<Term>& rights) {
  Revisits revisits(machine_.heap().used_words());
  while (!pairs_.empty()) {
    Term left = end_of_chain(pairs_.back().first);
    Term right = end_of_chain(pairs_.back().second);
    pairs_.pop_back();
    if (left == right && is_plainly_ground(left)) {
      continue;
    }
    if (is_reader(right)) {
      std::swap(left, right);
    }
    if (is_reader(left) && !is_writer(right)) {
      lefts.push_back(left);
      rights.push_back(right);
      if (left != right) {
        trail_.push_back({address(left), std::exchange(*address(left), right)});
      }
    } else if (!same_functor(left, right)) {
      if (!same_box(left, right)) {
        return true;
      }
    } else if (!revisits.is_repeat(left, right)) {
      for (std::size_t index = fields_of(left).size(); index > 0; --index) {
        pairs_.emplace_back(fields_of(left)[index - 1], fields_of(right)[index - 1]);
      }
    }
  }
  return false;
}

bool Traversal::clash(Term left, Term right, std::vector<Term>& lefts, std::vector<Term>& rights) {
  pairs_.assign(1, {left, right});
  const bool found = find_clash(lefts, rights);
  undo();
  return found;
}

Glance Traversal::compare(Term left, Term right) {
  spare_lefts_.clear();
  spare_rights_.clear();
  if (clash(left, right, spare_lefts_, spare_rights_)) {
    return Glance::No;
  }
  return spare_lefts_.empty() ? Glance::Yes : Glance::Unsure;
}

Term Core::share(Term term) {
  return Machine::of(*this).traversal().share(term);
}

Glance Core::compare_deeply(Term left, Term right) {
  int budget = 64;
  const Glance glance = compare_shallow(left, right, budget);
  return glance != Glance::Unsure ? glance : Machine::of(*this).traversal().compare(left, right);
}

}  // namespace glp::detail
