// The variables that a link shares with its peer, and what there is to tell the peer about them.
//
// An outgoing variable is assigned here and read there; an incoming one, the other way round. Each
// ends with one record from the side that assigns it: its value, or the news that it will have
// none. The side that reads it can hasten that by releasing it.
#pragma once

#include <deque>
#include <glp/link_options.hpp>

#include "rt/link/anchors.hpp"
#include "rt/link/protocol.hpp"
#include "rt/link/table.hpp"

namespace glp::detail::link {

struct Outgoing {
  enum class Stage : std::uint8_t { Watched, Assigned, Dropped };

  StateId state{};
  Stage stage = Stage::Watched;
  WatchId watch{};
  Root value{};

  // A release that the peer sent before it had read this many messages meant an earlier variable
  // of the same number.
  std::uint64_t birth = 0;
};

struct Incoming {
  StateId state{};
  WeakRoot writer{};
  bool is_released = false;
};

class Variables final : private Recipient {
 public:
  Variables(Anchors& anchors, std::size_t limit) : anchors_(anchors), limit_(limit) {}
  Variables(const Variables&) = delete;
  Variables& operator=(const Variables&) = delete;

  // Makes variable 0 of each direction. See `Link` for `root`.
  void open(const Protocol& protocol, Term root);
  void set_peer_limit(std::size_t limit) { peer_limit_ = limit; }

  [[nodiscard]] bool empty() const { return outgoing_.size() + incoming_.size() == 0; }

  // Sending. Each of the first two gives the index that goes on the wire.

  // The peer gets a reader of `term`, which is a reader itself or a value to send later.
  std::uint32_t send_reader(Term term, StateId state, std::uint64_t message);
  std::uint32_t send_writer(Term writer, StateId state);

  // The variable stands from now on for `rest`, the last part of the value that it was assigned.
  void carry_on_sending(std::uint32_t number, Term rest, StateId state);
  void finish_sending(std::uint32_t number) { outgoing_.remove(number); }

  // The variables that have been assigned or dropped, oldest first, and those to release.
  std::deque<std::uint32_t>& due() { return due_; }
  std::vector<std::uint32_t>& unread() { return unread_; }
  [[nodiscard]] bool has_news() const { return !due_.empty() || !unread_.empty(); }

  Outgoing& outgoing(std::uint32_t number) { return outgoing_[number]; }

  // Whether the variable is still there to be released.
  bool is_released(std::uint32_t number);

  // Has `has_caught_up` turn true once every assignment that has been made so far is due.
  void catch_up();
  [[nodiscard]] bool has_caught_up() const { return has_caught_up_; }

  // Receiving. All these throw `Violation` if the peer is wrong.

  // Each gives the term that stands for the new variable here.
  Term receive_reader(std::uint64_t index, StateId state);
  Term receive_writer(std::uint64_t index, StateId state);

  Incoming& incoming(std::uint64_t number);

  // `rest` is the writer that takes over the number, if one does.
  void assign(std::uint32_t number, Term value, Term rest, StateId rest_state);
  void drop(std::uint64_t number);
  void release(std::uint64_t number, std::uint64_t messages_read);

  // Looking after them.

  // After a collection: finds the incoming variables that nobody can read any more.
  void sweep();

  // Whether a goal or the owner waits for that incoming variable, or for any.
  bool is_awaited(std::uint32_t number);
  bool is_any_awaited();

  // Lets go of everything, and notes in `status` what was left.
  void abandon(LinkStatus& status);

 private:
  void hear(std::uint32_t number, Term value) override;
  void follow(std::uint32_t number, Term term);
  void stop_following(const Outgoing& entry);
  void check_own_count() const;
  void check_peer_count(std::uint64_t index) const;
  void note_waiting_goals(LinkStatus& status);

  Anchors& anchors_;
  Machine& machine_ = anchors_.machine();
  std::size_t limit_;
  std::size_t peer_limit_ = limit_;
  Table<Outgoing> outgoing_{0};
  Table<Incoming> incoming_{1};
  std::deque<std::uint32_t> due_;
  std::vector<std::uint32_t> unread_;
  std::optional<WatchId> fence_;
  bool has_caught_up_ = false;
};

}  // namespace glp::detail::link
