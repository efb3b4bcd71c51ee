// A peer that is wrong, byte by byte. The bytes also pin the wire format.
#include <gtest/gtest.h>

#include "tests/unit/link/side.hpp"

namespace glp::detail::link {
namespace {

using namespace std::string_literals;

struct Victim {
  explicit Victim(const std::string& hello = writer_hello(), const LinkOptions& options = {}) {
    auto [one, other] = LocalPipe::make_pair();
    peer = std::move(one);
    end = side.open(reader_table(), std::move(other), options);
    hear(hello);
  }

  void hear(const std::string& message) {
    peer->send(message);
    side.turn();
  }

  [[nodiscard]] const LinkStatus& status() const { return end.link->status(); }

  Side side;
  std::unique_ptr<LocalPipe> peer;
  Side::End end;
};

std::string functor_bytes(const std::string& name, char arity) {
  return "\5\0"s + static_cast<char>(name.size()) + name + arity;
}

// A data message that adds an item to the stream.
std::string item(const std::string& term) {
  return "\1\1\0\4"s + term + "\x08";
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (; count > 0; --count) {
    all += text;
  }
  return all;
}

TEST(Wire, TheDocumentedExampleIsRead) {
  Victim victim;
  victim.hear("\1\1\0\4\5\1\3add\1\1\x0A\4\5\1\4read\1\7\0\x08"s);
  EXPECT_EQ(victim.side.text(victim.end.root), "[add(5), read(X1) | X2?]");

  victim.side.take(victim.end.root);
  victim.side.machine.bind(field(victim.side.take(victim.end.root), 1), small(-3));
  victim.side.turn();
  std::string last;
  while (const std::optional<std::string_view> message = victim.peer->receive()) {
    last = *message;
  }
  EXPECT_EQ(last, "\1\1\1\1\5");
}

TEST(Wire, EveryAlternativeOfATypeIsAccepted) {
  Victim victim;
  for (const std::string& note :
       {"\3\0\3low"s, "\1\2"s, "\2\0\0\0\0\0\0\4\x40"s, functor_bytes("none", 0)}) {
    victim.hear(item(functor_bytes("note", 1) + note));
  }
  EXPECT_EQ(victim.side.text(victim.end.root),
            "[note(low), note(1), note(2.5), note(none()) | X1?]");
}

TEST(Wire, AWrongMessageEndsTheLinkWithItsReason) {
  const std::string add = functor_bytes("add", 1);
  const std::string note = functor_bytes("note", 1);
  const std::string data = functor_bytes("data", 1);
  const std::string any = functor_bytes("any", 1);
  std::string readers = any + functor_bytes("f", 20);
  for (char index = 1; index <= 20; ++index) {
    readers += "\6"s + index;
  }
  const std::pair<std::string, std::string> cases[] = {
      {"", "a message is cut short"},
      {"\x09", "there is no message of kind 9"},
      {"\1\x09", "there is no record of kind 9"},
      {"\3\0\0"s, "a message has bytes after its end"},
      {"\2\1", "it acknowledges data that was not sent"},
      {"\2" + repeated("\xFF", 10), "a number has more than 64 bits"},
      {"\1\1\2\0"s, "variable 2 is unknown"},
      {"\1\2\7", "variable 7 is unknown"},
      {"\1\3\0\0"s, "variable 0 is unknown"},
      {"\1\1\0\0\1\0\0"s, "variable 0 is assigned a second time"},
      {item(add + "\6\5"), "variable 10 is numbered out of turn"},
      {item(add + "\6\0"s), "variable 0 is sent while it is still in use"},
      {"\1\1\0\1\2"s, "1 stands where the type is Stream(Request)"},
      {"\1\1\0\6\1"s, "a term of kind 6 cannot stand here"},
      {item(add + "\x08"), "a term of kind 8 cannot stand here"},
      {item(add + "\0"s), "[] stands where the type is Integer"},
      {item(add + "\4\0\0"s), "a list stands where the type is Integer"},
      {item(add + "\7\0"s), "a writer stands where the type is Integer"},
      {item(functor_bytes("read", 1) + "\6\1"),
       "something other than a writer stands where the type is Integer?"},
      {item(functor_bytes("add", 2) + "\1\2\1\2"),
       "the structure add/2 stands where the type is Request"},
      {item(functor_bytes("\x1B[2J", 0)),
       "the structure '\\x1b[2J'/0 stands where the type is Request"},
      {item(note + "\3\0\4high"s), "high stands where the type is Note"},
      {item(note + "\1\4"), "2 stands where the type is Note"},
      {item(note + "\2\0\0\0\0\0\0\0\x40"s), "2.0 stands where the type is Note"},
      {item(data + functor_bytes("f", 1) + "\7\0"s), "a writer stands where the type is Term"},
      {item(data + functor_bytes(".", 2) + "\0\0"s),
       "the structure '.'/2 stands where the type is Term"},
      {item(data + "\3\5"), "name 5 is unknown"},
      {item(data + "\3\1\x80\2" + repeated("n", 256)),
       "the names to remember are too many or too long"},
      {item(data + "\5\0\1f\xFF\xFF\xFF\7"s), "a message is cut short"},
      {item(data + repeated("\4", 16) + repeated("\0"s, 17)), "a term is nested more than 16 deep"},
      {item(readers), "more than 16 variables are outstanding"},
      {repeated("\1", (256 << 10) + 1), "it has 262145 bytes, and the limit is 262144"},
  };
  for (const auto& [message, reason] : cases) {
    Victim victim(writer_hello(), {.limits = {256 << 10, 16, 16}});
    victim.hear(message);
    EXPECT_EQ(victim.status().state, LinkState::Lost) << reason;
    EXPECT_EQ(victim.status().reason, "a message was refused: " + reason);
    victim.side.machine.collect();
    EXPECT_FALSE(is_list(victim.side.machine.resolve(victim.side.machine[victim.end.root])));
  }
}

TEST(Wire, DataBeyondTheWindowIsRefused) {
  Victim victim;
  for (int count = 0; count < 4 * 1024 && !victim.status().has_ended(); ++count) {
    victim.peer->send(item(functor_bytes("add", 1) + "\1\2"));
    victim.side.hub.receive();
  }
  EXPECT_EQ(victim.status().reason, "a message was refused: data was sent beyond the window");
}

TEST(Wire, AFaultOnOneLinkSparesAnother) {
  Victim victim;
  auto [friendly, other] = LocalPipe::make_pair();
  const Side::End spared = victim.side.open(reader_table(), std::move(other));
  friendly->send(writer_hello());
  victim.hear("\1\1\2\0"s);
  friendly->send(item(functor_bytes("add", 1) + "\1\2"));
  victim.side.turn();
  EXPECT_EQ(victim.status().state, LinkState::Lost);
  EXPECT_EQ(victim.side.text(spared.root), "[add(1) | X1?]");
}

std::string hello_of(const std::string& root, Attestation attestation = Attestation::Program) {
  return hello_message(Terms(root + std::string(kRequestStates), {attestation}).hello);
}

TEST(Attestation, ARefusalSaysWhatDiffered) {
  const std::pair<std::string, std::string> cases[] = {
      {"GET / HTTP/1.1", "the peer does not speak the GLP link protocol"},
      {"GLPL\2", "the peer speaks version 2 of the wire format, and this side 1"},
      {refusal_message("full"), "the peer says: full"},
      {writer_hello().substr(0, 12), "a message is cut short"},
      {hello_of("pdef >0/123"),
       "the programs differ: this side runs abc, and the peer def (the types agree, so both sides "
       "could attest the type alone)"},
      {hello_of("pabc >2/456"),
       "the types differ: this side receives Stream(Request) (123), and the peer sends Integer "
       "(456)"},
      {hello_of("pabc <0/123"),
       "the types differ: this side receives Stream(Request) (123), and the peer sends nothing; "
       "the types differ: this side sends nothing, and the peer receives Stream(Request) (123)"},
  };
  for (const auto& [hello, reason] : cases) {
    const Victim victim(hello);
    EXPECT_EQ(victim.status().state, LinkState::Refused);
    EXPECT_EQ(victim.status().reason, reason);
  }
}

TEST(Attestation, TheTypeAloneSufficesOnlyIfBothSaySo) {
  const auto state = [](Attestation ours, Attestation theirs, const char* root) {
    return Victim(hello_of(root, theirs), {ours}).status().state;
  };
  EXPECT_EQ(state(Attestation::Type, Attestation::Type, "pdef >0/123"), LinkState::Up);
  EXPECT_EQ(state(Attestation::Type, Attestation::Type, "pdef >0/456"), LinkState::Refused);
  EXPECT_EQ(state(Attestation::Type, Attestation::Program, "pdef >0/123"), LinkState::Refused);
  EXPECT_EQ(state(Attestation::Program, Attestation::Type, "pdef >0/123"), LinkState::Refused);
}

}  // namespace
}  // namespace glp::detail::link
