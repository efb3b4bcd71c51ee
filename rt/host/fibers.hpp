// All that engines need of Boost.Fiber, which no other file includes.
#pragma once

#include <cstddef>
#include <glp/fiber.hpp>
#include <mutex>

namespace glp::detail {

// A condition variable for one waiter, which suspends a fiber and not its thread.
class Parking {
 public:
  Parking();
  Parking(const Parking&) = delete;
  Parking& operator=(const Parking&) = delete;
  ~Parking();

  void park(std::unique_lock<std::mutex>& lock, Clock::time_point deadline);

  // From any thread, which must hold the waiter's mutex.
  void unpark();

 private:
  struct Condition;

  Condition& condition();

  alignas(std::max_align_t) std::byte storage_[32];
};

// What lives in a background fiber. A thread cannot end before its fibers do, so when it is about
// to, its residents are told to leave.
class Resident {
 public:
  // Starts `live` in a fiber on this thread.
  void move_in(std::size_t stack_bytes);

 protected:
  ~Resident() = default;

 private:
  friend class Residents;

  virtual void live() = 0;
  virtual void evict() = 0;

  // The fiber's last word, which may destroy the resident.
  virtual void depart() = 0;

  Resident* previous_ = nullptr;
  Resident* next_ = nullptr;
};

}  // namespace glp::detail
