// The files that wake a sleeping thread.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <glp/keys.hpp>
#include <span>

namespace glp::detail::link {

class Descriptor {
 public:
  // Takes the result of the call that opens it, and throws `LinkError` if that failed.
  explicit Descriptor(int number) : number_(number) {
    if (number < 0) {
      throw LinkError(std::string("cannot open a file to wait on: ") + std::strerror(errno));
    }
  }

  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number_); }

  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

// Blocks the thread, and says whether one of the files is readable before the deadline.
bool await_input(std::span<const int> descriptors, std::chrono::steady_clock::time_point deadline);

}  // namespace glp::detail::link
