// The sanitizers' hooks, which are null unless the program is linked with one. Through them an
// uninstrumented runtime tells an instrumented host about its locks and its stacks.
#pragma once

#include <cstddef>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __tsan_acquire(void* address);
[[gnu::weak]] void __tsan_release(void* address);
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** saved_frames, const void* bottom,
                                                  std::size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* saved_frames, const void** old_bottom,
                                                   std::size_t* old_size);
}
// NOLINTEND(readability-identifier-naming)
