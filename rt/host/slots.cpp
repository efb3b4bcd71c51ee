// The slots of handles, and how a reader's slot learns of its value.
#include <fmt/core.h>

#include <algorithm>

#include "rt/core/print.hpp"
#include "rt/host/host.hpp"

namespace glp::detail {
namespace {

Int token_of(Slot& slot) {
  return reinterpret_cast<Int>(&slot);
}

Slot& slot_of(Int token) {
  return *reinterpret_cast<Slot*>(token);
}

// The part that a frontier waits for.
Term missing_part(Term frontier) {
  return head(tail(frontier));
}

[[gnu::cold, gnu::noinline]] std::shared_ptr<const Error> wrong_type(Machine& machine, Term term) {
  constexpr std::size_t kMostShownBytes = 200;
  const std::string text = Printer(machine, PrintStyle::Answer).print(term, kMostShownBytes);
  return std::make_shared<const Error>(Fault::WrongType,
                                       fmt::format("{} is not a value of the declared type", text));
}

}  // namespace

Slot& Host::add_slot() {
  const Root term = machine_->add_root(kNothing);
  const Root frontier = machine_->add_root(kNothing);
  Slot& slot = slots_.emplace_back();
  slot.host = this;
  slot.term = term;
  slot.frontier = frontier;
  return slot;
}

void Host::recycle(Slot& slot) {
  slot.attachment.reset();
  slot.next_free = std::exchange(free_slots_, &slot);
}

void Host::free_slot(Slot& slot) {
  --references_;
  slot.is_owned = false;
  slot.error.reset();
  if (unlikely(is_closed_)) {
    return;
  }
  move_on(slot, kNothing);
  if (unlikely(slot.lacks_room)) {
    slot.lacks_room = false;
    std::erase(senders_without_room_, &slot);
  }
  if (unlikely(slot.callback != nullptr)) {
    --callbacks_awaited_;
    discard(std::move(slot.callback));
  }
  if (slot.watches == 0) {
    slot.next_free = std::exchange(free_slots_, &slot);
  }
}

void Host::drop(Slot& slot) {
  const bool may_strand = slot.error == nullptr;
  free_slot(slot);
  if (may_strand) {
    call_attachments(&Attachment::handle_dropped);
    stir();
  }
}

void Host::move_on(Slot& slot, Term rest) {
  if (unlikely(slot.excess > 0) && (--slot.excess == 0 || rest == kNothing)) {
    open_throttle();
  }
  term_of(slot) = rest;
  (*machine_)[slot.frontier] = kNothing;
  slot.inspector = nullptr;
  slot.is_watching = false;
}

bool Host::may_act() {
  const auto is_usable = [this](const Slot& slot) {
    const Term term = slot.is_owned ? machine_->resolve(term_of(slot)) : kNothing;
    return term != kNothing && !is_reader(term);
  };
  return !callbacks_.empty() || delivering_thread_ ||
         std::any_of(slots_.begin(), slots_.end(), is_usable);
}

void Host::signal(Slot& slot) {
  if (slot.sleeper != nullptr) {
    bell_->wake(*slot.sleeper);
  }
  if (slot.callback != nullptr) {
    --callbacks_awaited_;
    post(std::move(slot.callback));
  }
}

// Readers.

void Host::inspect(Slot& slot, Inspector inspector) {
  Term& frontier = (*machine_)[slot.frontier];
  slot.is_watching = false;
  inspection_.run(term_of(slot), inspector, frontier);
  if (unlikely(inspection_.rejected_ != kNothing)) {
    slot.error = wrong_type(*machine_, inspection_.rejected_);
  }
}

bool Host::is_settled(Slot& slot, Inspector inspector) {
  if (unlikely(slot.error != nullptr)) {
    return true;
  }
  Term& frontier = (*machine_)[slot.frontier];
  if (slot.inspector != inspector) {
    slot.inspector = inspector;
    frontier = kNothing;
  }
  const Term awaited = is_list(frontier) ? missing_part(frontier) : term_of(slot);
  if (is_reader(machine_->deref(awaited))) {
    return false;
  }
  if (frontier != kNil) {
    inspect(slot, inspector);
  }
  return frontier == kNil;
}

void Host::watch(Slot& slot) {
  was_polled_ = true;
  if (unlikely(slot.excess > 0)) {
    open_throttle();
  }
  if (!slot.is_watching) {
    const Term frontier = (*machine_)[slot.frontier];
    machine_->watch(is_list(frontier) ? missing_part(frontier) : term_of(slot), token_of(slot));
    slot.is_watching = true;
    ++slot.watches;
    ++watches_;
    review_senders();
    stir();
  } else if (has_sleepers_ && has_work()) {
    wake_runners();
  }
}

bool Host::await_settled(Slot& slot, Inspector inspector, Clock::time_point deadline) {
  const auto has_settled = [&] { return is_settled(slot, inspector); };
  return has_settled() || wait(has_settled, deadline, &slot);
}

void Host::when_settled(Slot& slot, Inspector inspector, std::unique_ptr<Task> task) {
  slot.callback = std::move(task);
  ++callbacks_awaited_;
  if (is_settled(slot, inspector)) {
    signal(slot);
  } else {
    watch(slot);
  }
}

// Watches. One may call after its slot has moved on, so it is only a reason to look again.

void Host::watch(const std::shared_ptr<Attachment>& attachment, Term reader, Word id) {
  Slot& slot = new_slot(kNothing);
  slot.attachment = attachment;
  slot.attachment_id = id;
  slot.watches = 1;
  ++watches_;
  free_slot(slot);
  machine_->watch(reader, token_of(slot));
}

// Passes on what the watch of an attachment has heard: a value, or `kNothing`.
Slot& Host::end_watch(Int token, Term value) {
  Slot& slot = slot_of(token);
  --watches_;
  --slot.watches;
  if (!slot.is_owned) {
    if (const std::shared_ptr<Attachment> attachment = slot.attachment.lock()) {
      attachment->hear(slot.attachment_id, value);
    }
    if (slot.watches == 0) {
      recycle(slot);
    }
  }
  return slot;
}

void Host::assigned(Int token, Term value) {
  Slot& slot = end_watch(token, value);
  if (slot.sleeper == nullptr && slot.callback == nullptr) {
    return;
  }
  if (is_settled(slot, slot.inspector)) {
    signal(slot);
  } else {
    watch(slot);
  }
}

void Host::orphaned(Int token) {
  Slot& slot = end_watch(token, kNothing);
  if (!slot.is_owned) {
    return;
  }
  std::string text = "the value will never come, because its writer was dropped";
  if (!last_trouble_.empty()) {
    text += fmt::format("; earlier, {}", last_trouble_);
  }
  slot.error = std::make_shared<const Error>(Fault::Dropped, text);
  signal(slot);
}

}  // namespace glp::detail
