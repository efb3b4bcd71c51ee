// Addresses and keys. Reading an address opens no socket and looks up no name.
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "rt/link/address.hpp"

namespace glp::detail::link {
namespace {

namespace fs = std::filesystem;

template <typename Action>
std::string complaint(Action action) {
  try {
    action();
  } catch (const LinkError& error) {
    return error.what();
  }
  return "none";
}

std::string verdict(std::string_view text, Role role, const LinkOptions& options = {}) {
  return complaint([&] { read_address(text, role, options); });
}

TEST(Address, IsLoopbackUnlessItSaysOtherwise) {
  EXPECT_EQ(read_address("7000", Role::Listener, {}).endpoint(), "tcp://127.0.0.1:7000");
  EXPECT_EQ(read_address("localhost:1", Role::Caller, {}).text(), "127.0.0.1:1");
  EXPECT_EQ(read_address("tcp://127.8.9.1:2", Role::Caller, {}).text(), "127.8.9.1:2");
  EXPECT_EQ(read_address("[::1]:0", Role::Listener, {}).text(), "[::1]:0");
}

TEST(Address, AnyOtherNeedsKeys) {
  const SecretKey key = SecretKey::generate();
  const LinkOptions keyed{.key = key, .allowed = {key.public_key()}};
  for (const std::string host : {"*", "0.0.0.0", "[::]", "192.0.2.1", "127.0.0.1.invalid", "lo"}) {
    EXPECT_EQ(verdict(host + ":7", Role::Listener),
              host +
                  ":7 is not a loopback address, so it needs a secret key and the public keys "
                  "to allow");
    EXPECT_EQ(verdict(host + ":7", Role::Listener, keyed), "none");
  }
  EXPECT_NE(verdict("192.0.2.1:7", Role::Caller), "none");
  EXPECT_EQ(verdict("7", Role::Listener, {.key = key}),
            "a listener with a secret key needs the public keys to allow");
  EXPECT_EQ(verdict("7", Role::Caller, {.key = key}),
            "connecting to 127.0.0.1:7 needs exactly one public key, the listener's");
  EXPECT_EQ(verdict("7", Role::Listener, {.allowed = keyed.allowed}),
            "allowed keys are of no use without a secret key for this side");
}

TEST(Address, MustBeWellFormed) {
  for (const std::string text : {"", "0", ":7", "host", "70000", "-1", "7x", "*:7", "::1:7",
                                 "ipc://file", "127.0.0.1:1;127.0.0.1:2"}) {
    EXPECT_EQ(verdict(text, Role::Caller),
              "'" + text + "' is not an address: write PORT or HOST:PORT");
  }
}

class Keys : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override { fs::remove_all(folder_); }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }

 private:
  std::string folder_ = testing::TempDir() + "keys.XXXXXX";
};

TEST_F(Keys, AreSavedPrivatelyAndNeverReplaced) {
  const SecretKey key = SecretKey::generate();
  key.save(path("a"));
  EXPECT_EQ(fs::status(path("a.key")).permissions(),
            fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(complaint([&] { SecretKey::generate().save(path("a")); }),
            "cannot create '" + path("a.key") + "': File exists");
  EXPECT_EQ(SecretKey::load(path("a.key")).text(), key.text());
  EXPECT_EQ(PublicKey::load(path("a.pub")), std::vector{key.public_key()});

  fs::remove(path("a.key"));
  EXPECT_NE(complaint([&] { key.save(path("a")); }), "none");
  EXPECT_FALSE(fs::exists(path("a.key")));
}

TEST_F(Keys, AreRefusedIfExposedOrMixedUp) {
  SecretKey::generate().save(path("a"));
  EXPECT_EQ(complaint([&] { PublicKey::load(path("a.key")); }),
            path("a.key") + ":1: this is a secret key, and a public one is needed");
  EXPECT_EQ(complaint([&] { SecretKey::load(path("a.pub")); }),
            path("a.pub") + ":1: this is a public key, and a secret one is needed");
  fs::permissions(path("a.key"), fs::perms::group_read, fs::perm_options::add);
  EXPECT_EQ(complaint([&] { SecretKey::load(path("a.key")); }),
            "the secret key '" + path("a.key") + "' is open to other users; give it mode 600");
}

TEST_F(Keys, ComeInListsWithComments) {
  const PublicKey one = SecretKey::generate().public_key();
  const PublicKey other = SecretKey::generate().public_key();
  std::ofstream(path("list")) << "# friends\r\nglp-public-key-1 " << one.text() << "\r\n\n"
                              << "glp-public-key-1 " << other.text() << " Bob's laptop";
  EXPECT_EQ(PublicKey::load(path("list")), (std::vector{one, other}));

  std::ofstream(path("list"), std::ios::app) << "\nglp-public-key-1 " << std::string(40, '#');
  EXPECT_EQ(complaint([&] { PublicKey::load(path("list")); }),
            path("list") + ":5: expected `glp-public-key-1 KEY`, with a key of 40 characters");
}

}  // namespace
}  // namespace glp::detail::link
