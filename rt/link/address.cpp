#include "rt/link/address.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>

namespace glp::detail::link {
namespace {

constexpr std::string_view kScheme = "tcp://";
constexpr const char* kLoopback = "127.0.0.1";

std::optional<in6_addr> ipv6_in(const std::string& host) {
  in6_addr address{};
  const bool is_address =
      host.starts_with('[') && host.ends_with(']') &&
      inet_pton(AF_INET6, host.substr(1, host.size() - 2).c_str(), &address) == 1;
  return is_address ? std::optional(address) : std::nullopt;
}

// ZeroMQ gives a meaning to other characters, such as `;`.
bool is_host(const std::string& host, Role role) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '.' || letter == '-' || letter == '_';
  };
  return (!host.empty() && std::all_of(host.begin(), host.end(), is_plain)) ||
         (host.find('\0') == std::string::npos && ipv6_in(host)) ||
         (host == "*" && role == Role::Listener);
}

void check_keys(const Address& address, Role role, const LinkOptions& options) {
  if (!options.key && !options.allowed.empty()) {
    throw LinkError("allowed keys are of no use without a secret key for this side");
  }
  if (!options.key && !address.is_loopback()) {
    throw LinkError(fmt::format(
        "{} is not a loopback address, so it needs a secret key and the public keys to allow",
        address.text()));
  }
  if (options.key && role == Role::Listener && options.allowed.empty()) {
    throw LinkError("a listener with a secret key needs the public keys to allow");
  }
  if (options.key && role == Role::Caller && options.allowed.size() != 1) {
    throw LinkError(fmt::format("connecting to {} needs exactly one public key, the listener's",
                                address.text()));
  }
}

}  // namespace

bool Address::is_loopback() const {
  if (const std::optional<in6_addr> address = ipv6_in(host)) {
    return IN6_IS_ADDR_LOOPBACK(&*address);
  }
  in_addr address{};
  return inet_pton(AF_INET, host.c_str(), &address) == 1 &&
         ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
}

std::string Address::text() const {
  return fmt::format("{}:{}", host, port);
}

std::string Address::endpoint() const {
  return fmt::format("{}{}", kScheme, text());
}

Address read_address(std::string_view text, Role role, const LinkOptions& options) {
  const std::string_view bare = text.substr(text.starts_with(kScheme) ? kScheme.size() : 0);
  const std::size_t colon = bare.rfind(':');
  const std::string_view port = bare.substr(colon + 1);
  Address address{colon == std::string_view::npos ? kLoopback : std::string(bare.substr(0, colon))};
  if (address.host == "localhost") {
    address.host = kLoopback;
  }
  const auto [end, error] = std::from_chars(port.data(), port.data() + port.size(), address.port);
  if (error != std::errc() || end != port.data() + port.size() || !is_host(address.host, role) ||
      (address.port == 0 && role == Role::Caller)) {
    throw LinkError(fmt::format("'{}' is not an address: write PORT or HOST:PORT", text));
  }
  check_keys(address, role, options);
  return address;
}

}  // namespace glp::detail::link
