// Back-pressure on the goals that feed the host's streams.
//
// Once a stream is full, the machine is told to set producers aside. They stay there only while
// all that they feed, directly or through waiting goals, is full streams. So nothing that the host
// could be waiting for is ever held up.
#pragma once

#include <deque>
#include <vector>

#include "rt/host/slot.hpp"

namespace glp::detail {

class Throttle {
 public:
  [[nodiscard]] bool is_closed() const { return !backlogs_.empty(); }

  // After a slice, if it has left work or the throttle is closed.
  void review(Machine& machine, std::deque<Slot>& slots);

  void open(Machine& machine);

 private:
  struct Backlog {
    Slot* slot = nullptr;

    // As far as the stream has been counted.
    Root end{};
  };

  void close_if_full(Machine& machine, std::deque<Slot>& slots);
  [[nodiscard]] bool feeds_only_backlogs(Machine& machine) const;

  std::vector<Backlog> backlogs_;
  std::size_t busy_slices_ = 0;

  // In reductions.
  std::size_t next_look_ = 0;
};

// Whether the slot reads a stream that has more unread items than its capacity.
bool is_full(Machine& machine, const Slot& slot);

}  // namespace glp::detail
