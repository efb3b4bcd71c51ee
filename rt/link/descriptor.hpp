// An open file of the kinds that wake a sleeping thread.
#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <glp/keys.hpp>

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

}  // namespace glp::detail::link
