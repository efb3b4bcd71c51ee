// What the command does differently when standard error is a terminal.
#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace glp2cpp::driver {

bool terminal_wants_colour();

// Shows what a long step is doing, and for how long, on one line that is erased on destruction.
// A short step shows nothing, and neither does any step when standard error is not a terminal.
class Progress {
 public:
  explicit Progress(std::string activity);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

 private:
  void show_until_finished();

  std::string activity_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool finished_ = false;
  std::thread painter_;
};

}  // namespace glp2cpp::driver
