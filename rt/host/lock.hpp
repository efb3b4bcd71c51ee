// An engine's lock. Every operation on a handle takes it, and mostly nobody else wants it, so it
// costs one atomic exchange, or none in a process of one thread. Threads that do contend pass a
// gate one by one, and one that has waited for long gets the lock next, so a thread that runs slice
// after slice starves nobody.
//
// It is never held while a fiber is switched or a host's callback runs.
#pragma once

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif

#include <atomic>
#include <glp/detail/term.hpp>
#include <mutex>

#include "rt/host/sanitizers.hpp"

namespace glp::detail {

class Lock {
 public:
  GLP_INLINE void lock() noexcept {
    if (is_only_thread()) {
      is_held_.store(true, std::memory_order_relaxed);
    } else if (unlikely(is_starving_.load(std::memory_order_relaxed) || !try_take())) {
      contend();
    }
    if (unlikely(__tsan_acquire != nullptr)) {
      __tsan_acquire(this);
    }
  }

  GLP_INLINE void unlock() noexcept {
    if (unlikely(__tsan_release != nullptr)) {
      __tsan_release(this);
    }
    is_held_.store(false, std::memory_order_release);
  }

 private:
  static bool is_only_thread() noexcept {
#if __has_include(<sys/single_threaded.h>)
    return __libc_single_threaded != 0;
#else
    return false;
#endif
  }

  bool try_take() noexcept {
    return !is_held_.exchange(true, std::memory_order_acquire);
  }
  void contend() noexcept;

  std::atomic<bool> is_held_ = false;
  std::atomic<bool> is_starving_ = false;
  std::mutex gate_;
};

}  // namespace glp::detail
