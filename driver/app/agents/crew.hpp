// What the threads of one run share: a way to wake each other, and to tell when all have stopped.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <vector>

#include "rt/link/descriptor.hpp"

namespace glp2cpp::app {

class Crew {
 public:
  using Time = std::chrono::steady_clock::time_point;

  explicit Crew(std::size_t size) : members_(size), running_(size) {}

  void wake(std::size_t member);

  // Blocks until the member is woken, a descriptor is readable or the deadline has come. If it is
  // `helpless`, only another member can give it work. Returns false once that is so of all.
  bool sleep(std::size_t member, std::vector<int> descriptors, Time deadline, bool helpless);

  // One member's limit ends the whole run.
  void call_off();
  [[nodiscard]] bool is_called_off() const { return is_called_off_.load(); }

  // Returns when all members have stopped and those before this one have left, so that they print
  // their answers in order.
  void stop(std::size_t member);
  void leave(std::size_t member);

  // For the last members, if they could not be started.
  void excuse_from(std::size_t first);

 private:
  struct Member {
    Member();

    glp::detail::link::Descriptor bell;
    bool is_rung = false;
    bool is_asleep = false;
    bool is_helpless = false;
    bool is_deadlocked = false;
    bool has_stopped = false;
  };

  void ring(Member& member);
  void look_for_deadlock();

  std::mutex mutex_;
  std::condition_variable turn_;
  std::deque<Member> members_;
  std::size_t running_;
  std::size_t helpless_ = 0;
  std::size_t next_to_leave_ = 0;
  std::atomic<bool> is_called_off_ = false;
};

}  // namespace glp2cpp::app
