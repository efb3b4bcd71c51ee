#include "rt/host/lock.hpp"

#include <thread>

namespace glp::detail {

// Most holders leave within a microsecond; one that runs a slice may take a millisecond.
void Lock::contend() noexcept {
  constexpr int kSpins = 2000;
  constexpr std::chrono::microseconds kNap(20);
  const std::lock_guard gate(gate_);
  is_contended_.store(true, std::memory_order_relaxed);
  for (int tries = 0; is_held_.load(std::memory_order_relaxed) || !try_take();) {
    if (tries < kSpins) {
      ++tries;
    } else {
      std::this_thread::sleep_for(kNap);
    }
  }
  is_contended_.store(false, std::memory_order_relaxed);
}

}  // namespace glp::detail
