// Who runs an engine, and when they sleep.
#include <fmt/core.h>

#include <algorithm>

#include "rt/host/host.hpp"

namespace glp::detail {
namespace {

// A waiter that is always served at once still lets the thread's other fibers run this often.
constexpr std::size_t kSlicesPerYield = 1024;

// How long an engine is idle before its fiber gives back a grown nursery.
constexpr std::chrono::seconds kIdleBeforeTrim(1);

// Saves waking up for a census all the time. A sender that is held up does not wait for this.
constexpr std::chrono::microseconds kLeastCensusPause(250);

// An engine that has work to do pauses this many times longer between censuses.
constexpr int kBusyCensusPatience = 8;

// Goals wait for callbacks that are behind, which keeps a producer from outrunning `for_each`. A
// chain of callbacks may be endless too, so they wait only this many times in a row.
constexpr std::size_t kMostTurnsPassed = 256;

bool is_due(Clock::time_point time) {
  return time != kForever && time <= Clock::now();
}

// Adds to a count for as long as it lives.
class Tally {
 public:
  Tally(std::size_t& count, std::size_t amount) : count_(count), amount_(amount) {
    count_ += amount_;
  }

  Tally(const Tally&) = delete;
  Tally& operator=(const Tally&) = delete;
  ~Tally() { count_ -= amount_; }

 private:
  std::size_t& count_;
  std::size_t amount_;
};

Error callback_error() {
  try {
    throw;
  } catch (const std::exception& exception) {
    return {Fault::Callback, fmt::format("a callback threw: {}", exception.what()),
            std::current_exception()};
  } catch (...) {
    return {Fault::Callback, "a callback threw an exception", std::current_exception()};
  }
}

}  // namespace

class Host::Unlocked {
 public:
  explicit Unlocked(Host& host) : lock_(host.lock_) { lock_.unlock(); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() { lock_.lock(); }

 private:
  Lock& lock_;
};

// A waiter may be the one who was woken to run the engine, so it passes that duty on as it leaves.
class Host::Waiting {
 public:
  explicit Waiting(Host& host) : host_(host) { ++host_.waiters_; }
  Waiting(const Waiting&) = delete;
  Waiting& operator=(const Waiting&) = delete;

  ~Waiting() {
    --host_.waiters_;
    if (host_.has_sleepers_) {
      host_.wake_runners();
    }
  }

