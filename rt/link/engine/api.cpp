// The functions of <glp/link.hpp>.
#include <glp/link.hpp>

#include "rt/link/engine/hub_attachment.hpp"

namespace glp::detail::link {
namespace {

std::shared_ptr<const Terms> terms_for(RootType type, const LinkOptions& options) {
  using View = Protocol::View;
  const View reversed = type.is_writer ? View::PeerWriter : View::PeerReader;
  return std::make_shared<const Terms>(type.table, options,
                                       type.is_reversed ? reversed : View::Own);
}

// A new link as the host gets it. It is filled under the lock, and must be destroyed outside it.
void hand_over(Linked<Handle>& linked, Host& host, const NewLink& made) {
  linked.end = hold(host, made.end);
  linked.link = Api::view(host, made.record);
  host.stir();
}

// Calls `open(attachment, terms)` under the lock. It gives what `add_link` does.
template <typename Open>
Linked<Handle> open_link(Engine& engine, RootType type, const LinkOptions& options, Open open) {
  Host& host = Insider::host(engine);
  const std::shared_ptr<const Terms> terms = terms_for(type, options);
  Linked<Handle> linked;
  with_access(host, [&] { hand_over(linked, host, open(HubAttachment::of(host), terms)); });
  return linked;
}

// Runs the engine until the link's status passes the test.
template <typename Test>
LinkStatus await_status(Host& host, const Link& link, Test test) {
  return with_access(host, [&] {
    host.wait([&] { return test(link.status()); }, kForever);
    return link.status();
  });
}

Host& host_of(const Handle& engine) {
  return *engine.slot().host;
}

}  // namespace

// An empty slot keeps the engine's lock alive for as long as the view.
glp::Link Api::view(Host& host, std::shared_ptr<LinkRecord> record) {
  glp::Link link;
  link.engine_ = hold(host, kNothing);
  link.record_ = std::move(record);
  return link;
}

Linked<Handle> Api::connect(Engine& engine, RootType type, Wire wire, const LinkOptions& options) {
  if (wire.pipe_ == nullptr) {
    throw Error(Fault::Spent, "the wire has been used or moved from");
  }
  wire.pipe_->set_wake([bell = Insider::host(engine).bell()] { bell->ring(); });
  return open_link(engine, type, options, [&](HubAttachment& attachment, const auto& terms) {
    return attachment.add_link(terms, std::move(wire.pipe_));
  });
}

Linked<Handle> Api::connect(Engine& engine, RootType type, std::string_view address,
                            const LinkOptions& options) {
  return open_link(engine, type, options, [&](HubAttachment& attachment, const auto& terms) {
    return attachment.add_link(terms, attachment.dial(address, options));
  });
}

Linked<Handle> Api::listen(Engine& engine, RootType type, std::string_view address,
                           const LinkOptions& options) {
  return open_link(engine, type, options, [&](HubAttachment& attachment, const auto& terms) {
    const std::shared_ptr<Listener> listener = attachment.add_listener(address, terms);
    NewLink made = attachment.add_link(terms, nullptr);
    made.record->address = listener->address();
    listener->admit_one(made.record->link);
    return made;
  });
}

Server Api::serve(Engine& engine, RootType type, std::string_view address, OnPeer on_peer,
                  const LinkOptions& options) {
  Host& host = Insider::host(engine);
  const std::shared_ptr<const Terms> terms = terms_for(type, options);
  Server server;
  server.record_ = std::make_shared<ServerRecord>(ServerRecord{nullptr, std::move(on_peer)});
  const auto admit = [&host, terms, weak = std::weak_ptr(server.record_)](auto pipe) {
    const NewLink made = HubAttachment::of(host).add_link(terms, std::move(pipe));
    made.record->address = weak.lock()->listener->address();
    Linked<Handle> linked;
    hand_over(linked, host, made);
    host.post(make_task([kept = weak.lock(), peer = std::move(linked)]() mutable {
      kept->on_peer(std::move(peer));
    }));
  };
  with_access(host, [&] {
    HubAttachment& attachment = HubAttachment::of(host);
    server.record_->listener = attachment.add_listener(address, terms);
    server.record_->listener->admit_all(admit);
    attachment.add_server(server.record_);
    server.engine_ = hold(host, kNothing);
  });
  return server;
}

}  // namespace glp::detail::link

namespace glp {

using detail::link::await_status;
using detail::link::host_of;

LinkStatus Link::status() const {
  const detail::Access access(host_of(engine_));
  return record_->link->status();
}

std::string Link::address() const {
  const detail::Access access(host_of(engine_));
  return record_->address;
}

LinkStatus Link::wait_until_up() {
  detail::Host& host = host_of(engine_);
  return await_status(host, *record_->link,
                      [](const LinkStatus& now) { return now.state != LinkState::Connecting; });
}

LinkStatus Link::wait_until_ended() {
  detail::Host& host = host_of(engine_);
  return await_status(host, *record_->link, std::mem_fn(&LinkStatus::has_ended));
}

void Link::close() {
  detail::Host& host = host_of(engine_);
  with_access(host, [&] {
    record_->link->close();
    host.stir();
  });
}

void Link::when_ended(std::function<void(const LinkStatus&)> callback) {
  detail::Host& host = host_of(engine_);
  const detail::Access access(host);
  if (host.is_closed()) {
    return;
  }
  record_->when_ended.swap(callback);
  if (record_->when_ended && record_->link->status().has_ended()) {
    detail::link::HubAttachment::announce_end(host, record_);
  }
}

std::string Server::address() const {
  const detail::Access access(host_of(engine_));
  return record_->listener->address();
}

void Server::close() {
  detail::Host& host = host_of(engine_);
  const detail::Access access(host);
  if (record_->listener->is_open()) {
    record_->listener->close();
    detail::link::HubAttachment::of(host).remove_server(record_);
    host.bell()->ring();
  }
}

Wire::Wire(std::unique_ptr<detail::link::LocalPipe> pipe) : pipe_(std::move(pipe)) {}
Wire::Wire(Wire&& other) noexcept = default;
Wire& Wire::operator=(Wire&& other) noexcept = default;
Wire::~Wire() = default;

std::pair<Wire, Wire> Wire::make_pair() {
  auto [one, other] = detail::link::LocalPipe::make_pair();
  return {Wire(std::move(one)), Wire(std::move(other))};
}

}  // namespace glp
