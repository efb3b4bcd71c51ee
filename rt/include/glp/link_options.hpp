// What can be asked of a link, and what it reports. docs/agents.md explains both.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <glp/keys.hpp>
#include <optional>
#include <string>
#include <vector>

namespace glp {

// What two peers must agree on. The stricter of their two choices applies.
enum class Attestation : std::uint8_t {
  // The program's sources, and the type of the link.
  Program,
  // The type alone.
  Type,
};

// What a peer may send. It is told, and cuts larger terms into pieces that fit.
struct LinkLimits {
  // At least 256 KiB. It bounds a single string, which cannot be cut.
  std::size_t message_bytes = std::size_t{4} << 20;

  // At least 16. Nesting in a last argument, as along a list, does not count.
  std::size_t depth = 1024;

  // The variables that the peer has sent and that are still unassigned. At least 16.
  std::size_t variables = std::size_t{1} << 20;
};

struct LinkOptions {
  Attestation attestation = Attestation::Program;
  LinkLimits limits = {};

  // The rest applies only between machines.

  // A peer that is silent for this long is lost.
  std::chrono::milliseconds silence = std::chrono::seconds(10);

  // How long a peer may take to appear, and how long one that reads nothing may hold up others.
  std::chrono::milliseconds patience = std::chrono::seconds(60);

  // This side's key. Without one, a link is not encrypted and stays on loopback.
  std::optional<SecretKey> key = {};

  // For a listener, those who may connect. For a caller, the one key of the listener.
  std::vector<PublicKey> allowed = {};
};

enum class LinkState : std::uint8_t {
  Connecting,
  Up,
  // The rest are final.
  // Nothing more can happen: no variable is left, or every agent waits for another.
  Finished,
  // One side closed the link on purpose, and all that it had assigned was delivered.
  Closed,
  // Attestation or the keys failed. Nothing was delivered.
  Refused,
  // The peer never came, vanished, fell silent or broke the protocol.
  Lost,
};

struct LinkStatus {
  LinkState state = LinkState::Connecting;

  // The peer's address, and its public key if the link is encrypted.
  std::string peer = {};
  std::string peer_key = {};

  // Why the link has ended.
  std::string reason = {};

  // What its end left behind: variables that the peer will now never assign, those that will never
  // reach it, the number of goals that waited for the former, and the first few of those goals.
  std::size_t unassigned = 0;
  std::size_t undelivered = 0;
  std::size_t waiting = 0;
  std::vector<std::string> waiting_goals = {};

  [[nodiscard]] bool has_ended() const { return state > LinkState::Up; }

  // All of the above for a person to read, without a final line end.
  [[nodiscard]] std::string describe() const;
};

}  // namespace glp
