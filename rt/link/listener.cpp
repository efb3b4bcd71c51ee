#include "rt/link/listener.hpp"

#include <cerrno>
#include <deque>
#include <unordered_map>

#include "rt/link/address.hpp"
#include "rt/link/gatekeeper.hpp"

namespace glp::detail::link {
namespace {

// How often the callers that the gatekeeper has refused are reported.
constexpr std::chrono::milliseconds kReviewInterval{250};

std::unique_ptr<Gatekeeper> gatekeeper_for(const std::shared_ptr<zmq::Context>& context,
                                           const LinkOptions& options) {
  return options.key ? std::make_unique<Gatekeeper>(context, options.allowed) : nullptr;
}

}  // namespace

struct Listener::Switchboard {
  explicit Switchboard(const LinkOptions& options) : gatekeeper(gatekeeper_for(context, options)) {}

  int send(const std::string& route, std::string_view message) {
    const int error = socket.send(route, ZMQ_SNDMORE);
    return error != 0 ? error : socket.send(message);
  }

  std::shared_ptr<zmq::Context> context = std::make_shared<zmq::Context>();
  std::unique_ptr<Gatekeeper> gatekeeper;
  zmq::Socket socket{context, ZMQ_ROUTER};

  // By the route that ZeroMQ gives a connection. One that is made again has a new route.
  std::unordered_map<std::string, Extension*> extensions;
  bool is_drained = true;
};

class Listener::Extension final : public Pipe {
 public:
  Extension(Switchboard& board, std::string route)
      : board_(board),
        route_(std::move(route)),
        peer_(board.socket.property("Peer-Address")),
        key_(board.socket.property("User-Id")) {
    board_.extensions[route_] = this;
  }

  Extension(const Extension&) = delete;
  Extension& operator=(const Extension&) = delete;
  ~Extension() override { board_.extensions.erase(route_); }

  // A caller may choose its own route, and so could take over that of one who has gone.
  void deliver(std::string_view message) {
    if (!key_.empty() && board_.socket.property("User-Id") != key_) {
      failure_ = EHOSTUNREACH;
    } else {
      inbox_.emplace_back(message);
    }
  }

  void send(std::string_view message) override {
    failure_ = failure_ != 0 ? failure_ : board_.send(route_, message);
  }

  std::optional<std::string_view> receive() override {
    if (inbox_.empty()) {
      return std::nullopt;
    }
    current_ = std::move(inbox_.front());
    inbox_.pop_front();
    return current_;
  }

  std::optional<Breakage> breakage() override {
    if (failure_ == 0 || !board_.is_drained) {
      return std::nullopt;
    }
    return Breakage{.reason = failure_ == EAGAIN ? kDeafPeer : kBrokenConnection};
  }

  [[nodiscard]] std::string peer() const override { return peer_; }
  [[nodiscard]] std::string peer_key() const override { return key_; }
  bool has_input() override { return failure_ != 0; }

 private:
  Switchboard& board_;
  std::string route_;
  std::string peer_;
  std::string key_;
  std::deque<std::string> inbox_;
  std::string current_;
  int failure_ = 0;
};

Listener::Listener(std::string_view address, std::shared_ptr<const Terms> terms,
                   StatusObserver refused)
    : terms_(std::move(terms)), refused_(std::move(refused)) {
  const LinkOptions& options = terms_->options;
  const Address checked = read_address(address, Role::Listener, options);
  board_ = std::make_unique<Switchboard>(options);
  zmq::Socket& socket = board_->socket;
  socket.prepare_for_links(options.limits.message_bytes, checked.is_ipv6());
  socket.set_lingering(true);
  socket.set(ZMQ_ROUTER_MANDATORY, 1);
  if (options.key) {
    socket.set(ZMQ_CURVE_SERVER, 1);
    socket.set(ZMQ_CURVE_SECRETKEY, options.key->text());
    socket.set(ZMQ_ZAP_DOMAIN, "glp");
  }
  const std::string endpoint = socket.bind(checked.endpoint());
  address_ = endpoint.substr(endpoint.rfind('/') + 1);
}

Listener::~Listener() = default;

void Listener::close() {
  admit_ = nullptr;
  sole_link_.reset();
}

bool Listener::is_open() const {
  return admit_ != nullptr || (sole_link_ != nullptr && !sole_link_->status().has_ended());
}

bool Listener::retire() {
  if (!is_open() && board_->extensions.empty()) {
    evict();
  }
  return board_ == nullptr;
}

void Listener::evict() {
  close();
  board_.reset();
}

void Listener::receive(Clock::time_point now) {
  board_->is_drained = false;
  for (std::size_t taken = 0; taken < kBytesPerTurn && !board_->is_drained;) {
    taken += take_message();
  }
  if (board_->gatekeeper != nullptr && now >= next_review_) {
    next_review_ = now + kReviewInterval;
    for (const LinkStatus& refusal : board_->gatekeeper->take_refusals()) {
      refused_(refusal);
    }
  }
}

// Gives its cost. A message of several parts is passed on as an empty one, which is malformed.
std::size_t Listener::take_message() {
  zmq::Socket& socket = board_->socket;
  const std::optional<std::string_view> first = socket.receive();
  if (!first) {
    board_->is_drained = true;
    return 0;
  }
  const std::string route(*first);
  std::string_view message = socket.receive().value_or("");
  while (socket.has_more_parts() && socket.receive()) {
    message = "";
  }
  if (const auto found = board_->extensions.find(route); found != board_->extensions.end()) {
    found->second->deliver(message);
  } else {
    greet(route, message);
  }
  return cost_of(message);
}

// What does not start as a greeting is most likely the last of a link that has ended.
void Listener::greet(const std::string& route, std::string_view message) {
  if (!message.starts_with(kMagic)) {
    board_->send(route, refusal_message("there is no link on this connection"));
    return;
  }
  auto extension = std::make_unique<Extension>(*board_, route);
  try {
    attest(terms_->hello, message);
  } catch (const Violation& violation) {
    extension->send(hello_message(terms_->hello));
    refused_({LinkState::Refused, extension->peer(), extension->peer_key(), violation.what()});
    return;
  }
  extension->deliver(message);
  if (!is_open()) {
    extension->send(refusal_message("this listener takes no more peers"));
  } else if (admit_ != nullptr) {
    admit_(std::move(extension));
  } else {
    std::exchange(sole_link_, nullptr)->adopt(std::move(extension));
  }
}

bool Listener::has_input() const {
  return board_->socket.has_input();
}

int Listener::descriptor() const {
  return board_->socket.descriptor();
}

Clock::time_point Listener::deadline() const {
  if (!board_->is_drained || (!is_open() && board_->extensions.empty())) {
    return kAtOnce;
  }
  return board_->gatekeeper != nullptr && is_open() ? next_review_ : kNever;
}

}  // namespace glp::detail::link
