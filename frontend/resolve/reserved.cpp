#include "frontend/resolve/reserved.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "frontend/print.hpp"
#include "frontend/resolve/scope.hpp"
#include "frontend/syntax/lexer.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kReservedName{
    Severity::Error, "reserved-name",
    "`{0}` is reserved: only system modules define or call names that start with `_`"};
constexpr Diagnostic<std::string, std::string_view> kNotSupported{Severity::Error, "not-supported",
                                                                  "`{0}` is not supported: {1}"};

struct Unsupported {
  std::string_view name;
  std::size_t arity;
  std::string_view reason;
};

constexpr std::string_view kWidowed = "the runtime does not track who can reach a variable";
constexpr std::string_view kClock = "the runtime has only the real clock";
constexpr std::string_view kPlatform = "it belongs to the Grassroots platform";

// A name is looked for here only if no scope has it.
constexpr auto kUnsupported = std::to_array<Unsupported>({
    {"widowed", 1, kWidowed},
    {"widowed_reader", 1, kWidowed},
    {"widowed_writer", 1, kWidowed},

    {"set_clock", 1, kClock},
    {"start_clock", 1, kClock},
    {"step_clock", 2, kClock},
    {"rated", 2, kClock},

    {"send_to_net", 1, kPlatform},
    {"authorise_link", 2, kPlatform},
    {"self_key", 1, kPlatform},
    {"sign", 3, kPlatform},
    {"signature", 2, kPlatform},
    {"peer_address", 2, kPlatform},
    {"peer_app", 2, kPlatform},
    {"self_app", 2, kPlatform},
    {"punch_udp", 1, kPlatform},
    {"declare", 1, kPlatform},
    {"remove", 1, kPlatform},
    {"place_declare", kAnyArity, kPlatform},
    {"trust_declare", kAnyArity, kPlatform},
    {"decompose_module", 4, kPlatform},
    {"find_type", 3, kPlatform},
    {"opaque_type", 3, kPlatform},
    {"load_file", 2, kPlatform},
    {"compile", 2, kPlatform},
    {"miniapp", kAnyArity, kPlatform},
    {"miniapp_person", kAnyArity, kPlatform},
    {"NetMsg", 1, kPlatform},
    {"GlobalName", 0, kPlatform},
    {"PeerAddress", 0, kPlatform},
    {"PersonChannel", 1, kPlatform},
});

}  // namespace

void report_reserved_name(const Name& name, Diagnostics& diagnostics) {
  diagnostics.emit(kReservedName, name.range, print_name(name.text));
}

bool report_unsupported(const Name& name, std::size_t arity, Diagnostics& diagnostics) {
  for (const Unsupported& entry : kUnsupported) {
    if (entry.name == name.text && (entry.arity == arity || entry.arity == kAnyArity)) {
      const bool is_type = is_upper(name.text.front());
      diagnostics.emit(kNotSupported, name.range,
                       is_type ? name.text : print_indicator(name.text, arity), entry.reason);
      return true;
    }
  }
  return false;
}

bool is_misnamed_self(std::string_view file_name) {
  const auto same_letter = [](char given, char lower) {
    return given == lower || (is_upper(given) && given - 'A' + 'a' == lower);
  };
  return file_name != kSelfFile && std::equal(file_name.begin(), file_name.end(), kSelfFile.begin(),
                                              kSelfFile.end(), same_letter);
}

}  // namespace glp2cpp::frontend
