// The CURVE keys that encrypt links between machines and say who may open one.
//
// Everything here throws `LinkError` if it cannot do what it says.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace glp {

// A link cannot be set up as asked: a bad address, key or limit, or a port that is taken.
class [[gnu::visibility("default")]] LinkError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class PublicKey {
 public:
  // From its 40 characters.
  explicit PublicKey(std::string_view text);

  // Every key of a file. Public key files can be joined with `cat` to make a list.
  static std::vector<PublicKey> load(const std::string& path);

  [[nodiscard]] const std::string& text() const { return text_; }
  bool operator==(const PublicKey&) const = default;

 private:
  std::string text_;
};

class SecretKey {
 public:
  // From its 40 characters.
  explicit SecretKey(std::string_view text);

  static SecretKey generate();

  // Refuses a file that anyone but its owner may read or write.
  static SecretKey load(const std::string& path);

  // Writes `NAME.key`, private to its owner, and `NAME.pub`. Never replaces a file.
  void save(const std::string& name) const;

  [[nodiscard]] PublicKey public_key() const;
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

}  // namespace glp
