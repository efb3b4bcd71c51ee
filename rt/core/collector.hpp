// One copying collection, of the nursery alone or of the whole heap.
//
// Besides copying, it replaces each assigned variable by its value, unlinks the waiters that
// another variable has woken, and finds the waiting goals that nothing can reach.
#pragma once

#include <algorithm>
#include <utility>

#include "rt/core/heap.hpp"

namespace glp::detail {

template <bool kWhole>
class Collector {
 public:
  explicit Collector(Heap& heap)
      : heap_(heap),
        remembered_(std::exchange(heap.remembered_, {})),
        young_scan_(heap.next_nursery_.begin()),
        young_top_(young_scan_),
        young_end_(young_scan_ + heap.next_nursery_.words() / 2) {
    if constexpr (kWhole) {
      condemned_ = std::exchange(heap_.old_, heap_.old_.successor());
    }
    old_words_before_ = heap_.old_.used_words();
  }

  void trace(const RootSet& roots) {
    heap_.root_count_ = 0;
    trace_awaited(heap_.weak_roots_);
    roots([this](std::span<Term> run) {
      heap_.root_count_ += run.size();
      for (Term& root : run) {
        root = forward(root);
      }
    });
    drain();
    if constexpr (!kWhole) {
      // Whatever only the old space reaches would be reached from there next time too.
      young_end_ = young_top_;
      for (Term* const slot : remembered_) {
        update<true>(slot);
      }
      drain();
    }
  }

  // A variable that has a value or a waiter is kept, as if its root were strong.
  void trace_awaited(std::span<Term> weak_roots) {
    heap_.root_count_ += weak_roots.size();
    for (Term& root : weak_roots) {
      if (is_variable(root) && is_condemned(address(root)) && *address(root) == kUnbound) {
        doubtful_.push_back(&root);
      } else {
        root = forward(root);
      }
    }
  }

  void clear_unreached() {
    for (Term* const root : doubtful_) {
      *root = mark_of(*address(*root)) == Mark::Moved ? forward(*root) : kNothing;
    }
  }

  std::vector<Term*> rescue_abandoned(const AbandonedFilter& filter) {
    std::vector<Term*> goals = find_abandoned();
    for (Term* const goal : goals) {
      set_waiting(goal, false);
    }
    filter(goals);
    for (Term*& goal : goals) {
      goal = address(forward(tagged(goal, Tag::Object)));
    }
    drain();
    return goals;
  }

  void finish() {
    const auto young_words = static_cast<std::size_t>(young_top_ - heap_.next_nursery_.begin());
    const std::size_t old_words = heap_.old_.used_words();
    if constexpr (kWhole) {
      heap_.old_limit_ = 2 * (old_words + young_words) + heap_.next_nursery_.words() / 4;
      heap_.old_.inherit(std::move(condemned_), heap_.old_limit_);
      heap_.old_waiting_ = 0;
    } else {
      heap_.survived_words_ = young_words + old_words - old_words_before_;
    }
    heap_.young_waiting_ = young_waiting_;
    heap_.old_waiting_ += promoted_waiting_;
    std::swap(heap_.nursery_, heap_.next_nursery_);
    heap_.open_nursery(young_top_);
  }

 private:
  // In words. The scan then finds a run of list cells still in the first-level cache.
  static constexpr std::size_t kLongestRun = 512;

  // A whole collection visits each slot once, so it never meets an address that it has made.
  GLP_INLINE bool is_condemned(const Term* cell) const { return kWhole || heap_.is_young(cell); }

  GLP_INLINE bool gets_second_chance(const Term* object, std::size_t words) const {
    const bool is_new = kWhole || object >= heap_.survivors_end_;
    return is_new && words <= static_cast<std::size_t>(young_end_ - young_top_);
  }

  GLP_INLINE Term* copy(Term* object, std::size_t words) {
    Term* target = young_top_;
    if (gets_second_chance(object, words)) {
      young_top_ += words;
    } else {
      target = heap_.old_.allocate(words);
    }
    // Most objects are too short for a call of `memcpy`, which a plain loop would become.
    target[0] = std::exchange(*object, pointing_to(target, Mark::Moved));
    for (std::size_t index = 1; index < words; ++index) {
      target[index] = *static_cast<const volatile Term*>(object + index);
    }
    return target;
  }

  GLP_INLINE bool is_unmoved_cell(Term term) const {
    return is_list(term) && is_condemned(address(term)) && mark_of(head(term)) != Mark::Moved;
  }

