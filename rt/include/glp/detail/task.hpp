// Work that is put off: a callback, or the body of a fiber.
#pragma once

#include <chrono>
#include <memory>
#include <utility>

namespace glp {

using Clock = std::chrono::steady_clock;

namespace detail {

class Task {
 public:
  virtual ~Task() = default;

  // A task is given its own ownership, so that it can ask to be run again.
  virtual void run(std::unique_ptr<Task> self) = 0;
};

template <typename Function>
class FunctionTask final : public Task {
 public:
  explicit FunctionTask(Function function) : function_(std::move(function)) {}

  void run(std::unique_ptr<Task> /*self*/) override { function_(); }

 private:
  Function function_;
};

template <typename Function>
std::unique_ptr<Task> make_task(Function function) {
  return std::unique_ptr<Task>(new FunctionTask<Function>(std::move(function)));
}

inline constexpr Clock::time_point kForever = Clock::time_point::max();

// A time-out too long for the clock, such as `hours::max()`, is none.
Clock::time_point deadline_in(std::chrono::duration<double> timeout);

}  // namespace detail
}  // namespace glp
