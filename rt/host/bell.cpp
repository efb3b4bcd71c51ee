#include "rt/host/bell.hpp"

namespace glp::detail {

void Bell::ring() {
  if (!has_rung_.exchange(true)) {
    wake_runners();
  }
}

void Bell::sleep(Parking& parking, Lock& engine_lock, Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  if (has_rung()) {
    return;
  }
  const std::thread::id thread = std::this_thread::get_id();
  std::list<Parking*>& sleepers = sleepers_[thread];
  const auto place = sleepers.insert(sleepers.begin(), &parking);
  engine_lock.unlock();
  parking.park(lock, deadline);
  sleepers.erase(place);
  if (sleepers.empty()) {
    sleepers_.erase(thread);
  }
  lock.unlock();
  engine_lock.lock();
}

void Bell::wake(Parking& parking) {
  const std::lock_guard lock(mutex_);
  parking.unpark();
}

void Bell::wake_runners() {
  const std::lock_guard lock(mutex_);
  for (const auto& [thread, sleepers] : sleepers_) {
    if (!sleepers.empty()) {
      sleepers.front()->unpark();
    }
  }
  if (wake_ && std::exchange(is_armed_, false)) {
    try {
      wake_();
    } catch (...) {
      // The step was not scheduled, so the next work asks again.
      is_armed_ = true;
    }
  }
}

void Bell::wake_all() {
  const std::lock_guard lock(mutex_);
  for (const auto& [thread, sleepers] : sleepers_) {
    for (Parking* const parking : sleepers) {
      parking->unpark();
    }
  }
}

bool Bell::arm() {
  const std::lock_guard lock(mutex_);
  is_armed_ = true;
  return has_rung();
}

void Bell::disarm() {
  const std::lock_guard lock(mutex_);
  is_armed_ = false;
}

void Bell::disarm_for_good() {
  std::function<void()> wake;
  const std::lock_guard lock(mutex_);
  wake.swap(wake_);
}

}  // namespace glp::detail
