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

class HubAttachment final : public Attachment,
                            public Owner,
                            public std::enable_shared_from_this<HubAttachment> {
 public:
  explicit HubAttachment(Host& host) : host_(host), hub_(host.machine(), *this) {}

  // The engine's one, which is made if there is none.
  static HubAttachment& of(Host& host);

  // Makes the root variable, and gives the host's half of it with the link, which has no pipe yet.
  std::pair<Term, std::shared_ptr<LinkRecord>> add_link(std::shared_ptr<const Terms> terms);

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

  void poll(Host& host) override;
  void flush(Host& host) override;
  void before_sleep(Host& host) override;
  void stopped(const Error& why) override;
  void assigned(Host& /*host*/, Word id, Term value) override { hub_.assigned(id, value); }
  void orphaned(Host& /*host*/, Word id) override { hub_.orphaned(id); }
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
