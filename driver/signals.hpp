// Delays the signals that stop the command, so that it never leaves a file half made.
#pragma once

#include <csignal>

namespace glp2cpp::driver {

// The signals with which a user or a build tool stops a command, less any that are ignored.
sigset_t stop_signals();

// While one lives, the given signals wait; they take effect when it is destroyed.
class HeldSignals {
 public:
  explicit HeldSignals(const sigset_t& signals = stop_signals());
  ~HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;

 private:
  sigset_t before_{};
};

}  // namespace glp2cpp::driver
