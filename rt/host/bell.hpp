// Where those who wait for an engine sleep, and how it is woken.
//
// Whoever waits for an engine also runs it, so work must wake somebody, but not everybody. It wakes
// the latest sleeper of each thread, since any one thread may be blocked outside its fibers.
#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <map>
#include <thread>

#include "rt/host/fibers.hpp"
#include "rt/host/lock.hpp"

namespace glp::detail {

class Bell {
 public:
  explicit Bell(std::function<void()> wake) : wake_(std::move(wake)) {}

  // Has the engine poll its attachments soon. Any thread may call it, with any engine locked or
  // none, also after this engine has gone.
  void ring();

 private:
  friend class Host;

  [[nodiscard]] bool has_rung() const { return has_rung_.load(std::memory_order_relaxed); }

  // Comes before the attachments are polled, so that no ring is missed.
  void answer() {
    if (has_rung()) {
      has_rung_.exchange(false);
    }
  }

  // Gives up the engine's lock for the while. Returns at once if the bell has rung.
  void sleep(Parking& parking, Lock& engine_lock, Clock::time_point deadline);

  void wake(Parking& parking);
  void wake_runners();
  void wake_all();

  // Lets the next work call the host's `wake`. Returns whether the bell has rung.
  bool arm();
  void disarm();
  void disarm_for_good();

  std::mutex mutex_;
  std::map<std::thread::id, std::list<Parking*>> sleepers_;
  std::function<void()> wake_;
  bool is_armed_ = true;
  std::atomic<bool> has_rung_ = false;
};

}  // namespace glp::detail
