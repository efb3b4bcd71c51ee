// Addresses as users write them, and the rule that a link without keys stays on loopback.
#pragma once

#include <cstdint>
#include <glp/link_options.hpp>

namespace glp::detail::link {

enum class Role : std::uint8_t { Listener, Caller };

struct Address {
  std::string host;

  // Zero lets a listener take any that is free.
  std::uint16_t port = 0;

  [[nodiscard]] bool is_ipv6() const { return host.starts_with('['); }
  [[nodiscard]] bool is_loopback() const;

  // HOST:PORT, and the same as ZeroMQ wants it.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string endpoint() const;
};

// Reads PORT or HOST:PORT, and looks nothing up. Throws `LinkError` if it is neither, or if the
// keys in `options` do not suit the address and the role.
Address read_address(std::string_view text, Role role, const LinkOptions& options);

}  // namespace glp::detail::link
