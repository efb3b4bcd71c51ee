#include "driver/app/agents/crew.hpp"

#include <sys/eventfd.h>

#include <utility>

namespace glp2cpp::app {

Crew::Member::Member() : bell(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {}

void Crew::ring(Member& member) {
  helpless_ -= std::exchange(member.is_helpless, false) ? 1 : 0;
  if (!std::exchange(member.is_rung, true) && member.is_asleep) {
    eventfd_write(member.bell.number(), 1);
  }
}

void Crew::wake(std::size_t member) {
  const std::lock_guard lock(mutex_);
  ring(members_[member]);
}

void Crew::look_for_deadlock() {
  if (helpless_ == running_) {
    for (Member& member : members_) {
      member.is_deadlocked = true;
      ring(member);
    }
  }
}

bool Crew::sleep(std::size_t member, std::vector<int> descriptors, Time deadline, bool helpless) {
  Member& self = members_[member];
  std::unique_lock lock(mutex_);
  if (!self.is_rung) {
    self.is_asleep = true;
    self.is_helpless = helpless;
    helpless_ += helpless ? 1 : 0;
    look_for_deadlock();
    lock.unlock();
    descriptors.push_back(self.bell.number());
    glp::detail::link::await_input(descriptors, deadline);
    lock.lock();
    self.is_asleep = false;
    helpless_ -= std::exchange(self.is_helpless, false) ? 1 : 0;
    if (eventfd_t count = 0; self.is_rung) {
      eventfd_read(self.bell.number(), &count);
    }
  }
  self.is_rung = false;
  return !std::exchange(self.is_deadlocked, false);
}

void Crew::call_off() {
  is_called_off_ = true;
  const std::lock_guard lock(mutex_);
  for (Member& member : members_) {
    ring(member);
  }
}

void Crew::stop(std::size_t member) {
  std::unique_lock lock(mutex_);
  if (!std::exchange(members_[member].has_stopped, true)) {
    --running_;
    look_for_deadlock();
    turn_.notify_all();
  }
  turn_.wait(lock, [&] { return running_ == 0 && next_to_leave_ == member; });
}

void Crew::excuse_from(std::size_t first) {
  const std::lock_guard lock(mutex_);
  running_ -= members_.size() - first;
  turn_.notify_all();
}

void Crew::leave(std::size_t member) {
  stop(member);
  const std::lock_guard lock(mutex_);
  ++next_to_leave_;
  turn_.notify_all();
}

}  // namespace glp2cpp::app
