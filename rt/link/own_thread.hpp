// The threads that links start for themselves.
#pragma once

#include <pthread.h>

#include <csignal>
#include <glp/keys.hpp>
#include <system_error>
#include <thread>

namespace glp::detail::link {

// The thread takes no signal, so one that the host blocks in order to wait for it stays pending.
// Throws `LinkError`.
template <typename Function>
std::thread start_own_thread(Function function) {
  struct AllSignalsBlocked {
    AllSignalsBlocked() {
      sigset_t all;
      sigfillset(&all);
      pthread_sigmask(SIG_SETMASK, &all, &before);
    }

    ~AllSignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before, nullptr); }

    sigset_t before{};
  };

  const AllSignalsBlocked blocked;
  try {
    return std::thread(std::move(function));
  } catch (const std::system_error& error) {
    throw LinkError(std::string("cannot start a thread: ") + error.what());
  }
}

}  // namespace glp::detail::link
