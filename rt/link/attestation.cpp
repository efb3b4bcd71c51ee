#include "rt/link/attestation.hpp"

#include <fmt/core.h>

#include "rt/link/wire.hpp"

namespace glp::detail::link {
namespace {

constexpr LinkLimits kLeastLimits{.message_bytes = 256 << 10, .depth = 16, .variables = 16};
constexpr std::size_t kGreatestLimit = std::size_t{1} << 30;
constexpr std::chrono::milliseconds kLeastSilence{40};
constexpr std::chrono::milliseconds kLongestTime = std::chrono::hours(24 * 365 * 100);

// Enough of an identity for a person to tell two apart.
constexpr std::size_t kShownDigits = 12;

bool are_in_range(const LinkLimits& limits) {
  return limits.message_bytes >= kLeastLimits.message_bytes && limits.depth >= kLeastLimits.depth &&
         limits.variables >= kLeastLimits.variables &&
         std::max({limits.message_bytes, limits.depth, limits.variables}) <= kGreatestLimit;
}

Hello::Type type_of(const Protocol& protocol, const std::optional<Flow>& flow) {
  return flow ? Hello::Type{flow->identity, protocol[flow->state].name} : Hello::Type{};
}

Output opening(Opening kind) {
  return Output().raw(kMagic).number(kWireVersion).code(kind);
}

void read_opening(Input& input) {
  if (input.size() <= kMagic.size() || input.raw(kMagic.size()) != kMagic) {
    throw Violation("the peer does not speak the GLP link protocol");
  }
  if (const std::uint64_t version = input.number(); version != kWireVersion) {
    throw Violation(fmt::format("the peer speaks version {} of the wire format, and this side {}",
                                version, kWireVersion));
  }
  if (input.code<Opening>() != Opening::Hello) {
    throw Violation("the peer says: " + printable(input.text()));
  }
}

Hello read_hello(std::string_view message) {
  Input input(message);
  read_opening(input);
  Hello hello;
  hello.attestation = input.code<Attestation>();
  hello.program = input.text();
  for (Hello::Type* const type : {&hello.sends, &hello.receives}) {
    type->identity = input.text();
    type->name = input.text();
  }
  hello.limits = {input.number(), input.number(), input.number()};
  const std::uint64_t silence = std::min<std::uint64_t>(input.number(), kLongestTime.count());
  hello.silence = std::chrono::milliseconds(silence);
  input.expect_end();
  if (!are_in_range(hello.limits) || hello.silence < kLeastSilence) {
    throw Violation("the peer's limits are out of range");
  }
  return hello;
}

std::string shown(const Hello::Type& type) {
  if (type.identity.empty()) {
    return "nothing";
  }
  return fmt::format("{} ({})", printable(type.name), printable(type.identity, kShownDigits));
}

std::vector<std::string> differences(const Hello& ours, const Hello& theirs) {
  std::vector<std::string> found;
  if (ours.receives.identity != theirs.sends.identity) {
    found.push_back(fmt::format("the types differ: this side receives {}, and the peer sends {}",
                                shown(ours.receives), shown(theirs.sends)));
  }
  if (ours.sends.identity != theirs.receives.identity) {
    found.push_back(fmt::format("the types differ: this side sends {}, and the peer receives {}",
                                shown(ours.sends), shown(theirs.receives)));
  }
  const bool is_lenient =
      ours.attestation == Attestation::Type && theirs.attestation == Attestation::Type;
  if (!is_lenient && ours.program != theirs.program) {
    found.push_back(fmt::format(
        "the programs differ: this side runs {}, and the peer {}{}",
        printable(ours.program, kShownDigits), printable(theirs.program, kShownDigits),
        found.empty() ? " (the types agree, so both sides could attest the type alone)" : ""));
  }
  return found;
}

}  // namespace

Hello make_hello(const Protocol& protocol, const LinkOptions& options) {
  if (!are_in_range(options.limits)) {
    throw LinkError(
        "a link's limits must allow messages of 256 KiB, a depth of 16 and 16 variables, and none "
        "may pass 2^30");
  }
  if (std::min(options.silence, options.patience) < kLeastSilence ||
      std::max(options.silence, options.patience) > kLongestTime) {
    throw LinkError("a link's silence and patience must lie between 0.04 seconds and a century");
  }
  return {.attestation = options.attestation,
          .program = protocol.program(),
          .sends = type_of(protocol, protocol.outgoing()),
          .receives = type_of(protocol, protocol.incoming()),
          .limits = options.limits,
          .silence = options.silence};
}

std::string hello_message(const Hello& hello) {
  Output output = opening(Opening::Hello);
  output.code(hello.attestation).text(hello.program);
  output.text(hello.sends.identity).text(hello.sends.name);
  output.text(hello.receives.identity).text(hello.receives.name);
  output.number(hello.limits.message_bytes).number(hello.limits.depth);
  output.number(hello.limits.variables).number(hello.silence.count());
  return output.bytes();
}

std::string refusal_message(std::string_view reason) {
  return opening(Opening::Refusal).text(reason).bytes();
}

Hello attest(const Hello& ours, std::string_view message) {
  Hello theirs = read_hello(message);
  std::string reason;
  for (const std::string& difference : differences(ours, theirs)) {
    reason += (reason.empty() ? "" : "; ") + difference;
  }
  if (!reason.empty()) {
    throw Violation(reason);
  }
  return theirs;
}

}  // namespace glp::detail::link
