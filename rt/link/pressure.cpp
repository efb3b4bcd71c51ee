#include "rt/link/pressure.hpp"

#include <utility>

namespace glp::detail::link {
namespace {

constexpr std::size_t kLeastAllowance = std::size_t{8} << 20;
constexpr std::size_t kLeastCredit = kWindow / 4;

// Giving way takes a collection, which may have a tenth of the time.
constexpr int kGivingWayShare = 10;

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

std::size_t Intake::take_credit() {
  if (owed_ < kLeastCredit) {
    return 0;
  }
  if (!std::exchange(is_giving_way_, false)) {
    if (!has_appetite()) {
      give_way_time_ = std::min(give_way_time_, Clock::now() + delay_);
      return 0;
    }
    delay_ = kFirstDelay;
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

// A reader may poll instead of waiting, and what the goals need may lie behind the backlog by some
// way that cannot be seen from here. So a window is let in after a delay, which grows for as long
// as the live data does, and doubles unless something is awaited.
void Intake::give_way(Clock::time_point now) {
  if (now < give_way_time_) {
    return;
  }
  is_giving_way_ = true;
  if (brake_.is_paused()) {
    delay_ *= 2;
    return;
  }
  machine_.collect();
  const Clock::duration least =
      std::max<Clock::duration>(kFirstDelay, kGivingWayShare * (Clock::now() - now));
  const std::size_t before = std::exchange(live_bytes_, machine_.heap_bytes());
  if (live_bytes_ <= before) {
    delay_ = least;
  } else {
    delay_ += variables_.is_any_awaited() ? least : std::max(delay_, least);
  }
}

}  // namespace glp::detail::link
