// Fibers for host code: many of them share a thread, and one that waits lets the others run.
//
// These are Boost fibers, so they mix freely with `boost::fibers::fiber` and its channels and
// mutexes. Unlike those they have a guard page, and AddressSanitizer is told of their stacks.
#pragma once

#include <concepts>
#include <glp/detail/task.hpp>

namespace glp {

class Fiber {
 public:
  static constexpr std::size_t kDefaultStack = std::size_t{256} << 10;

  Fiber() noexcept;

  // The function starts when the calling fiber next waits or yields, and stays on this thread.
  template <std::invocable Function>
  explicit Fiber(Function function, std::size_t stack_bytes = kDefaultStack)
      : Fiber(detail::make_task(std::move(function)), stack_bytes) {}

  Fiber(Fiber&& other) noexcept;
  Fiber& operator=(Fiber&& other) noexcept;

  // Waits for the function. Call `join` first to learn of an exception.
  ~Fiber();

  // Waits for the function to end, and throws what it threw. Only the fiber's thread may call it.
  void join();

 private:
  struct State;

  Fiber(std::unique_ptr<detail::Task> task, std::size_t stack_bytes);

  std::unique_ptr<State> state_;
};

// Let the thread's other fibers run, engines included.
void yield();
void sleep_for(std::chrono::duration<double> duration);

}  // namespace glp
