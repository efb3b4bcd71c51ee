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
void hand_over(Linked<Handle>& linked, Host& host, Term end, std::shared_ptr<LinkRecord> record) {
  linked.end = hold(host, end);
  linked.link = Api::view(host, std::move(record));
  host.stir();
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
  Host& host = Insider::host(engine);
  const std::shared_ptr<const Terms> terms = terms_for(type, options);
  Linked<Handle> linked;
  with_access(host, [&] {
    wire.pipe_->set_wake([bell = host.bell()] { bell->ring(); });
    const auto [end, record] = HubAttachment::of(host).add_link(terms);
    record->link->adopt(std::move(wire.pipe_));
    hand_over(linked, host, end, record);
  });
  return linked;
}

Linked<Handle> Api::connect(Engine& engine, RootType type, std::string_view address,
                            const LinkOptions& options) {
  Host& host = Insider::host(engine);
  const std::shared_ptr<const Terms> terms = terms_for(type, options);
  Linked<Handle> linked;
  with_access(host, [&] {
    HubAttachment& attachment = HubAttachment::of(host);
    std::unique_ptr<Pipe> pipe = attachment.dial(address, options);
    const auto [end, record] = attachment.add_link(terms);
    record->link->adopt(std::move(pipe));
    hand_over(linked, host, end, record);
  });
  return linked;
}

Linked<Handle> Api::listen(Engine& engine, RootType type, std::string_view address,
                           const LinkOptions& options) {
  Host& host = Insider::host(engine);
  const std::shared_ptr<const Terms> terms = terms_for(type, options);
  Linked<Handle> linked;
  with_access(host, [&] {
    HubAttachment& attachment = HubAttachment::of(host);
    const std::shared_ptr<Listener> listener = attachment.add_listener(address, terms);
    const auto [end, record] = attachment.add_link(terms);
    record->address = listener->address();
    listener->admit_one(record->link);
    hand_over(linked, host, end, record);
  });
  return linked;
}

Server Api::serve(Engine& engine, RootType type, std::string_view address, OnPeer on_peer,
                  const LinkOptions& options) {
  Host& host = Insider::host(engine);
  const std::shared_ptr<const Terms> terms = terms_for(type, options);
  Server server;
  server.record_ = std::make_shared<ServerRecord>(ServerRecord{nullptr, std::move(on_peer)});
  const auto admit = [&host, terms, weak = std::weak_ptr(server.record_)](auto pipe) {
    const auto [end, record] = HubAttachment::of(host).add_link(terms);
    record->address = weak.lock()->listener->address();
    record->link->adopt(std::move(pipe));
    Linked<Handle> linked;
    hand_over(linked, host, end, record);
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
  const LinkStatus& status = record_->link->status();
  return with_access(host, [&] {
    host.wait([&] { return status.state != LinkState::Connecting; }, detail::kForever);
    return status;
  });
}

LinkStatus Link::wait_until_ended() {
  detail::Host& host = host_of(engine_);
  const LinkStatus& status = record_->link->status();
  return with_access(host, [&] {
    host.wait([&] { return status.has_ended(); }, detail::kForever);
    return status;
  });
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
