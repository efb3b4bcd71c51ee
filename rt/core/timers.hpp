// The pending timers of `wait` and `wait_until`.
//
// A timer is a variable that its goal waits on. It fires by being assigned, and is cancelled by
// being assigned early.
#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "rt/core/heap.hpp"

namespace glp::detail {

using Clock = std::chrono::steady_clock;

// What a timer, or any variable that only wakes a goal, is assigned.
inline constexpr Term kSignal = small(0);

class Timers {
 public:
  [[nodiscard]] bool empty() const { return entries_.size() == cancelled_; }

  void start(Clock::time_point deadline, Term writer);

  // Call after assigning the writer of a timer that had not fired.
  void note_cancelled();

  // Searches all the timers, which only a tracer can afford.
  [[nodiscard]] bool has(Term reader) const;

  [[nodiscard]] std::optional<Clock::time_point> next_deadline();

  // Removes the earliest timer if it is due, and gives its writer.
  std::optional<Term> take_due(Clock::time_point now);

  void visit_roots(const RootVisitor& visit);

 private:
  struct Entry {
    Clock::time_point deadline;
    std::uint64_t order = 0;
    Term writer{};
  };

  static bool is_later(const Entry& left, const Entry& right);
  Term pop();

  // A binary heap, earliest first.
  std::vector<Entry> entries_;
  std::size_t cancelled_ = 0;
  std::uint64_t started_ = 0;
};

// Milliseconds since the Unix epoch.
Int epoch_milliseconds();

}  // namespace glp::detail
