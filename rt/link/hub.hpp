// All the links of one machine. It has no thread of its own; the machine's owner runs it so:
//
//   hub.receive();
//   if (!hub.is_paused()) machine.step();
//   hub.send();
//   if (no goal can run && hub.may_sleep()) wait for a descriptor, a local pipe or the deadline;
//
// A machine has at most one hub. Its destructor does not touch the machine, which may go first.
#pragma once

#include <algorithm>

#include "rt/link/link.hpp"
#include "rt/link/listener.hpp"

namespace glp::detail::link {

class Hub {
 public:
  Hub(Machine& machine, Owner& owner) : surroundings_{machine, owner} {}
  Hub(const Hub&) = delete;
  Hub& operator=(const Hub&) = delete;
  ~Hub();

  // The link then needs a pipe. Once it has ended, only its `status` may be used.
  std::shared_ptr<Link> add(std::shared_ptr<const Terms> terms, Term root, StatusObserver observer);

  void add(std::shared_ptr<Listener> listener) { listeners_.push_back(std::move(listener)); }

  // Starts to connect. Throws `LinkError`.
  std::unique_ptr<Pipe> dial(std::string_view address, const LinkOptions& options);

  // What the owner hears of the readers that it was asked to watch.
  void assigned(Word id, Term value);
  void orphaned(Word id) { surroundings_.anchors.deliver(static_cast<WatchId>(id), kNothing); }

  // The owner has let go of a term, which may have been the last reader of a linked variable.
  void suspect_garbage() { garbage_ = std::max(garbage_, Garbage::Maybe); }

  void receive();

  // May collect.
  void send();

  // While this is true, no goal may run.
  [[nodiscard]] bool is_paused() const { return surroundings_.brake.is_paused(); }

  // Whether any link or listener is left.
  [[nodiscard]] bool is_active() const { return !links_.empty() || !listeners_.empty(); }

  // The last call before the owner blocks. If it says no, another turn is due.
  bool may_sleep();
  [[nodiscard]] Clock::time_point deadline() const;
  [[nodiscard]] std::vector<int> descriptors() const;

  // For an owner who knows that no peer can ever act again.
  void end_in_deadlock();

  // Ends every link without touching the machine, and tells the peers why.
  void evict(const std::string& reason);

 private:
  template <typename Function>
  void for_each_link(Function function);

  void note_activity(Clock::time_point now);
  [[nodiscard]] Clock::time_point collection_time() const;
  void collect_if_due(Clock::time_point now);
  void drop_stuck_links(Clock::time_point now);
  void look_for_deadlock();
  void remove_ended();

  Surroundings surroundings_;
  Machine& machine_ = surroundings_.machine;
  std::shared_ptr<zmq::Context> context_;
  std::vector<std::shared_ptr<Listener>> listeners_;
  std::vector<std::shared_ptr<Link>> links_;

  // Only a collection shows which writers and readers have been dropped.
  enum class Garbage : std::uint8_t { None, Maybe, Surely };
  Garbage garbage_ = Garbage::Maybe;
  std::uint64_t activity_ = 0;
  bool was_slice_long_ = false;
  Clock::time_point last_activity_;
  Clock::time_point last_input_;
  Clock::time_point earliest_collection_;
  std::size_t collections_ = 0;
};

}  // namespace glp::detail::link
