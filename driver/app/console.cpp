#include "driver/app/console.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <mutex>

#include "driver/app/process.hpp"

namespace glp2cpp::app {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{64} << 10;

// Returns the error, or 0. Whoever shares the descriptor may have made it non-blocking.
// Ctrl-C discards what a slow reader has not taken.
int write_all(int descriptor, std::string_view text) {
  static std::mutex one_thread_at_a_time;
  const std::lock_guard lock(one_thread_at_a_time);
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {
      pollfd room{descriptor, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
    if (is_interrupted()) {
      break;
    }
  }
  return 0;
}

bool terminal_wants_colour() {
  return environment_variable("NO_COLOR").empty() && environment_variable("TERM") != "dumb" &&
         isatty(STDERR_FILENO) != 0;
}

}  // namespace

Console::Console(std::string_view program_name)
    : program_name_(program_name), prints_to_terminal_(isatty(STDOUT_FILENO) != 0) {
  // Saying that memory has run out must not need any.
  buffer_.reserve(kBufferBytes);
}

void Console::choose_colour(std::optional<bool> wanted) {
  has_colour_ = wanted ? *wanted : terminal_wants_colour();
}

void Console::print(std::string_view text) {
  append(STDOUT_FILENO, text);
  if (prints_to_terminal_) {
    flush();
  }
}

// Another thread's output must not come between a line and its end.
void Console::print_line(std::string_view line) {
  if (buffer_.size() + line.size() >= kBufferBytes) {
    flush();
  }
  append(STDOUT_FILENO, line);
  print("\n");
}

void Console::explain(std::string_view text) {
  log(text);
  flush();
}

void Console::log(std::string_view text) {
  append(STDERR_FILENO, text);
}

void Console::announce(std::string_view label, std::string_view text) {
  log(has_colour_ ? "\x1b[1m" : "");
  log(program_name_);
  log(": ");
  log(label);
  log(has_colour_ ? ":\x1b[0m " : ": ");
  log(text);
  explain("\n");
}

void Console::flush() {
  write_through(buffer_);
  buffer_.clear();
}

void Console::append(int descriptor, std::string_view text) {
  if (descriptor != descriptor_ || buffer_.size() + text.size() > kBufferBytes) {
    flush();
    descriptor_ = descriptor;
  }
  if (text.size() > kBufferBytes) {
    write_through(text);
  } else {
    buffer_ += text;
  }
}

// A failure to write to standard error cannot be reported, and loses no result.
void Console::write_through(std::string_view text) {
  if (descriptor_ == STDERR_FILENO) {
    write_all(descriptor_, text);
  } else if (write_error_ == 0) {
    write_error_ = write_all(descriptor_, text);
  }
}

}  // namespace glp2cpp::app
