#include "rt/link/hub.hpp"

#include <utility>

#include "rt/link/dialer.hpp"

namespace glp::detail::link {
namespace {

// An idle machine is collected after this, but for no more than a hundredth of its time.
constexpr std::chrono::milliseconds kIdleBeforeCollection{5};
constexpr int kCollectionShare = 100;

constexpr std::uint64_t kLongSliceReductions = 20'000;

}  // namespace

Hub::~Hub() {
  evict("its engine has gone");
}

void Hub::evict(const std::string& reason) {
  for_each_link([&](Link& link) { link.evict(reason); });
  for (const std::shared_ptr<Listener>& listener : listeners_) {
    listener->evict();
  }
  links_.clear();
  listeners_.clear();
  context_.reset();
}

std::shared_ptr<Link> Hub::add(std::shared_ptr<const Terms> terms, Term root,
                               StatusObserver observer) {
  links_.push_back(
      std::make_shared<Link>(surroundings_, std::move(terms), root, std::move(observer)));
  return links_.back();
}

std::unique_ptr<Pipe> Hub::dial(std::string_view address, const LinkOptions& options) {
  return link::dial(context_, address, options);
}

// News that has waited for one long slice is not made to wait for another.
void Hub::assigned(Word id, Term value) {
  if (std::exchange(was_slice_long_, false)) {
    machine_.interrupt();
  }
  surroundings_.anchors.deliver(static_cast<WatchId>(id), value);
}

// Observers may add links meanwhile.
template <typename Function>
void Hub::for_each_link(Function function) {
  for (std::size_t index = 0; index < links_.size(); ++index) {  // NOLINT(*-loop-convert)
    function(*links_[index]);
  }
}

// A turn.

void Hub::receive() {
  const Clock::time_point now = Clock::now();
  for (std::size_t index = 0; index < listeners_.size(); ++index) {  // NOLINT(*-loop-convert)
    listeners_[index]->receive(now);
  }
  for_each_link([this, now](Link& link) {
    const std::uint64_t before = link.messages_read();
    link.receive(now);
    last_input_ = link.messages_read() == before ? last_input_ : now;
  });
}

void Hub::send() {
  const Clock::time_point now = Clock::now();
  note_activity(now);
  collect_if_due(now);
  if (collections_ != machine_.heap().collections()) {
    collections_ = machine_.heap().collections();
    for_each_link([](Link& link) { link.sweep(); });
  }
  for_each_link([now](Link& link) { link.send(now); });
  drop_stuck_links(now);
  surroundings_.brake.apply(std::ranges::any_of(links_, &Link::has_backlog));
  for_each_link([](Link& link) { link.acknowledge(); });
  remove_ended();
  look_for_deadlock();
}

void Hub::note_activity(Clock::time_point now) {
  const std::uint64_t activity = machine_.statistics().reductions;
  was_slice_long_ = activity - activity_ > kLongSliceReductions;
  if (activity != activity_ || last_input_ > last_activity_) {
    activity_ = activity;
    last_activity_ = now;
    suspect_garbage();
  }
}

Clock::time_point Hub::collection_time() const {
  if (garbage_ == Garbage::Surely) {
    return earliest_collection_;
  }
  if (garbage_ == Garbage::None || links_.empty() || machine_.has_work()) {
    return kNever;
  }
  return std::max(earliest_collection_, last_activity_ + kIdleBeforeCollection);
}

void Hub::collect_if_due(Clock::time_point now) {
  if (now >= collection_time()) {
    garbage_ = Garbage::None;
    machine_.collect();
    earliest_collection_ = now + kCollectionShare * (Clock::now() - now);
  }
}

// A peer that takes nothing may hold up its own conversation for ever, but not those of others.
void Hub::drop_stuck_links(Clock::time_point now) {
  if (links_.size() < 2 || (!is_paused() && machine_.nothing_else_can_run())) {
    return;
  }
  for_each_link([now](Link& link) {
    if (link.is_stuck(now)) {
      link.fail("what was sent was left unread for too long, which held up other links");
    }
  });
}

// Goals that waited for a link may hold the writers that the other links wait for.
void Hub::remove_ended() {
  if (std::erase_if(links_, [](const auto& link) { return link->status().has_ended(); }) > 0) {
    garbage_ = links_.empty() ? Garbage::None : Garbage::Surely;
  }
  std::erase_if(listeners_, [](const auto& listener) { return listener->retire(); });
}

// A side tells a peer that it is quiet once all its other peers have told it so. Where links form
// no cycle, some side then hears it from all, and that shows that nothing will ever happen again.
void Hub::look_for_deadlock() {
  if (garbage_ != Garbage::None || !machine_.nothing_else_can_run() || machine_.has_work() ||
      machine_.next_deadline() || !std::ranges::all_of(links_, &Link::is_at_rest) ||
      std::ranges::any_of(listeners_, &Listener::is_open) || surroundings_.owner.may_act()) {
    return;
  }
  const auto lively =
      std::ranges::count_if(links_, [](const auto& link) { return !link->is_peer_quiet(); });
  for_each_link([lively](Link& link) {
    if (lively == 0) {
      link.end_in_deadlock();
    } else if (lively == 1 && !link.is_peer_quiet()) {
      link.say_quiet();
    }
  });
}

void Hub::end_in_deadlock() {
  for_each_link([](Link& link) { link.end_in_deadlock(); });
}

// Between turns.

// The owner may have begun to wait since the last turn, which can make credit due.
bool Hub::may_sleep() {
  for_each_link([](Link& link) { link.acknowledge(); });
  look_for_deadlock();
  const auto has_input = [](const std::shared_ptr<Link>& link) {
    return link->pipe() != nullptr && link->pipe()->has_input();
  };
  return std::ranges::none_of(links_, has_input) &&
         std::ranges::none_of(listeners_, &Listener::has_input);
}

Clock::time_point Hub::deadline() const {
  const bool is_swept = links_.empty() || collections_ == machine_.heap().collections();
  Clock::time_point deadline = is_swept ? collection_time() : kAtOnce;
  for (const std::shared_ptr<Link>& link : links_) {
    deadline = std::min(deadline, link->deadline());
  }
  for (const std::shared_ptr<Listener>& listener : listeners_) {
    deadline = std::min(deadline, listener->deadline());
  }
  return deadline;
}

std::vector<int> Hub::descriptors() const {
  std::vector<int> found;
  for (const std::shared_ptr<Link>& link : links_) {
    if (link->pipe() != nullptr && link->pipe()->descriptor() >= 0) {
      found.push_back(link->pipe()->descriptor());
    }
  }
  for (const std::shared_ptr<Listener>& listener : listeners_) {
    found.push_back(listener->descriptor());
  }
  return found;
}

}  // namespace glp::detail::link
