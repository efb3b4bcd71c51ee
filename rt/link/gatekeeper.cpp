#include "rt/link/gatekeeper.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "rt/link/own_thread.hpp"

namespace glp::detail::link {
namespace {

enum RequestPart : std::uint8_t { Version, Serial, Domain, Peer, Routing, Mechanism, Key, Parts };

constexpr std::size_t kKeyBytes = 32;
constexpr std::size_t kMostRefusals = 16;

// Empty unless the caller has proved that it owns a key.
std::string key_in(const zmq::Library& library, const std::vector<std::string>& request) {
  std::array<char, kKeyBytes / 4 * 5 + 1> text{};
  if (request[Mechanism] == "CURVE" && request[Key].size() == kKeyBytes) {
    library.z85_encode(text.data(), reinterpret_cast<const std::uint8_t*>(request[Key].data()),
                       kKeyBytes);
  }
  return text.data();
}

}  // namespace

Gatekeeper::Gatekeeper(const std::shared_ptr<zmq::Context>& context, std::vector<PublicKey> allowed)
    : context_(context), allowed_(std::move(allowed)), socket_(context, ZMQ_REP) {
  socket_.bind("inproc://zeromq.zap.01");
  thread_ = start_own_thread([this] { serve(); });
}

Gatekeeper::~Gatekeeper() {
  context_->shut_down();
  thread_.join();
}

void Gatekeeper::serve() {
  std::vector<std::string> request;
  while (const std::optional<std::string_view> part = socket_.receive(0)) {
    request.emplace_back(*part);
    if (!socket_.has_more_parts()) {
      request.resize(Parts);
      answer(std::exchange(request, {}));
    }
  }
}

// The key becomes the user's name, which ZeroMQ then attaches to each message.
void Gatekeeper::answer(const std::vector<std::string>& request) {
  const std::string key = key_in(context_->library(), request);
  const bool is_allowed = std::ranges::count(allowed_, key, &PublicKey::text) > 0;
  if (const std::lock_guard lock(mutex_); !is_allowed && refusals_.size() < kMostRefusals) {
    refusals_.push_back({.state = LinkState::Refused,
                         .peer = request[Peer],
                         .peer_key = key,
                         .reason = "its key " + key + " is not allowed"});
  }
  const std::array<std::string_view, 5> reply{"1.0", request[Serial], is_allowed ? "200" : "400",
                                              "", key};
  for (const std::string_view part : reply) {
    socket_.send(part, ZMQ_SNDMORE);
  }
  socket_.send("");
}

std::vector<LinkStatus> Gatekeeper::take_refusals() {
  const std::lock_guard lock(mutex_);
  return std::exchange(refusals_, {});
}

}  // namespace glp::detail::link
