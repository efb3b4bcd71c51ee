// The command's exit statuses, and the error that ends it with the last of them.
#pragma once

#include <stdexcept>

namespace glp2cpp::driver {

constexpr int kDone = 0;
constexpr int kRejected = 1;
constexpr int kUnusable = 2;

// The usage is bad, or a file or the C++ compiler could not be used. The text is for the user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace glp2cpp::driver
