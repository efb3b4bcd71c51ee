// An engine's lock. Every operation on a handle takes it, and mostly nobody else wants it, so it
// costs one atomic exchange. Threads that do contend pass a gate one by one, and whoever is through
// the gate gets the lock next, so a thread that runs slice after slice starves nobody.
//
// It is never held while a fiber is switched or a host's callback runs.
#pragma once

#include <atomic>
#include <glp/detail/term.hpp>
#include <mutex>

#include "rt/host/sanitizers.hpp"

namespace glp::detail {

class Lock {
 public:
  void lock() noexcept {
    if (unlikely(is_contended_.load(std::memory_order_relaxed) || !try_take())) {
      contend();
    }
    if (unlikely(__tsan_acquire != nullptr)) {
      __tsan_acquire(this);
    }
  }

  void unlock() noexcept {
    if (unlikely(__tsan_release != nullptr)) {
      __tsan_release(this);
    }
    is_held_.store(false, std::memory_order_release);
  }

 private:
  bool try_take() noexcept { return !is_held_.exchange(true, std::memory_order_acquire); }
  void contend() noexcept;

  std::atomic<bool> is_held_ = false;
  std::atomic<bool> is_contended_ = false;
  std::mutex gate_;
};

}  // namespace glp::detail
