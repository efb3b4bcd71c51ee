// Raw memory for the heap.
#pragma once

#include <glp/detail/term.hpp>
#include <span>
#include <vector>

namespace glp::detail {

// An owned block of words. Large ones come straight from the system, in huge pages if it has them.
class Region {
 public:
  Region() = default;

  // Throws `std::bad_alloc`.
  explicit Region(std::size_t words);

  Region(Region&& other) noexcept;
  Region& operator=(Region&& other) noexcept;
  ~Region();

  [[nodiscard]] Term* begin() const { return begin_; }
  [[nodiscard]] Term* end() const { return begin_ + words_; }
  [[nodiscard]] std::size_t words() const { return words_; }

  [[nodiscard]] bool contains(const Term* cell) const {
    return reinterpret_cast<Word>(cell) - reinterpret_cast<Word>(begin_) < words_ * sizeof(Term);
  }

 private:
  Term* begin_ = nullptr;
  std::size_t words_ = 0;
};

// Bump allocation over a growing list of regions, which can be scanned in the order of allocation.
class Space {
 public:
  // Where the next allocations will go: at least `words`.
  GLP_INLINE std::span<Term> room(std::size_t words) {
    if (unlikely(static_cast<std::size_t>(end_ - top_) < words)) {
      grow(words);
    }
    return {top_, end_};
  }

  GLP_INLINE Term* allocate(std::size_t words) {
    Term* const cell = room(words).data();
    top_ += words;
    return cell;
  }

  // Whole objects that no earlier call has returned; empty when there are none left.
  std::span<Term> take_unscanned();

  [[nodiscard]] std::vector<std::span<Term>> contents() const;
  [[nodiscard]] std::size_t used_words() const;

  // Takes over as many regions of a dead space as `words` need, since fresh pages are slow.
  void inherit(Space&& dead, std::size_t words);

  // An empty space that has this one's spare regions.
  Space successor();

  void free_spare() { spare_.clear(); }

 private:
  struct Chunk {
    Region region;
    Term* top = nullptr;
  };

  void grow(std::size_t words);
  [[nodiscard]] Term* top_of(std::size_t chunk) const;

  std::vector<Chunk> chunks_;
  std::vector<Region> spare_;
  Term* top_ = nullptr;
  Term* end_ = nullptr;
  std::size_t closed_words_ = 0;
  std::size_t scanned_chunks_ = 0;
  std::size_t scanned_words_ = 0;
};

}  // namespace glp::detail
