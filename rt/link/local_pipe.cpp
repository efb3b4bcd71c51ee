#include <mutex>

#include "rt/link/pipe.hpp"

namespace glp::detail::link {

// The link's window bounds what a mailbox holds.
struct LocalPipe::Mailbox {
  void ring() const {
    if (wake) {
      wake();
    }
  }

  std::mutex mutex;
  std::vector<std::string> messages;
  std::function<void()> wake;
  bool is_sender_gone = false;
};

std::pair<std::unique_ptr<LocalPipe>, std::unique_ptr<LocalPipe>> LocalPipe::make_pair() {
  const auto one = std::make_shared<Mailbox>();
  const auto other = std::make_shared<Mailbox>();
  std::unique_ptr<LocalPipe> first(new LocalPipe(one, other));
  return {std::move(first), std::unique_ptr<LocalPipe>(new LocalPipe(other, one))};
}

LocalPipe::~LocalPipe() {
  set_wake(nullptr);
  const std::lock_guard lock(outbox_->mutex);
  outbox_->is_sender_gone = true;
  outbox_->ring();
}

void LocalPipe::set_wake(std::function<void()> wake) {
  const std::lock_guard lock(inbox_->mutex);
  inbox_->wake = std::move(wake);
  inbox_->ring();
}

void LocalPipe::send(std::string_view message) {
  std::string copy(message);
  const std::lock_guard lock(outbox_->mutex);
  outbox_->messages.push_back(std::move(copy));
  if (outbox_->messages.size() == 1) {
    outbox_->ring();
  }
}

std::optional<std::string_view> LocalPipe::receive() {
  if (next_ == taken_.size()) {
    taken_.clear();
    next_ = 0;
    const std::lock_guard lock(inbox_->mutex);
    taken_.swap(inbox_->messages);
  }
  if (taken_.empty()) {
    return std::nullopt;
  }
  return taken_[next_++];
}

std::optional<Breakage> LocalPipe::breakage() {
  const std::lock_guard lock(inbox_->mutex);
  if (!inbox_->is_sender_gone || !inbox_->messages.empty()) {
    return std::nullopt;
  }
  return Breakage{.reason = "the other end was dropped"};
}

}  // namespace glp::detail::link
