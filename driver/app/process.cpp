#include "driver/app/process.hpp"

#include <poll.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

namespace glp2cpp::app {
namespace {

volatile std::sig_atomic_t interrupt_noted = 0;

void note_interrupt(int /*signal*/) {
  interrupt_noted = 1;
}

}  // namespace

std::string_view environment_variable(const char* name) {
  const char* const value = std::getenv(name);
  return value == nullptr ? "" : value;
}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = note_interrupt;
  sigaction(SIGINT, &action, nullptr);
}

bool is_interrupted() {
  return interrupt_noted != 0;
}

void forget_interrupt() {
  interrupt_noted = 0;
}

// The signal is held back between the test and the sleep, so that it cannot be missed.
void sleep_until(std::chrono::steady_clock::time_point time) {
  constexpr long kBillion = 1'000'000'000;
  sigset_t held{};
  sigset_t usual{};
  sigemptyset(&held);
  sigaddset(&held, SIGINT);
  pthread_sigmask(SIG_BLOCK, &held, &usual);
  const std::chrono::nanoseconds delay = time - std::chrono::steady_clock::now();
  if (!is_interrupted() && delay.count() > 0) {
    const timespec timeout{delay.count() / kBillion, delay.count() % kBillion};
    ppoll(nullptr, 0, &timeout, &usual);
  }
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
}

// The arguments and the environment may take a quarter of the stack, and the machine needs a
// margin beyond its allowance.
std::size_t stack_allowance() {
  constexpr rlim_t kAmple = rlim_t{1} << 20;
  rlimit limit{};
  return getrlimit(RLIMIT_STACK, &limit) == 0 ? std::min(kAmple, limit.rlim_cur / 4) : kAmple;
}

}  // namespace glp2cpp::app
