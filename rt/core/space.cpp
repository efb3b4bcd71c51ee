#include "rt/core/space.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <utility>

namespace glp::detail {
namespace {

constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;
constexpr std::size_t kHugePageWords = kHugePageBytes / sizeof(Term);
constexpr std::size_t kLeastChunkWords = 1024;

std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + kHugePageBytes - 1) / kHugePageBytes * kHugePageBytes;
}

// Maps a page more than is needed, to trim the block to a huge page's boundary.
Term* map_aligned(std::size_t bytes) {
  void* const block = mmap(nullptr, bytes + kHugePageBytes, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) {
    throw std::bad_alloc();
  }
  const auto start = reinterpret_cast<std::size_t>(block);
  const std::size_t slack = whole_huge_pages(start) - start;
  char* const aligned = static_cast<char*>(block) + slack;
  if (slack > 0) {
    munmap(block, slack);
  }
  munmap(aligned + bytes, kHugePageBytes - slack);
  madvise(aligned, bytes, MADV_HUGEPAGE);
  return reinterpret_cast<Term*>(aligned);
}

}  // namespace

Region::Region(std::size_t words) : words_(words) {
  const std::size_t bytes = words * sizeof(Term);
  begin_ = words < kHugePageWords ? static_cast<Term*>(::operator new(bytes))
                                  : map_aligned(whole_huge_pages(bytes));
}

Region::Region(Region&& other) noexcept
    : begin_(std::exchange(other.begin_, nullptr)), words_(std::exchange(other.words_, 0)) {}

Region& Region::operator=(Region&& other) noexcept {
  Region taken(std::move(other));
  std::swap(begin_, taken.begin_);
  std::swap(words_, taken.words_);
  return *this;
}

Region::~Region() {
  if (words_ < kHugePageWords) {
    ::operator delete(begin_);
  } else {
    munmap(begin_, whole_huge_pages(words_ * sizeof(Term)));
  }
}

void Space::grow(std::size_t words) {
  const std::size_t used = used_words();
  Region region;
  if (!spare_.empty() && spare_.back().words() >= words) {
    region = std::move(spare_.back());
    spare_.pop_back();
  } else {
    region = Region(std::max(words, std::clamp(4 * used, kLeastChunkWords, kHugePageWords)));
  }
  if (!chunks_.empty()) {
    chunks_.back().top = top_;
  }
  chunks_.push_back({std::move(region)});
  closed_words_ = used;
  top_ = chunks_.back().region.begin();
  end_ = chunks_.back().region.end();
}

Term* Space::top_of(std::size_t chunk) const {
  return chunk + 1 == chunks_.size() ? top_ : chunks_[chunk].top;
}

std::span<Term> Space::take_unscanned() {
  while (scanned_chunks_ < chunks_.size()) {
    const std::span<Term> rest(chunks_[scanned_chunks_].region.begin() + scanned_words_,
                               top_of(scanned_chunks_));
    scanned_words_ += rest.size();
    if (!rest.empty() || scanned_chunks_ + 1 == chunks_.size()) {
      return rest;
    }
    ++scanned_chunks_;
    scanned_words_ = 0;
  }
  return {};
}

std::vector<std::span<Term>> Space::contents() const {
  std::vector<std::span<Term>> spans;
  for (std::size_t chunk = 0; chunk < chunks_.size(); ++chunk) {
    spans.emplace_back(chunks_[chunk].region.begin(), top_of(chunk));
  }
  return spans;
}

std::size_t Space::used_words() const {
  if (chunks_.empty()) {
    return 0;
  }
  return closed_words_ + static_cast<std::size_t>(top_ - chunks_.back().region.begin());
}

void Space::inherit(Space&& dead, std::size_t words) {
  const std::size_t wanted = (words + kHugePageWords - 1) / kHugePageWords;
  for (Chunk& chunk : dead.chunks_) {
    if (chunk.region.words() == kHugePageWords && spare_.size() < wanted) {
      spare_.push_back(std::move(chunk.region));
    }
  }
  dead = {};
}

Space Space::successor() {
  Space next;
  next.spare_ = std::exchange(spare_, {});
  return next;
}

}  // namespace glp::detail
