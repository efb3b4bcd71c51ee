// The first message of a link, in which a side says what it runs, and the verdict on a pair of
// them.
#pragma once

#include <glp/link_options.hpp>

#include "rt/link/protocol.hpp"

namespace glp::detail::link {

struct Hello {
  // The identity is empty if nothing flows this way. The name is only for messages.
  struct Type {
    std::string identity;
    std::string name;
  };

  Attestation attestation = Attestation::Program;
  std::string program;
  Type sends;
  Type receives;
  LinkLimits limits;
  std::chrono::milliseconds silence{};
};

// Throws `LinkError` if a limit or a time is out of range.
Hello make_hello(const Protocol& protocol, const LinkOptions& options);

std::string hello_message(const Hello& hello);
std::string refusal_message(std::string_view reason);

// Reads the peer's first message. Throws `Violation`, which says what differs, unless the two sides
// fit. Both reach the same verdict.
Hello attest(const Hello& ours, std::string_view message);

}  // namespace glp::detail::link
