#include "rt/link/descriptor.hpp"

#include <poll.h>

#include <vector>

namespace glp::detail::link {

bool await_input(std::span<const int> descriptors, std::chrono::steady_clock::time_point deadline) {
  constexpr long kBillion = 1'000'000'000;
  const std::chrono::nanoseconds delay = deadline - std::chrono::steady_clock::now();
  if (delay.count() <= 0) {
    return false;
  }
  std::vector<pollfd> files;
  files.reserve(descriptors.size());
  for (const int descriptor : descriptors) {
    files.push_back({descriptor, POLLIN, 0});
  }
  const timespec timeout{delay.count() / kBillion, delay.count() % kBillion};
  return ppoll(files.data(), files.size(), &timeout, nullptr) > 0;
}

}  // namespace glp::detail::link
