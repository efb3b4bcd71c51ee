#include "rt/host/lock.hpp"

#include <thread>

namespace glp::detail {

// Most holders leave within a microsecond; one that runs a slice may take a millisecond. Others may
// overtake during the first naps, because handing over at every operation would be slow.
void Lock::contend() noexcept {
  constexpr int kSpins = 1000;
  constexpr std::chrono::microseconds kNap(20);
  const std::lock_guard gate(gate_);
  for (int naps = 0;; ++naps) {
    for (int spins = 0; spins < kSpins; ++spins) {
      if (!is_held_.load(std::memory_order_relaxed) && try_take()) {
        is_starving_.store(false, std::memory_order_relaxed);
        return;
      }
    }
    is_starving_.store(naps > 1, std::memory_order_relaxed);
    if (naps == 0) {
      // The holder may be the thread that has just woken this one, on the same core.
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(kNap);
    }
  }
}

}  // namespace glp::detail
