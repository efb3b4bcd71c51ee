#include "rt/link/pressure.hpp"

#include <utility>

namespace glp::detail::link {
namespace {

constexpr std::size_t kLeastAllowance = std::size_t{8} << 20;
constexpr std::size_t kLeastCredit = kWindow / 4;
constexpr std::chrono::milliseconds kFirstDelay{100};

}  // namespace

// The heap's size includes garbage, so it is collected before the verdict, and after a pause, lest
// the backlog that has gone should raise the next ceiling.
void Brake::apply(bool has_backlog) {
  if (has_backlog != is_applied_) {
    is_applied_ = has_backlog;
    machine_.hold_producers(has_backlog);
    if (std::exchange(is_paused_, false)) {
      machine_.collect();
    }
    allowance_ = std::max(kLeastAllowance, machine_.heap_bytes() / 2);
    ceiling_ = machine_.heap_bytes() + allowance_;
  }
  if (is_applied_ && !is_paused_ && machine_.heap_bytes() > ceiling_ + allowance_) {
    machine_.collect();
    is_paused_ = machine_.heap_bytes() > ceiling_;
    spare_ = 1;
  }
}

void Brake::note_credit(std::size_t bytes) {
  spare_ = std::min<std::ptrdiff_t>(spare_ + static_cast<std::ptrdiff_t>(bytes), kWindow);
}

bool Brake::afford(std::size_t bytes) {
  if (spare_ <= 0) {
    return false;
  }
  spare_ -= static_cast<std::ptrdiff_t>(bytes);
  return true;
}

void Intake::admit(std::string_view message) {
  if (owed_ >= kWindow) {
    throw Violation("data was sent beyond the window");
  }
  owed_ += cost_of(message);
}

std::size_t Intake::take_credit(Clock::time_point now) {
  if (owed_ < kLeastCredit) {
    return 0;
  }
  if (has_appetite()) {
    delay_ = {};
  } else if (!gives_way(now)) {
    return 0;
  }
  give_way_time_ = kNever;
  decoder_.forget_main_stream();
  return std::exchange(owed_, 0);
}

// The goals have reached the end of the stream, or can do nothing until more comes.
bool Intake::has_appetite() {
  if (brake_.is_paused()) {
    return is_peer_paused_ && brake_.afford(owed_);
  }
  const std::optional<std::uint32_t> stream = decoder_.main_stream();
  if (!stream || variables_.is_awaited(*stream)) {
    return true;
  }
  if (machine_.has_work()) {
    return false;
  }
  return variables_.is_any_awaited() || (!machine_.next_deadline() && !owner_.may_act());
}

// What the goals need may still lie behind the backlog, by some way that cannot be seen from here.
// So a window is let in at ever longer intervals, which double unless something is awaited.
bool Intake::gives_way(Clock::time_point now) {
  if (give_way_time_ == kNever) {
    const bool is_needed = !brake_.is_paused() && variables_.is_any_awaited();
    delay_ += is_needed ? kFirstDelay : std::max<Clock::duration>(delay_, kFirstDelay);
    give_way_time_ = now + delay_;
  }
  return now >= give_way_time_;
}

}  // namespace glp::detail::link
