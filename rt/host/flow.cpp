// Back-pressure in both directions, and the census that finds out what nobody can supply or read.
//
// A stream's writer has credit for as many items as its capacity. The credit is renewed when the
// reader is seen waiting at the stream's end. A reader that never gets there, because it lags by a
// few items or has gone, is left to the census, which counts the unread items.
#include <algorithm>

#include "rt/host/census.hpp"
#include "rt/host/host.hpp"

namespace glp::detail {
namespace {

// A census is followed by a pause, so that they take about a fiftieth of an engine's time at most.
constexpr std::chrono::nanoseconds kCensusPausePerStep(300);

// A stage that keeps up may feed one that does not. So a sender that had to wait gives a busy
// engine one more slice for each so many bytes of heap, which slows it as the backlog grows.
constexpr std::size_t kHeapBytesPerSlice = std::size_t{256} << 10;

bool has_waiters(Term writer) {
  return *address(writer) != kUnbound;
}

}  // namespace

void Host::append(Slot& slot, Term item) {
  Machine& machine = *machine_;
  const Term writer = term_of(slot);
  const Term rest = machine.new_writer();
  const bool is_caught_up = has_waiters(writer) && !machine.has_work();
  machine.bind(writer, machine.list(item, reader_of(rest)));
  term_of(slot) = rest;
  if (is_caught_up && !slot.lacks_room) {
    slot.credit = slot.capacity;
  }
  slot.credit -= slot.credit > 0 ? 1 : 0;
  stir();
  collect_if_due();
}

void Host::grant(Slot& slot, std::size_t credit) {
  slot.credit = credit;
  slot.lacks_room = false;
  signal(slot);
}

void Host::review_senders() {
  std::erase_if(senders_without_room_, [this](Slot* slot) {
    if (has_waiters(term_of(*slot))) {
      grant(*slot, slot->capacity);
    }
    return !slot->lacks_room;
  });
}

bool Host::has_room(Slot& slot) {
  if (likely(slot.credit > 0) || slot.error != nullptr) {
    return true;
  }
  was_polled_ = true;
  if (!slot.lacks_room) {
    slot.lacks_room = true;
    senders_without_room_.push_back(&slot);
    review_senders();
    if (slot.lacks_room) {
      open_throttle();
    }
    stir();
  }
  return !slot.lacks_room;
}

bool Host::await_room(Slot& slot, Clock::time_point deadline) {
  const auto is_ready = [&] { return has_room(slot); };
  if (!is_ready() && !wait(is_ready, deadline, &slot)) {
    return false;
  }
  if (slot.error == nullptr && deadline == kForever) {
    std::size_t slices = machine_->heap_bytes() / kHeapBytesPerSlice;
    for (; slices > 0 && slot.error == nullptr && has_work(); --slices) {
      wait([] { return true; }, kForever);
    }
  }
  return true;
}

void Host::when_room(Slot& slot, std::unique_ptr<Task> task) {
  if (slot.callback != nullptr) {
    --callbacks_awaited_;
    discard(std::move(slot.callback));
  }
  slot.callback = std::move(task);
  ++callbacks_awaited_;
  if (has_room(slot)) {
    signal(slot);
  }
}

void Host::open_throttle() {
  if (throttle_.is_closed()) {
    throttle_.open(*machine_);
    stir();
  }
}

// `run` promises all that can happen, and a sender may need the producers to make room for it.
void Host::review_throttle() {
  if (runners_ == 0 && senders_without_room_.empty() && !has_busy_attachment()) {
    throttle_.review(*machine_, slots_);
  }
}

// The throttle stops only producers. But when a stream is full and the host wants nothing else, the
// background fiber need not run any goal.
bool Host::should_rest() {
  const bool is_wanted = std::exchange(was_polled_, false) || waiters_ > 0 ||
                         callbacks_awaited_ > 0 || bell_->has_rung() || has_busy_attachment();
  return !is_wanted && is_overworked_ && has_work() &&
         std::ranges::any_of(slots_, [this](const Slot& slot) { return is_full(*machine_, slot); });
}

void Host::take_census() {
  Census census(*machine_);
  for (const Slot* const slot : senders_without_room_) {
    census.follow_stream(term_of(*slot));
  }
  census.take();
  std::erase_if(senders_without_room_, [&](Slot* slot) {
    const std::optional<std::size_t> unread = census.unread_items(term_of(*slot));
    if (!unread) {
      slot->capacity = kUnbounded;
    }
    if (unread.value_or(0) < slot->capacity) {
      grant(*slot, slot->capacity - unread.value_or(0));
    }
    return !slot->lacks_room;
  });
  const std::vector<Term*> stranded = census.stranded_goals();
  last_census_ = Clock::now();
  census_pause_ = census.steps() * kCensusPausePerStep;
  is_census_stale_ = false;
  if (!stranded.empty()) {
    machine_->give_up(stranded);
    if (!attachments_.empty()) {
      bell_->ring();
    }
    wake_idlers();
  }
}

}  // namespace glp::detail
