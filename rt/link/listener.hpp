// The listening end of links between machines: one socket, and a pipe for each caller on it.
//
// A caller gets a pipe only after it has passed attestation, so one that is refused costs nothing.
#pragma once

#include "rt/link/link.hpp"

namespace glp::detail::link {

namespace zmq {
class Context;
}

class Listener {
 public:
  // Gives the pipe to a link.
  using Admit = std::function<void(std::unique_ptr<Pipe>)>;

  // `refused` hears of callers that are turned away. Throws `LinkError`.
  Listener(std::string_view address, std::shared_ptr<const Terms> terms, StatusObserver refused);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener();

  // With the port that it was given, if it asked for any.
  [[nodiscard]] const std::string& address() const { return address_; }

  // It takes callers until it is closed, or only the first for one link.
  void admit_all(Admit admit) { admit_ = std::move(admit); }
  void admit_one(std::shared_ptr<Link> link) { sole_link_ = std::move(link); }

  // The links that it has made go on.
  void close();
  [[nodiscard]] bool is_open() const;

  // For its hub.

  void receive(Clock::time_point now);
  [[nodiscard]] bool has_input() const;
  [[nodiscard]] int descriptor() const;
  [[nodiscard]] Clock::time_point deadline() const;

  // Gives up the port if it is closed and its links have ended, and says whether it did.
  bool retire();
  void evict();

 private:
  struct Switchboard;
  class Extension;

  std::size_t take_message();
  void greet(const std::string& route, std::string_view message);

  std::shared_ptr<const Terms> terms_;
  StatusObserver refused_;
  std::unique_ptr<Switchboard> board_;
  std::string address_;
  Admit admit_;
  std::shared_ptr<Link> sole_link_;
  Clock::time_point next_review_ = kAtOnce;
};

}  // namespace glp::detail::link
