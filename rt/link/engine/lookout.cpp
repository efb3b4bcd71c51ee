#include "rt/link/engine/lookout.hpp"

#include <sys/epoll.h>
#include <sys/eventfd.h>

#include <algorithm>
#include <array>

#include "rt/link/own_thread.hpp"

namespace glp::detail::link {

Lookout::Lookout(std::shared_ptr<Bell> bell)
    : bell_(std::move(bell)),
      watched_(epoll_create1(EPOLL_CLOEXEC)),
      stop_(eventfd(0, EFD_CLOEXEC)) {
  arm(std::array{stop_.number()});
  thread_ = start_own_thread([this] { keep_watch(); });
}

Lookout::~Lookout() {
  eventfd_write(stop_.number(), 1);
  thread_.join();
}

bool Lookout::nap(std::span<const int> descriptors, Clock::time_point deadline) {
  constexpr std::chrono::milliseconds kNap{1};
  constexpr std::size_t kMostPenalty = 1024;
  if (naps_to_skip_ > 0) {
    --naps_to_skip_;
    return false;
  }
  if (await_input(descriptors, std::min(deadline, Clock::now() + kNap))) {
    nap_penalty_ /= 2;
    return true;
  }
  naps_to_skip_ = nap_penalty_;
  nap_penalty_ = std::min(4 * nap_penalty_ + 1, kMostPenalty);
  return false;
}

// A file that has been closed leaves the set by itself.
void Lookout::arm(std::span<const int> descriptors) const {
  for (const int descriptor : descriptors) {
    epoll_event event{.events = EPOLLIN | EPOLLONESHOT, .data = {.fd = descriptor}};
    if (epoll_ctl(watched_.number(), EPOLL_CTL_MOD, descriptor, &event) != 0) {
      epoll_ctl(watched_.number(), EPOLL_CTL_ADD, descriptor, &event);
    }
  }
}

void Lookout::keep_watch() const {
  while (true) {
    epoll_event event{};
    if (epoll_wait(watched_.number(), &event, 1, -1) != 1) {
      continue;
    }
    if (event.data.fd == stop_.number()) {
      return;
    }
    bell_->ring();
  }
}

}  // namespace glp::detail::link
