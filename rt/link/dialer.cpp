#include "rt/link/dialer.hpp"

#include <cstring>
#include <utility>

#include "rt/link/address.hpp"
#include "rt/link/wire.hpp"
#include "rt/link/zmq.hpp"

namespace glp::detail::link {
namespace {

constexpr int kRetryMilliseconds = 50;

// A listener hangs up on a caller that has the wrong key for it. So does a forwarded port whose
// listener has yet to start, which is given a second or two.
constexpr int kMostHangUps = 20;

// A call takes one address and three sockets, of which a context has 1,023.
constexpr std::size_t kCallsPerContext = 256;

constexpr int kEvents = ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                        ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL |
                        ZMQ_EVENT_DISCONNECTED;

class Dialer final : public Pipe {
 public:
  Dialer(const std::shared_ptr<zmq::Context>& context, const Address& address,
         const LinkOptions& options)
      : address_(address.text()), monitor_(context, ZMQ_PAIR), socket_(context, ZMQ_DEALER) {
    socket_.prepare_for_links(options.limits.message_bytes, address.is_ipv6());
    socket_.set(ZMQ_RECONNECT_IVL, kRetryMilliseconds);
    if (options.key) {
      listener_key_ = options.allowed.front().text();
      socket_.set(ZMQ_CURVE_SERVERKEY, listener_key_);
      socket_.set(ZMQ_CURVE_PUBLICKEY, options.key->public_key().text());
      socket_.set(ZMQ_CURVE_SECRETKEY, options.key->text());
    }
    const std::string events = context->new_address();
    socket_.monitor(events, kEvents);
    monitor_.connect(events);
    socket_.connect(address.endpoint());
  }

  // ZeroMQ blocks on an event that nobody can take, so the monitor is stopped first.
  ~Dialer() override {
    check();
    socket_.stop_monitor();
    socket_.set_lingering(is_connected_ && !breakage_);
  }

  void send(std::string_view message) override {
    if (!breakage_ && socket_.send(message) != 0) {
      breakage_ = Breakage{.reason = kDeafPeer};
    }
  }

  // ZeroMQ calls again by itself, and a listener that has taken the port since answers with a
  // second opening, maybe before `check` has seen the first connection end.
  std::optional<std::string_view> receive() override {
    const std::optional<std::string_view> message = socket_.receive();
    if (message && message->starts_with(kMagic) && std::exchange(has_heard_opening_, true)) {
      breakage_ = Breakage{.reason = kBrokenConnection};
      return std::nullopt;
    }
    return message;
  }

  std::optional<Breakage> breakage() override { return breakage_; }
  [[nodiscard]] std::string peer() const override { return address_; }
  [[nodiscard]] std::string peer_key() const override { return listener_key_; }
  [[nodiscard]] int descriptor() const override { return socket_.descriptor(); }
  bool has_input() override { return socket_.has_input(); }

  // An event has two parts, of which the first starts with its number.
  void check() override {
    while (const std::optional<std::string_view> part = monitor_.receive()) {
      if (std::uint16_t event = 0; monitor_.has_more_parts() && !breakage_) {
        std::memcpy(&event, part->data(), sizeof(event));
        note(event);
      }
    }
  }

 private:
  void note(int event) {
    if (event == ZMQ_EVENT_HANDSHAKE_SUCCEEDED) {
      is_connected_ = true;
    } else if (is_connected_) {
      breakage_ = Breakage{.reason = kBrokenConnection};
    } else if (event == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH) {
      breakage_ = Breakage{LinkState::Refused, "the listener does not allow this side's key"};
    } else if (event == ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL ||
               (event == ZMQ_EVENT_DISCONNECTED && ++hang_ups_ == kMostHangUps)) {
      breakage_ = Breakage{LinkState::Refused,
                           listener_key_.empty()
                               ? "the handshake failed: the listener needs keys, or is no GLP agent"
                               : "the handshake failed: the listener has another key, or none"};
    }
  }

  std::string address_;
  std::string listener_key_;
  zmq::Socket monitor_;
  zmq::Socket socket_;
  bool is_connected_ = false;
  bool has_heard_opening_ = false;
  int hang_ups_ = 0;
  std::optional<Breakage> breakage_;
};

}  // namespace

std::unique_ptr<Pipe> dial(std::shared_ptr<zmq::Context>& context, std::string_view address,
                           const LinkOptions& options) {
  const Address checked = read_address(address, Role::Caller, options);
  if (context == nullptr || context->address_count() == kCallsPerContext) {
    context = std::make_shared<zmq::Context>();
  }
  return std::make_unique<Dialer>(context, checked, options);
}

}  // namespace glp::detail::link