  GLP_INLINE static void fetch_ahead_of(const Term* cell) {
    constexpr Word kBytesAhead = 2048;
    __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<Word>(cell) + kBytesAhead));
  }

  // Copies cells for as long as each leads to another and they fit. Gives the words that it used.
  GLP_INLINE std::size_t copy_spine(Term* cell, std::span<Term> room) {
    const Term* const last = room.data() + std::min(room.size(), kLongestRun) - 2;
    for (Term* copy = room.data();; copy += 2) {
      fetch_ahead_of(cell);
      fetch_ahead_of(copy);
      const Term rest = unlikely(is_variable(cell[1])) ? skip_assigned(cell[1]) : cell[1];
      copy[0] = std::exchange(cell[0], pointing_to(copy, Mark::Moved));
      if (!is_unmoved_cell(rest) || copy + 2 > last) {
        copy[1] = rest;
        return static_cast<std::size_t>(copy + 2 - room.data());
      }
      copy[1] = tagged(copy + 2, tag_of(rest));
      cell = address(rest);
    }
  }

  // A list is copied a run at a time, which is quicker, and leaves its cells side by side.
  GLP_INLINE Term* copy_list(Term* cell) {
    if (gets_second_chance(cell, 2)) {
      return std::exchange(young_top_, young_top_ + copy_spine(cell, {young_top_, young_end_}));
    }
    return heap_.old_.allocate(copy_spine(cell, heap_.old_.room(2)));
  }

  GLP_INLINE Term* copy_object(Term* object) {
    Term* const target = copy(object, object_words(object));
    if (unlikely(is_waiting(target))) {
      ++(heap_.next_nursery_.contains(target) ? young_waiting_ : promoted_waiting_);
    }
    return target;
  }

  [[nodiscard]] bool is_assigned(Term term) const {
    if (!is_variable(term) || !is_condemned(address(term))) {
      return false;
    }
    const Mark content = mark_of(*address(term));
    return content != Mark::Waiters && content != Mark::Moved;
  }

  // Leaves every variable of the chain pointing at its end, so that no chain is walked twice.
  Term skip_assigned(Term variable) {
    Term value = variable;
    while (is_assigned(value)) {
      value = *address(value);
    }
    while (variable != value) {
      variable = std::exchange(*address(variable), value);
    }
    return value;
  }

  GLP_INLINE Term forward(Term term) {
    if (is_variable(term)) {
      term = skip_assigned(term);
    }
    if (is_unboxed(term) || !is_condemned(address(term))) {
      return term;
    }
    Term* const cell = address(term);
    if (mark_of(*cell) == Mark::Moved) {
      return tagged(address_in(*cell), tag_of(term));
    }
    if (is_list(term)) {
      return tagged(copy_list(cell), tag_of(term));
    }
    return tagged(is_object(term) ? copy_object(cell) : copy(cell, 1), tag_of(term));
  }

  // A goal that is linked directly but does not wait has been found abandoned.
  Term forward_waiters(Term link) {
    Term* waiter = address_in(link);
    while (waiter != nullptr && is_condemned(waiter)) {
      if (!is_stale_hook(waiter) && mark_of(*waiter) != Mark::Goal) {
        return pointing_to(address(forward(tagged(waiter, Tag::Object))), Mark::Waiters);
      }
      waiter = address_in(waiter[kLink]);
    }
    return pointing_to(waiter, Mark::Waiters);
  }

  template <bool kInOldSpace>
  GLP_INLINE void update(Term* slot) {
    const Term word = *slot;
    const Term* target = nullptr;
    if (mark_of(word) == Mark::Waiters) {
      *slot = forward_waiters(word);
      target = address_in(*slot);
    } else if (!is_unboxed(word)) {
      *slot = forward(word);
      target = address(*slot);
    }
    if (kInOldSpace && unlikely(heap_.next_nursery_.contains(target))) {
      heap_.remembered_.push_back(slot);
    }
  }

  // Such a tail is one that `copy_spine` has already updated.
  GLP_INLINE static bool leads_to_next_word(const Term* slot) {
    return Term{bits(*slot) & ~kGroundBit} == tagged(slot + 1, Tag::List);
  }

  template <bool kInOldSpace>
  void scan(std::span<Term> objects) {
    Term* const end = objects.data() + objects.size();
    for (Term* slot = objects.data(); slot < end;) {
      if (is_small(*slot) || (slot + 1 < end && leads_to_next_word(slot))) {
        ++slot;
      } else if (mark_of(*slot) == Mark::Box) {
        slot += box_words(*slot);
      } else {
        update<kInOldSpace>(slot++);
      }
    }
  }

  void drain() {
    while (true) {
      while (young_scan_ != young_top_) {
        Term* const start = std::exchange(young_scan_, young_top_);
        scan<false>({start, young_scan_});
      }
      const std::span<Term> objects = heap_.old_.take_unscanned();
      if (objects.empty()) {
        return;
      }
      scan<true>(objects);
    }
  }

  // Searches only if the count of waiting goals has dropped.
  [[nodiscard]] std::vector<Term*> find_abandoned() const {
    std::vector<Term*> goals;
    const std::ptrdiff_t before = heap_.young_waiting_ + (kWhole ? heap_.old_waiting_ : 0);
    if (before == young_waiting_ + promoted_waiting_) {
      return goals;
    }
    for (const std::span<Term> objects : condemned_.contents()) {
      find_waiting_goals(objects, goals);
    }
    find_waiting_goals(heap_.young_contents(), goals);
    return goals;
  }

  Heap& heap_;
  Space condemned_;
  std::vector<Term*> remembered_;
  std::vector<Term*> doubtful_;
  Term* young_scan_;
  Term* young_top_;
  Term* young_end_;
  std::size_t old_words_before_ = 0;
  std::ptrdiff_t young_waiting_ = 0;
  std::ptrdiff_t promoted_waiting_ = 0;
};

}  // namespace glp::detail
