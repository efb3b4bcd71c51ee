// An engine's memory, in two generations.
//
// Terms are born in the nursery. A collection copies those that live to a second nursery, and
// those that live through two to the old space, which is copied when it has doubled. The second
// chance matters for streams: once a dead variable in the old space is assigned, it keeps the
// whole later history of its stream alive until the old space is collected.
#pragma once

#include <functional>
#include <vector>

#include "rt/core/object.hpp"
#include "rt/core/space.hpp"

namespace glp::detail {

// Presents every root to the collector, once. The roots come in runs.
using RootVisitor = std::function<void(std::span<Term>)>;
using RootSet = std::function<void(const RootVisitor&)>;

// Gets the goals that nothing can wake any more, and keeps those that it wants to look at after
// the collection. It may read only their headers and their integer arguments.
using AbandonedFilter = std::function<void(std::vector<Term*>&)>;

class Heap {
 public:
  // `nursery_bytes` fixes the nursery's size; `most_bytes` bounds the live data. Zero means free.
  Heap(Core& core, std::size_t nursery_bytes, std::size_t most_bytes);

  [[nodiscard]] bool is_young(const Term* cell) const { return nursery_.contains(cell); }

  // Every store into an object that may have lived through a collection goes through here.
  GLP_INLINE void store(Term* slot, Term value) {
    if (likely(is_young(slot))) {
      *slot = value;
    } else {
      store_in_old_space(slot, value);
    }
  }

  // Serves a request that the fast path refused. It cannot collect, so it spills instead.
  Term* allocate_past_limit(std::size_t words);

  // Each waiting goal is counted, so that a collection can tell whether it has lost one.
  void count_waiting(const Term* goal, std::ptrdiff_t change) {
    (likely(is_young(goal)) ? young_waiting_ : old_waiting_) += change;
  }

  // Past this point, the next collection is due.
  [[nodiscard]] const Term* nearly_full() const { return nursery_.end() - nursery_.words() / 8; }

  [[nodiscard]] bool wants_collection() const;
  [[nodiscard]] bool is_nursery_full() const { return nursery_full_; }

  // A collection between these two leaves the heap as small as its live data allows.
  void begin_trim();
  void end_trim();
  [[nodiscard]] bool has_grown() const { return collections_ != collections_at_trim_; }

  // Every object, reachable or not.
  [[nodiscard]] std::vector<std::span<Term>> contents() const;

  // Returns the abandoned goals that `filter` kept, which are valid until the next collection.
  std::vector<Term*> collect(bool whole, const RootSet& roots, const AbandonedFilter& filter);

  // Every waiting goal, reachable or not.
  [[nodiscard]] std::vector<Term*> waiting_goals() const;

  void allow_recycling(bool allowed);

  // Each holds a writer, and becomes `kNothing` once nothing waits for the variable or can read it.
  std::vector<Term>& weak_roots() { return weak_roots_; }

  [[nodiscard]] std::size_t waiting_count() const {
    return static_cast<std::size_t>(young_waiting_ + old_waiting_);
  }

  [[nodiscard]] std::size_t used_words() const;
  [[nodiscard]] bool over_limit() const;
  [[nodiscard]] std::size_t collections() const { return collections_; }
  [[nodiscard]] std::size_t peak_bytes() const;

 private:
  template <bool kWhole>
  friend class Collector;

  [[gnu::noinline]] void store_in_old_space(Term* slot, Term value);
  [[nodiscard]] bool points_to_young(Term word) const;
  [[nodiscard]] std::span<Term> young_contents() const;
  [[nodiscard]] std::size_t next_nursery_words() const;
  void open_nursery(Term* top);

  template <bool kWhole>
  std::vector<Term*> run_collector(const RootSet& roots, const AbandonedFilter& filter);

  Core& core_;
  std::size_t fixed_nursery_words_;
  std::size_t most_words_;

  bool trimming_ = false;
  Region nursery_;
  Region next_nursery_;
  Term* survivors_end_ = nullptr;
  bool nursery_full_ = false;
  bool recycling_ = false;

  Space old_;
  std::size_t old_limit_ = 0;

  // Slots of the old space that may point into the nursery.
  std::vector<Term*> remembered_;

  std::vector<Term> weak_roots_;

  std::ptrdiff_t young_waiting_ = 0;
  std::ptrdiff_t old_waiting_ = 0;

  // What the last collection found.
  std::size_t root_count_ = 0;
  std::size_t survived_words_ = 0;

  std::size_t collections_ = 0;
  std::size_t collections_at_trim_ = 0;
  std::size_t peak_words_ = 0;
};

// Appends the waiting goals in a run of objects, some of which may have been moved.
void find_waiting_goals(std::span<Term> objects, std::vector<Term*>& goals);

}  // namespace glp::detail
