// Wakes an engine when one of its sockets has input. An engine sleeps in its fiber or in the host's
// event loop, neither of which can watch a file for it, so this takes a thread.
#pragma once

#include <memory>
#include <span>
#include <thread>

#include "rt/host/bell.hpp"
#include "rt/link/descriptor.hpp"

namespace glp::detail::link {

class Lookout {
 public:
  // Throws `LinkError`.
  explicit Lookout(std::shared_ptr<Bell> bell);
  Lookout(const Lookout&) = delete;
  Lookout& operator=(const Lookout&) = delete;
  ~Lookout();

  // Waits for input on this thread instead, which saves two wake-ups when a reply comes soon. It
  // holds up the engine and the thread's fibers, so it is brief, and ever rarer while nothing
  // comes.
  bool nap(std::span<const int> descriptors, Clock::time_point deadline);

  // Rings once for each of these that is or becomes readable.
  void arm(std::span<const int> descriptors) const;

 private:
  void keep_watch() const;

  std::shared_ptr<Bell> bell_;
  Descriptor watched_;
  Descriptor stop_;
  std::size_t naps_to_skip_ = 0;
  std::size_t nap_penalty_ = 0;
  std::thread thread_;
};

}  // namespace glp::detail::link
