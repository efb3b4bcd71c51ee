// Links join a variable of one engine to another engine, on another thread or another machine.
// The program cannot tell it from a local variable. Link with `glp2cpp::link`.
//
//   auto [line, link] = glp::connect(engine, social::protocols::alice_1, "7000");
//   social::alice(engine, std::move(line));
//   engine.run();  // until the link has ended
//
// A link works only while its engine runs, so a thread that blocks elsewhere for longer than the
// peer's time-out loses it. A link that is refused or lost is reported by the engine as
// `Fault::Link`, and the readers that it fed throw `Fault::Dropped`.
#pragma once

#include <glp/engine.hpp>
#include <glp/link_options.hpp>
#include <glp/protocol.hpp>

namespace glp {

namespace detail::link {
class LocalPipe;
struct Api;
struct LinkRecord;
struct ServerRecord;
}  // namespace detail::link

// A view of a link. The link goes on if this is destroyed. Any thread may use it.
class Link {
 public:
  [[nodiscard]] LinkStatus status() const;

  // As HOST:PORT, if this side listens. It tells which port was taken for port 0.
  [[nodiscard]] std::string address() const;

  // These run the engine, as `Reader::get` does, and give the status then.
  LinkStatus wait_until_up();
  LinkStatus wait_until_ended();

  // Delivers what has been assigned so far, and then ends the link. It does not wait.
  void close();

  // Has the engine call this when the link has ended, instead of reporting a `Fault::Link`.
  void when_ended(std::function<void(const LinkStatus&)> callback);

 private:
  friend struct detail::link::Api;

  detail::Handle engine_;
  std::shared_ptr<detail::link::LinkRecord> record_;
};

// Takes any number of peers. It goes on if this is destroyed.
class Server {
 public:
  [[nodiscard]] std::string address() const;

  // Takes no more peers. The links that it has made go on.
  void close();

 private:
  friend struct detail::link::Api;

  detail::Handle engine_;
  std::shared_ptr<detail::link::ServerRecord> record_;
};

// One end of a connection between two engines of this process. It may be moved to any thread.
class Wire {
 public:
  static std::pair<Wire, Wire> make_pair();

  Wire(Wire&& other) noexcept;
  Wire& operator=(Wire&& other) noexcept;

  // If it was never connected, the link at the other end is lost.
  ~Wire();

 private:
  friend struct detail::link::Api;

  explicit Wire(std::unique_ptr<detail::link::LocalPipe> pipe);

  std::unique_ptr<detail::link::LocalPipe> pipe_;
};

template <typename End>
struct Linked {
  // For the entry point that the protocol came from, or for the host to use itself.
  End end;
  Link link;
};

namespace detail::link {

template <typename End>
struct PeerOf {
  using Type = Dual<End>;
};

template <typename T>
struct PeerOf<Reader<T>> {
  using Type = Writer<T>;
};

template <typename In, typename Out>
struct PeerOf<Reader<Channel<In, Out>>> {
  using Type = Reader<Channel<Out, In>>;
};

template <typename End>
inline constexpr bool kIsWriter = false;

template <typename T>
inline constexpr bool kIsWriter<Writer<T>> = true;

struct RootType {
  template <typename End>
  RootType(glp::Protocol<End> protocol)
      : table(protocol.table), is_reversed(protocol.is_reversed), is_writer(kIsWriter<End>) {}

  const char* table;
  bool is_reversed;
  bool is_writer;
};

struct Api {
  using OnPeer = std::function<void(Linked<Handle>)>;

  static Linked<Handle> connect(Engine& engine, RootType type, Wire wire,
                                const LinkOptions& options);
  static Linked<Handle> connect(Engine& engine, RootType type, std::string_view address,
                                const LinkOptions& options);
  static Linked<Handle> listen(Engine& engine, RootType type, std::string_view address,
                               const LinkOptions& options);
  static Server serve(Engine& engine, RootType type, std::string_view address, OnPeer on_peer,
                      const LinkOptions& options);

  static glp::Link view(Host& host, std::shared_ptr<LinkRecord> record);

  template <typename End>
  static Linked<End> typed(Linked<Handle> linked) {
    return {Insider::make<End>(std::move(linked.end)), std::move(linked.link)};
  }
};

}  // namespace detail::link

// The protocol of whoever talks to an entry point: the other end of a channel, or else the other
// half of the variable.
template <typename End>
constexpr Protocol<typename detail::link::PeerOf<End>::Type> peer_of(Protocol<End> protocol) {
  return {protocol.table, !protocol.is_reversed};
}

// None of these waits for the peer: what is assigned meanwhile is sent when the link is up. Each
// throws `LinkError` if it cannot start. An address is PORT, on loopback, or HOST:PORT.

template <typename End>
Linked<End> connect(Engine& engine, Protocol<End> protocol, Wire wire,
                    const LinkOptions& options = {}) {
  using detail::link::Api;
  return Api::typed<End>(Api::connect(engine, protocol, std::move(wire), options));
}

template <typename End>
Linked<End> connect(Engine& engine, Protocol<End> protocol, std::string_view address,
                    const LinkOptions& options = {}) {
  using detail::link::Api;
  return Api::typed<End>(Api::connect(engine, protocol, address, options));
}

// For the first peer that passes attestation.
template <typename End>
Linked<End> listen(Engine& engine, Protocol<End> protocol, std::string_view address,
                   const LinkOptions& options = {}) {
  using detail::link::Api;
  return Api::typed<End>(Api::listen(engine, protocol, address, options));
}

// Has the engine call `on_peer(Linked<End>)` for each peer that passes attestation.
template <typename End, typename OnPeer>
Server serve(Engine& engine, Protocol<End> protocol, std::string_view address, OnPeer on_peer,
             const LinkOptions& options = {}) {
  using detail::link::Api;
  const auto erased =
      [shared = std::make_shared<OnPeer>(std::move(on_peer))](Linked<detail::Handle> peer) {
        (*shared)(Api::typed<End>(std::move(peer)));
      };
  return Api::serve(engine, protocol, address, erased, options);
}

}  // namespace glp
