// The bytes that cross a link. This is a frozen format: docs/wire-format.md defines it, and any
// change to it needs a new version.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace glp::detail::link {

inline constexpr std::string_view kMagic = "GLPL";
inline constexpr std::uint64_t kWireVersion = 1;

// A side may send data while less than this is unacknowledged.
inline constexpr std::size_t kWindow = std::size_t{256} << 10;

// What a message takes from the window. The floor bounds the number of messages in flight.
constexpr std::size_t cost_of(std::string_view message) {
  return std::max<std::size_t>(message.size(), 256);
}

// Bounds on the names that a side may ask its peer to remember.
inline constexpr std::size_t kMostNames = 4096;
inline constexpr std::size_t kLongestName = 255;

// Follows the magic and the version in a side's first message.
enum class Opening : std::uint8_t { Hello, Refusal };

// The first byte of every later message.
enum class Message : std::uint8_t { Data = 1, Credit, Pulse, Quiet, Close };

// What a data message is a series of.
enum class Record : std::uint8_t { Assign = 1, Drop, Release };

// The first byte of a term.
enum class Node : std::uint8_t {
  Nil,
  Integer,
  Real,
  String,
  Cell,
  Structure,
  Reader,
  Writer,
  Again
};

// A name starts with one of these, or with `FirstKnown` plus the index of a remembered one.
enum class Spelling : std::uint8_t { Once, Remember, FirstKnown };

enum class Farewell : std::uint8_t { Finished, Deadlock, Leaving, Fault };

// Something may not cross the link. It ends that link, and the text is the reason.
class Violation : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Output {
 public:
  template <typename Code>
  Output& code(Code value) {
    bytes_.push_back(static_cast<char>(value));
    return *this;
  }

  Output& number(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) {
      code(value | 0x80);
    }
    return code(value);
  }

  Output& integer(std::int64_t value) {
    return number(static_cast<std::uint64_t>(value) << 1 ^ static_cast<std::uint64_t>(value >> 63));
  }

  Output& real(double value) {
    for (int shift = 0; shift < 64; shift += 8) {
      code(__builtin_bit_cast(std::uint64_t, value) >> shift);
    }
    return *this;
  }

  Output& raw(std::string_view bytes) {
    bytes_ += bytes;
    return *this;
  }

  Output& text(std::string_view bytes) { return number(bytes.size()).raw(bytes); }

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  void clear() { bytes_.clear(); }

 private:
  std::string bytes_;
};

// Throws `Violation` rather than read past the end.
class Input {
 public:
  explicit Input(std::string_view bytes) : rest_(bytes) {}

  [[nodiscard]] std::size_t size() const { return rest_.size(); }
  [[nodiscard]] bool empty() const { return rest_.empty(); }

  std::string_view raw(std::uint64_t size) {
    if (size > rest_.size()) {
      cut_short();
    }
    const std::string_view bytes(rest_.data(), size);
    rest_.remove_prefix(size);
    return bytes;
  }

  template <typename Code = std::uint8_t>
  Code code() {
    return static_cast<Code>(static_cast<std::uint8_t>(raw(1).front()));
  }

  std::uint64_t number() {
    std::uint64_t value = 0;
    for (int shift = 0;; shift += 7) {
      const std::uint64_t byte = code();
      if (shift == 63 && byte > 1) {
        too_large();
      }
      value |= (byte & 0x7F) << shift;
      if (byte < 0x80) {
        return value;
      }
    }
  }

  std::int64_t integer() {
    const std::uint64_t value = number();
    return static_cast<std::int64_t>(value >> 1 ^ (0 - (value & 1)));
  }

  double real() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 8) {
      value |= std::uint64_t{code()} << shift;
    }
    return __builtin_bit_cast(double, value);
  }

  std::string_view text() { return raw(number()); }

  void expect_end() const;

  [[noreturn]] static void cut_short();

 private:
  [[noreturn]] static void too_large();

  std::string_view rest_;
};

// A peer's text, made short and safe to show on a terminal.
std::string printable(std::string_view text, std::size_t most_bytes = 400);

}  // namespace glp::detail::link
