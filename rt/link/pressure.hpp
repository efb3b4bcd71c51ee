// Back-pressure. A GLP producer never waits for its consumer, so a link has to make it.
//
// A receiver acknowledges data only as its goals take it up (`Intake`). A sender that has used up
// its window slows the goals that would add to its backlog (`Brake`). Neither may deadlock a
// program that runs in one engine, so both give way where holding on could.
#pragma once

#include "rt/link/decoder.hpp"

namespace glp::detail::link {

inline constexpr Clock::time_point kNever = Clock::time_point::max();
inline constexpr Clock::time_point kAtOnce{};

// First sets producers aside. If the heap grows all the same, it pauses every goal.
class Brake {
 public:
  explicit Brake(Machine& machine) : machine_(machine) {}

  // May collect.
  void apply(bool has_backlog);

  [[nodiscard]] bool is_paused() const { return is_paused_; }

  // Engines that are all paused for each other must each take in something. Taking no more than
  // has gone out keeps the heap from growing.
  void note_credit(std::size_t bytes);
  bool afford(std::size_t bytes);

 private:
  Machine& machine_;
  bool is_applied_ = false;
  bool is_paused_ = false;
  std::size_t ceiling_ = 0;
  std::size_t allowance_ = 0;
  std::ptrdiff_t spare_ = 0;
};

class Intake {
 public:
  Intake(Machine& machine, Owner& owner, Brake& brake, Variables& variables, Decoder& decoder)
      : machine_(machine), owner_(owner), brake_(brake), variables_(variables), decoder_(decoder) {}

  // Throws `Violation` if the peer had no room for the message.
  void admit(std::string_view message);

  void set_peer_paused(bool is_paused) { is_peer_paused_ = is_paused; }

  // The bytes to acknowledge now, or zero.
  std::size_t take_credit();

  // Lets in more although the goals show no need of it, if it is time to. May collect.
  void give_way(Clock::time_point now);

  [[nodiscard]] Clock::time_point deadline() const { return give_way_time_; }

 private:
  static constexpr std::chrono::milliseconds kFirstDelay{10};

  bool has_appetite();

  Machine& machine_;
  Owner& owner_;
  Brake& brake_;
  Variables& variables_;
  Decoder& decoder_;

  std::size_t owed_ = 0;
  bool is_peer_paused_ = false;
  bool is_giving_way_ = false;
  std::size_t live_bytes_ = 0;
  Clock::duration delay_ = kFirstDelay;
  Clock::time_point give_way_time_ = kNever;
};

}  // namespace glp::detail::link
