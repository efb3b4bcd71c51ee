#include "driver/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "driver/signals.hpp"

namespace glp2cpp::driver {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";

bool on_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

bool terminal_wants_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  return on_terminal() && (refusal == nullptr || *refusal == '\0');
}

Progress::Progress(std::string activity) : activity_(std::move(activity)) {
  if (on_terminal()) {
    // The thread inherits this mask, which leaves every signal to the main thread.
    sigset_t all;
    sigfillset(&all);
    const HeldSignals held(all);
    painter_ = std::thread([this] { show_until_finished(); });
  }
}

Progress::~Progress() {
  if (painter_.joinable()) {
    {
      const std::lock_guard lock(mutex_);
      finished_ = true;
    }
    changed_.notify_one();
    painter_.join();
  }
}

void Progress::show_until_finished() {
  std::unique_lock lock(mutex_);
  int seconds = 0;
  while (!changed_.wait_for(lock, std::chrono::seconds(1), [this] { return finished_; })) {
    ++seconds;
    std::fputs(fmt::format("{}{}... {} s", kEraseLine, activity_, seconds).c_str(), stderr);
  }
  if (seconds > 0) {
    std::fputs(kEraseLine, stderr);
  }
}

}  // namespace glp2cpp::driver