 private:
  Host& host_;
};

// Turns.

Clock::time_point Host::next_timer() {
  Clock::time_point next = is_held() ? kForever : machine_->next_deadline().value_or(kForever);
  for (const std::shared_ptr<Attachment>& attachment : attachments_) {
    next = std::min(next, attachment->deadline());
  }
  return next;
}

Clock::time_point Host::next_census() const {
  const bool is_wanted = watches_ > 0 || !senders_without_room_.empty() || joiners_ > 0 ||
                         (options_.on_error && machine_->waiting_count() > abandoned_goals_);
  if (!is_census_stale_ || !is_wanted) {
    return kForever;
  }
  const Clock::duration pause =
      senders_without_room_.empty() ? census_pause_ + kLeastCensusPause : census_pause_;
  return last_census_ + (is_overworked_ ? kBusyCensusPatience * pause : pause);
}

bool Host::is_quiet() {
  return !has_work() && !machine_->has_work() && !machine_->next_deadline() && !can_deliver() &&
         !has_busy_attachment();
}

bool Host::has_busy_attachment() const {
  return std::ranges::any_of(attachments_, &Attachment::keeps_running);
}

bool Host::is_held() const {
  return std::ranges::any_of(attachments_, &Attachment::holds_engine);
}

void Host::call_attachments(void (Attachment::*function)()) {
  for (const std::shared_ptr<Attachment>& attachment : attachments_) {
    std::invoke(function, *attachment);
  }
}

void Host::run_slice() {
  ++slices_;
  is_census_stale_ = true;
  bell_->answer();
  try {
    // Links hold producers for reasons of their own.
    if (unlikely(throttle_.is_closed()) && has_busy_attachment()) {
      open_throttle();
    }
    call_attachments(&Attachment::poll);
    const Progress progress = unlikely(is_held()) ? machine_->tidy() : machine_->step();
    if (unlikely(progress == Progress::HeapLimit)) {
      stop(heap_error());
    }
    call_attachments(&Attachment::flush);
  } catch (const std::bad_alloc&) {
    stop(heap_error());
  }
  if (!senders_without_room_.empty()) {
    review_senders();
  }
  if (unlikely(machine_->has_work() || throttle_.is_closed())) {
    review_throttle();
  }
  is_overworked_ = has_work();
  if (unlikely(!idlers_.empty()) && !is_overworked_) {
    wake_idlers();
  }
}

// Does whatever is due, and says whether anything was.
bool Host::take_turn() {
  if (can_deliver() && ++turns_passed_ < kMostTurnsPassed) {
    return false;
  }
  turns_passed_ = 0;
  const bool runs = has_work() || is_due(next_timer());
  if (runs) {
    run_slice();
  }
  if (!is_due(next_census())) {
    return runs;
  }
  take_census();
  return true;
}

void Host::trim() {
  if (machine_->trim() == Progress::HeapLimit) {
    stop(heap_error());
  }
}

// Callbacks.

bool Host::can_deliver() const {
  return !callbacks_.empty() && !delivering_thread_ && is_at_home();
}

bool Host::is_in_callback() const {
  return delivering_thread_ == std::this_thread::get_id();
}

// Those that are queued meanwhile wait for the next round.
void Host::deliver() {
  // A callback may block, and then somebody else has to run the engine.
  if (has_sleepers_) {
    wake_runners();
  }
  delivering_thread_ = home_;
  for (std::size_t count = callbacks_.size(); count > 0 && !callbacks_.empty(); --count) {
    std::unique_ptr<Task> task = std::move(callbacks_.front());
    callbacks_.pop_front();
    run_callback(std::move(task));
  }
  delivering_thread_.reset();
  wake_idlers();
}

void Host::run_callback(std::unique_ptr<Task> task) {
  std::optional<Error> error;
  {
    const Unlocked unlocked(*this);
    try {
      Task& callback = *task;
      callback.run(std::move(task));
    } catch (...) {
      error = callback_error();
    }
  }
  if (error && !is_closed_) {
    report(*error);
  }
}

// Waiting.

void Host::give_way() {
  const Unlocked unlocked(*this);
  yield();
}

void Host::sleep(Clock::time_point deadline, Slot* slot) {
  call_attachments(&Attachment::before_sleep);
  Parking parking;
  if (slot != nullptr) {
    slot->sleeper = &parking;
  } else {
    idlers_.push_back(&parking);
  }
  has_sleepers_ = true;
  bell_->sleep(parking, lock_, std::min({deadline, next_timer(), next_census()}));
  has_sleepers_ = true;
  if (slot != nullptr) {
    slot->sleeper = nullptr;
  } else {
    std::erase(idlers_, &parking);
  }
}

void Host::wake_runners() {
  has_sleepers_ = false;
  bell_->wake_runners();
}

void Host::wake_idlers() {
  for (Parking* const parking : idlers_) {
    bell_->wake(*parking);
  }
}

// The first slice is run without a look at the clock, since it usually brings the answer.
bool Host::wait(Condition condition, Clock::time_point deadline, Slot* slot) {
  const Waiting waiting(*this);
  if (unlikely(slices_ % kSlicesPerYield == kSlicesPerYield - 1)) {
    ++slices_;
    give_way();
  }
  if (!is_closed_ && has_work()) {
    run_slice();
  }
  for (bool is_first = true;; is_first = false) {
    if (can_deliver()) {
      deliver();
    }
    if (condition() || is_closed_) {
      return true;
    }
    if (slot != nullptr && !slot->lacks_room) {
      watch(*slot);
    }
    if (is_due(deadline) && (!is_first || has_work())) {
      return false;
    }
    if (has_work() || can_deliver()) {
      give_way();
    } else if (!take_turn()) {
      sleep(deadline, slot);
    } else {
      continue;
    }
    if (!is_closed_) {
      take_turn();
    }
  }
}

Report Host::run(Clock::time_point deadline, bool until_no_goals) {
  home_ = std::this_thread::get_id();
  const auto is_over = [&, stops = stops_] {
    if (stops != stops_) {
      return true;
    }
    const bool awaits = statistics().waiting_goals > 0 || callbacks_awaited_ > 0;
    if (is_quiet() && awaits && is_census_stale_ && !until_no_goals) {
      take_census();
    }
    return is_quiet() && !(until_no_goals && awaits);
  };
  {
    const Tally running(runners_, 1);
    const Tally joining(joiners_, until_no_goals ? 1 : 0);
    open_throttle();
    wait(is_over, deadline);
  }
  if (can_deliver()) {
    deliver();
  }
  return take_report();
}

void Host::step() {
  home_ = std::this_thread::get_id();
  bell_->disarm();
  take_turn();
  if (can_deliver()) {
    deliver();
  }
  // Sleepers have an older idea of what is due.
  if (has_sleepers_ && (waiters_ > 0 || fiber_thread_)) {
    wake_runners();
  }
}

Clock::time_point Host::next_step() {
  if (is_closed_) {
    return kForever;
  }
  if (!has_work()) {
    call_attachments(&Attachment::before_sleep);
  }
  has_sleepers_ = true;
  if (bell_->arm() || has_work() || (!callbacks_.empty() && !delivering_thread_)) {
    return Clock::now();
  }
  return std::min(next_timer(), next_census());
}

// The background fiber.

// An exception that left the fiber would end the process.
void Host::live() {
  const Access access(*this);
  while (!is_closed_ && !is_evicted_) {
    try {
      serve_in_background();
    } catch (const std::bad_alloc&) {
      stop(heap_error());
    }
  }
  // Pass on the duty to run the engine.
  wake_runners();
}

void Host::serve_in_background() {
  Parking parking;
  Clock::time_point trim_time = kForever;
  while (!is_closed_ && !is_evicted_) {
    const bool rests = should_rest();
    if ((!rests && take_turn()) || can_deliver()) {
      if (can_deliver()) {
        deliver();
      }
      trim_time = kForever;
      give_way();
    } else if (is_due(trim_time)) {
      trim_time = kForever;
      trim();
    } else {
      call_attachments(&Attachment::before_sleep);
      const bool may_trim = !rests && machine_->heap().has_grown();
      trim_time = may_trim ? Clock::now() + kIdleBeforeTrim : kForever;
      has_sleepers_ = true;
      const std::size_t slices = slices_;
      bell_->sleep(parking, lock_,
                   rests ? kForever : std::min({trim_time, next_timer(), next_census()}));
      has_sleepers_ = true;
      trim_time = slices == slices_ ? trim_time : kForever;
    }
  }
}

void Host::evict() {
  const Access access(*this);
  is_evicted_ = true;
  bell_->wake_all();
}

void Host::depart() {
  const Access access(*this);
  fiber_thread_.reset();
  --references_;
}

}  // namespace glp::detail
