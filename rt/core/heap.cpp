#include "rt/core/heap.hpp"

#include <algorithm>
#include <bit>
#include <new>

#include "rt/core/collector.hpp"

namespace glp::detail {
namespace {

constexpr std::size_t words_in_kib(std::size_t kib) {
  return kib * 1024 / sizeof(Term);
}

// A nursery starts small, so that engines are cheap, and grows to a size that stays in the cache.
// It grows further only while much of it survives.
constexpr std::size_t kLeastNurseryWords = 32;
constexpr std::size_t kFirstNurseryWords = words_in_kib(32);
constexpr std::size_t kUsualNurseryWords = words_in_kib(2048);
constexpr std::size_t kMostNurseryWords = words_in_kib(4096);

// The last part of a nursery is kept for the goals that are made while the stack unwinds.
constexpr std::size_t kReserveShare = 16;

std::size_t nursery_words_for(std::size_t bytes) {
  return std::bit_floor(std::max(bytes / sizeof(Term), kLeastNurseryWords));
}

}  // namespace

Heap::Heap(Core& core, std::size_t nursery_bytes, std::size_t most_bytes)
    : core_(core),
      fixed_nursery_words_(nursery_bytes == 0 ? 0 : nursery_words_for(nursery_bytes)),
      most_words_((most_bytes + sizeof(Term) - 1) / sizeof(Term)) {
  nursery_ = Region(next_nursery_words());
  open_nursery(nursery_.begin());
}

void Heap::open_nursery(Term* top) {
  survivors_end_ = top;
  nursery_full_ = false;
  core_.top_ = top;
  core_.limit_ = reinterpret_cast<Word>(nursery_.end() - nursery_.words() / kReserveShare);
  allow_recycling(recycling_);
}

// A nursery's size is a power of two, so one mask tests both the address and the ground bit.
void Heap::allow_recycling(bool allowed) {
  recycling_ = allowed;
  core_.recycle_base_ = allowed ? reinterpret_cast<Word>(nursery_.begin()) : 0;
  core_.recycle_mask_ = allowed ? ~(nursery_.words() * sizeof(Term) - 1) | kGroundBit : ~Word{0};
}

bool Heap::points_to_young(Term word) const {
  if (mark_of(word) == Mark::Waiters) {
    return is_young(address_in(word));
  }
  return !is_unboxed(word) && is_young(address(word));
}

// A slot that already points into the nursery has been remembered.
void Heap::store_in_old_space(Term* slot, Term value) {
  if (!points_to_young(std::exchange(*slot, value)) && points_to_young(value)) {
    remembered_.push_back(slot);
  }
}

// What spills into the old space is scanned by the next collection, like a promoted object.
Term* Heap::allocate_past_limit(std::size_t words) {
  nursery_full_ = true;
  core_.limit_ = reinterpret_cast<Word>(nursery_.end());
  if (words <= static_cast<std::size_t>(nursery_.end() - core_.top_)) {
    return core_.allocate(words);
  }
  if (most_words_ != 0 && words > most_words_) {
    throw std::bad_alloc();
  }
  return old_.allocate(words);
}

std::span<Term> Heap::young_contents() const {
  return {nursery_.begin(), core_.top_};
}

std::size_t Heap::used_words() const {
  return young_contents().size() + old_.used_words();
}

bool Heap::over_limit() const {
  return most_words_ != 0 && used_words() > most_words_;
}

std::size_t Heap::peak_bytes() const {
  return std::max(peak_words_, used_words()) * sizeof(Term);
}

// Collecting a little early, between slices, saves interrupting the next one.
bool Heap::wants_collection() const {
  const std::size_t load = young_contents().size() + remembered_.size();
  return nursery_full_ || load > nursery_.words() / 8 * 7;
}

std::size_t Heap::next_nursery_words() const {
  if (fixed_nursery_words_ != 0) {
    return std::max(fixed_nursery_words_, std::bit_floor(root_count_));
  }
  const std::size_t now = trimming_ ? 0 : nursery_.words();
  std::size_t words = std::clamp(4 * now, kFirstNurseryWords, kUsualNurseryWords);
  if (now >= kUsualNurseryWords) {
    words = std::min(survived_words_ > now / 4 ? 2 * now : now, kMostNurseryWords);
  }
  // Every collection visits every root, and that cost must be spread over enough allocation.
  words = std::max(words, std::bit_floor(4 * root_count_));
  return most_words_ == 0 ? words : std::min(words, nursery_words_for(2 * most_words_));
}

template <bool kWhole>
std::vector<Term*> Heap::run_collector(const RootSet& roots, const AbandonedFilter& filter) {
  Collector<kWhole> collector(*this);
  collector.trace(roots);
  std::vector<Term*> abandoned = collector.rescue_abandoned(filter);
  collector.clear_unreached();
  collector.finish();
#ifdef __SANITIZE_ADDRESS__
  // Once it is freed, the sanitizer reports any pointer that the collection left behind.
  next_nursery_ = {};
#endif
  return abandoned;
}

std::vector<Term*> Heap::collect(bool whole, const RootSet& roots, const AbandonedFilter& filter) {
  peak_words_ = std::max(peak_words_, used_words());
  ++collections_;
  if (const std::size_t words = next_nursery_words(); next_nursery_.words() != words) {
    next_nursery_ = {};
    next_nursery_ = Region(words);
  }
  if (whole || old_.used_words() > old_limit_ || over_limit()) {
    return run_collector<true>(roots, filter);
  }
  return run_collector<false>(roots, filter);
}

void Heap::begin_trim() {
  trimming_ = true;
  old_.free_spare();
}

void Heap::end_trim() {
  trimming_ = false;
  next_nursery_ = {};
  old_.free_spare();
  collections_at_trim_ = collections_;
}

std::vector<std::span<Term>> Heap::contents() const {
  std::vector<std::span<Term>> runs = old_.contents();
  runs.push_back(young_contents());
  return runs;
}

std::vector<Term*> Heap::waiting_goals() const {
  std::vector<Term*> goals;
  for (const std::span<Term> objects : contents()) {
    find_waiting_goals(objects, goals);
  }
  return goals;
}

void find_waiting_goals(std::span<Term> objects, std::vector<Term*>& goals) {
  for (std::size_t index = 0; index < objects.size();) {
    Term* const word = &objects[index];
    const Term header = mark_of(*word) == Mark::Moved ? *address_in(*word) : *word;
    if (is_waiting(word)) {
      goals.push_back(word);
    }
    index += mark_of(header) == Mark::Box ? box_words(header) : 1;
  }
}

}  // namespace glp::detail
