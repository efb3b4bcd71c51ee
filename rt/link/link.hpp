// One conversation with a peer, from attestation to farewell. Its `Hub` gives it its turns.
#pragma once

#include "rt/link/attestation.hpp"
#include "rt/link/encoder.hpp"
#include "rt/link/pipe.hpp"
#include "rt/link/pressure.hpp"

namespace glp::detail::link {

// What this side asks of a link. Throws `LinkError` if the options are out of range.
struct Terms {
  Terms(std::string_view table, LinkOptions link_options, Protocol::View view = Protocol::View::Own)
      : protocol(table, view),
        options(std::move(link_options)),
        hello(make_hello(protocol, options)) {}

  Protocol protocol;
  LinkOptions options;
  Hello hello;
};

// Hears when a link comes up and when it ends. It may build terms and add links, but not step.
using StatusObserver = std::function<void(const LinkStatus&)>;

// What the links of a machine share.
struct Surroundings {
  Machine& machine;
  Owner& owner;
  Anchors anchors{machine, owner};
  Brake brake{machine};
};

class Link {
 public:
  // `root` is the half of the root variable that the local goal does not have: the link stands in
  // for the goal that would hold it.
  Link(Surroundings& surroundings, std::shared_ptr<const Terms> terms, Term root,
       StatusObserver observer);

  [[nodiscard]] const LinkStatus& status() const { return status_; }

  // Until it has a pipe, a link waits for a peer to appear.
  [[nodiscard]] Pipe* pipe() const { return pipe_.get(); }
  void adopt(std::unique_ptr<Pipe> pipe);

  // Delivers what has been assigned so far, and then ends.
  void close();

  // Ends at once, and tells the peer why if it can.
  void fail(const std::string& reason);

  // The same for a machine that has gone. It tells nobody but the peer.
  void evict(const std::string& reason);

  // The parts of a turn, in order.
  void receive(Clock::time_point now);
  void sweep() { variables_.sweep(); }
  void send(Clock::time_point now);
  void acknowledge();

  [[nodiscard]] Clock::time_point deadline() const;
  [[nodiscard]] bool has_backlog() const { return variables_.has_news(); }

  // Whether it has had a backlog for longer than its patience, of which the peer has taken nothing.
  [[nodiscard]] bool is_stuck(Clock::time_point now) const;

  // Changes whenever the peer has sent data.
  [[nodiscard]] std::uint64_t messages_read() const { return decoder_.message_count(); }

  // Finding deadlock. A side is quiet if nothing will come from it unless it is sent more.
  [[nodiscard]] bool is_at_rest() const { return phase_ == Phase::Open && !has_backlog(); }
  [[nodiscard]] bool is_peer_quiet() const { return peer_quiet_at_ == encoder_.message_count(); }
  void say_quiet();
  void end_in_deadlock();

 private:
  enum class Phase : std::uint8_t { Greeting, Open, Parting, Over };

  void read_messages(Clock::time_point now);
  void read_hello(std::string_view message);
  void read_message(std::string_view message);
  void read_credit(std::uint64_t bytes);
  void read_farewell(Farewell farewell, std::string_view text);
  void keep_time(Clock::time_point now);
  [[nodiscard]] Clock::time_point give_up_time() const;
  [[nodiscard]] bool may_send() const { return phase_ == Phase::Open && in_flight_ < kWindow; }

  void send_pulse();
  void send_farewell(Farewell farewell, std::string_view text);
  void part(Farewell farewell, LinkState state, const std::string& reason);
  void let_go();
  void end(LinkState state, std::string reason);

  Brake& brake_;
  std::shared_ptr<const Terms> terms_;
  StatusObserver observer_;
  std::unique_ptr<Pipe> pipe_;
  Variables variables_;
  Encoder encoder_;
  Decoder decoder_;
  Intake intake_;

  Phase phase_ = Phase::Greeting;
  LinkStatus status_;
  bool has_more_input_ = false;
  bool has_said_paused_ = false;
  std::size_t in_flight_ = 0;
  std::optional<std::uint64_t> quiet_at_;
  std::optional<std::uint64_t> peer_quiet_at_;

  // How it ends if the peer returns its farewell.
  Breakage parting_;

  // Patience runs from the first turn, however long the owner takes to give it.
  std::optional<Clock::time_point> last_heard_;
  Clock::time_point backlog_time_ = kNever;
  Clock::time_point next_tick_ = kAtOnce;
  Clock::duration tick_;
};

}  // namespace glp::detail::link
