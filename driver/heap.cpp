#include "driver/heap.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>

namespace glp2cpp::driver {

// glibc has no call for this, so the heap is grown by one block that is marked and then freed.
void prepare_heap([[maybe_unused]] const frontend::Sources& sources) {
#ifdef __GLIBC__
  constexpr std::size_t kHeapPerSourceByte = 32;
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  constexpr std::size_t kMostBytes = std::size_t{256} << 20;
  // glibc's own greatest values, which it no longer works its way up to once any option is set.
  constexpr int kMostMappings = 65536;
  constexpr int kLeastMappedBytes = 32 << 20;

  std::size_t bytes = 0;
  for (const frontend::SourceFile& file : sources.files) {
    bytes = std::min(bytes + kHeapPerSourceByte * file.text().size(), kMostBytes);
  }
  if (bytes < 2 * kHugePage) {
    return;
  }
  mallopt(M_MMAP_THRESHOLD, kLeastMappedBytes);
  mallopt(M_TRIM_THRESHOLD, static_cast<int>(2 * kMostBytes));
  mallopt(M_MMAP_MAX, 0);
  void* block = nullptr;
  if (posix_memalign(&block, kHugePage, bytes) == 0) {
    madvise(block, bytes, MADV_HUGEPAGE);
    std::free(block);
  }
  mallopt(M_MMAP_MAX, kMostMappings);
#endif
}

}  // namespace glp2cpp::driver
