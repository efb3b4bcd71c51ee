// The threads that links start. They take no signal, so one that the host blocks in order to wait
// for it stays pending.
#pragma once

#include <pthread.h>

#include <csignal>
#include <glp/keys.hpp>
#include <system_error>
#include <thread>

namespace glp::detail::link {

// A thread that is started meanwhile inherits the mask.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before_);
  }

  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

// Throws `LinkError`.
template <typename Function>
std::thread start_own_thread(Function function) {
  const SignalsBlocked blocked;
  try {
    return std::thread(std::move(function));
  } catch (const std::system_error& error) {
    throw LinkError(std::string("cannot start a thread: ") + error.what());
  }
}

}  // namespace glp::detail::link
