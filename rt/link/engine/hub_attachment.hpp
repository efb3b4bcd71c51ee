// Runs a hub inside an `Engine`. All of it needs the engine's lock.
#pragma once

#include <glp/link.hpp>
#include <set>

#include "rt/host/host.hpp"
#include "rt/link/engine/lookout.hpp"
#include "rt/link/hub.hpp"

namespace glp::detail::link {

// The records hold code of the host, which may own handles. So the last reference to one is never
// dropped under the lock, but handed to a task.

struct LinkRecord {
  std::shared_ptr<Link> link;
  std::string address;
  std::function<void(const LinkStatus&)> when_ended;
};

struct ServerRecord {
  std::shared_ptr<Listener> listener;
  Api::OnPeer on_peer;
};

struct NewLink {
  // The host's half of the root variable.
  Term end;
  std::shared_ptr<LinkRecord> record;
};

class HubAttachment final : public Attachment,
                            public Owner,
                            public std::enable_shared_from_this<HubAttachment> {
 public:
  explicit HubAttachment(Host& host) : host_(host), hub_(host.machine(), *this) {}

  // The engine's one, which is made if there is none.
  static HubAttachment& of(Host& host);

  // Makes the root variable and its link. Without a pipe, that waits for a listener to give it one.
  NewLink add_link(std::shared_ptr<const Terms> terms, std::unique_ptr<Pipe> pipe);

  // These throw `LinkError`.
  std::unique_ptr<Pipe> dial(std::string_view address, const LinkOptions& options);
  std::shared_ptr<Listener> add_listener(std::string_view address,
                                         std::shared_ptr<const Terms> terms);

  void add_server(std::shared_ptr<ServerRecord> record) { servers_.insert(std::move(record)); }
  void remove_server(const std::shared_ptr<ServerRecord>& record) { servers_.erase(record); }

  // Calls back, or reports a link that has broken.
  static void announce_end(Host& host, std::shared_ptr<LinkRecord> record);

 private:
  void watch(Term reader, Word id) override { host_.watch(shared_from_this(), reader, id); }
  bool may_act() override { return host_.may_act(); }

  void poll() override;
  void flush() override;
  void before_sleep() override;
  void stopped(const Error& why) override;
  void hear(Word id, Term value) override;
  void handle_dropped() override { hub_.suspect_garbage(); }
  [[nodiscard]] bool keeps_running() const override { return hub_.is_active(); }
  [[nodiscard]] bool holds_engine() const override { return hub_.is_paused(); }
  [[nodiscard]] Clock::time_point deadline() const override { return hub_.deadline(); }

  void post_lookout();
  bool watch_sockets();

  Host& host_;
  Hub hub_;
  std::optional<Lookout> lookout_;
  std::set<std::shared_ptr<LinkRecord>> links_;
  std::set<std::shared_ptr<ServerRecord>> servers_;
};

}  // namespace glp::detail::link
