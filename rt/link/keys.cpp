// A key file has a key to a line: `glp-public-key-1` or `glp-secret-key-1`, a space, and the key's
// 40 characters of Z85. What follows on the line is a comment, and so is a line that starts with #.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <glp/keys.hpp>

#include "rt/link/wire.hpp"
#include "rt/link/zmq.hpp"

namespace glp {
namespace {

constexpr std::string_view kPublicLabel = "glp-public-key-1 ";
constexpr std::string_view kSecretLabel = "glp-secret-key-1 ";
constexpr std::size_t kKeyLength = 40;
constexpr std::size_t kLargestKeyFile = std::size_t{16} << 20;

using KeyText = std::array<char, kKeyLength + 1>;

// Five characters stand for 32 bits.
bool is_key(std::string_view text) {
  constexpr std::string_view kDigits =
      "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#";
  std::uint64_t group = 0;
  for (std::size_t index = 0; index < text.size(); ++index) {
    const std::size_t digit = kDigits.find(text[index]);
    group = (index % 5 == 0 ? 0 : group * kDigits.size()) + digit;
    if (digit == std::string_view::npos || group > 0xFFFFFFFF) {
      return false;
    }
  }
  return text.size() == kKeyLength;
}

// The text is not shown, since it may be most of a secret.
std::string checked_key(std::string_view text) {
  if (!is_key(text)) {
    throw LinkError("a key is 40 characters of Z85");
  }
  return std::string(text);
}

class KeyFile {
 public:
  KeyFile(std::string path, int flags, mode_t mode = 0)
      : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, mode)) {
    check(descriptor_ >= 0, flags == O_RDONLY ? "read" : "create");
    is_unfinished_ = flags != O_RDONLY;
  }

  KeyFile(const KeyFile&) = delete;
  KeyFile& operator=(const KeyFile&) = delete;

  ~KeyFile() {
    close(descriptor_);
    if (is_unfinished_) {
      unlink(path_.c_str());
    }
  }

  [[nodiscard]] bool is_private() const {
    struct stat status {};
    check(fstat(descriptor_, &status) == 0, "read");
    return (status.st_mode & (S_IRWXG | S_IRWXO)) == 0;
  }

  [[nodiscard]] std::string read_all() const {
    std::string text;
    std::array<char, 4096> block{};
    while (const ssize_t size = read(descriptor_, block.data(), block.size())) {
      check(size > 0, "read");
      text.append(block.data(), static_cast<std::size_t>(size));
      if (text.size() > kLargestKeyFile) {
        throw LinkError(fmt::format("'{}' is too large to be a key file", path_));
      }
    }
    return text;
  }

  void write_all(std::string_view text) const {
    while (!text.empty()) {
      const ssize_t size = write(descriptor_, text.data(), text.size());
      check(size > 0, "write");
      text.remove_prefix(static_cast<std::size_t>(size));
    }
    check(fsync(descriptor_) == 0, "write");
  }

  void keep() { is_unfinished_ = false; }

 private:
  void check(bool succeeded, const char* verb) const {
    if (!succeeded) {
      throw LinkError(fmt::format("cannot {} '{}': {}", verb, path_, std::strerror(errno)));
    }
  }

  std::string path_;
  int descriptor_;
  bool is_unfinished_ = false;
};

std::string complaint_about(std::string_view line, std::string_view label) {
  const bool wants_public = label == kPublicLabel;
  if (line.starts_with(wants_public ? kSecretLabel : kPublicLabel)) {
    return wants_public ? "this is a secret key, and a public one is needed"
                        : "this is a public key, and a secret one is needed";
  }
  return fmt::format("expected `{}KEY`, with a key of 40 characters", label);
}

std::vector<std::string> keys_in(std::string_view text, std::string_view label,
                                 const std::string& path) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  text.remove_prefix(text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0);
  std::vector<std::string> keys;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    line.remove_prefix(std::min(line.find_first_not_of(" \t\r"), line.size()));
    if (line.empty() || line.starts_with('#')) {
      continue;
    }
    const std::string_view rest = line.starts_with(label) ? line.substr(label.size()) : "";
    keys.emplace_back(rest.substr(0, rest.find_first_of(" \t\r")));
    if (!is_key(keys.back())) {
      throw LinkError(fmt::format("{}:{}: {}", path, number, complaint_about(line, label)));
    }
  }
  if (keys.empty()) {
    throw LinkError(fmt::format("'{}' holds no key", path));
  }
  return keys;
}

}  // namespace

PublicKey::PublicKey(std::string_view text) : text_(checked_key(text)) {}

std::vector<PublicKey> PublicKey::load(const std::string& path) {
  std::vector<PublicKey> keys;
  for (const std::string& key : keys_in(KeyFile(path, O_RDONLY).read_all(), kPublicLabel, path)) {
    keys.emplace_back(key);
  }
  return keys;
}

SecretKey::SecretKey(std::string_view text) : text_(checked_key(text)) {}

SecretKey SecretKey::generate() {
  const detail::link::zmq::Library library;
  KeyText public_text{};
  KeyText secret_text{};
  if (library.curve_keypair(public_text.data(), secret_text.data()) != 0) {
    library.fail("make a key");
  }
  return SecretKey(secret_text.data());
}

PublicKey SecretKey::public_key() const {
  const detail::link::zmq::Library library;
  KeyText public_text{};
  if (library.curve_public(public_text.data(), text_.c_str()) != 0) {
    library.fail("derive a public key");
  }
  return PublicKey(public_text.data());
}

SecretKey SecretKey::load(const std::string& path) {
  const KeyFile file(path, O_RDONLY);
  const std::vector<std::string> keys = keys_in(file.read_all(), kSecretLabel, path);
  if (!file.is_private()) {
    throw LinkError(
        fmt::format("the secret key '{}' is open to other users; give it mode 600", path));
  }
  if (keys.size() > 1) {
    throw LinkError(fmt::format("'{}' holds more than one secret key", path));
  }
  return SecretKey(keys.front());
}

void SecretKey::save(const std::string& name) const {
  constexpr int kNew = O_WRONLY | O_CREAT | O_EXCL;
  const std::string comment = detail::link::printable(name.substr(name.rfind('/') + 1));
  if (comment.empty()) {
    throw LinkError(fmt::format("'{}' is not a name for keys", name));
  }
  const std::string public_line =
      fmt::format("{}{} {}\n", kPublicLabel, public_key().text(), comment);
  KeyFile secret_file(name + ".key", kNew, S_IRUSR | S_IWUSR);
  KeyFile public_file(name + ".pub", kNew, S_IRUSR | S_IWUSR | S_IRGRP | S_IROTH);
  secret_file.write_all(fmt::format("{}{}\n", kSecretLabel, text_));
  public_file.write_all(public_line);
  secret_file.keep();
  public_file.keep();
}

}  // namespace glp
