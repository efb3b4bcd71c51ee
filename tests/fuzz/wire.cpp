// Feeds a link the messages of a hostile peer.
//
// The machine under attack passes the stream on to a third one. So whatever its decoder accepts
// must also pass its encoder and a second decoder, and that other link must come to no harm.
//
// An input is a series of messages, each after a byte that gives its length. A length of zero makes
// the machines collect. A valid greeting comes first, unless the first message looks like one.
#include <cstdlib>

#include "tests/unit/link/side.hpp"

namespace glp::detail::link {
namespace {

constexpr std::size_t kTinyNursery = 1024;

class Chain {
 public:
  Chain() {
    auto [hostile, attacked] = LocalPipe::make_pair();
    auto [sending, receiving] = LocalPipe::make_pair();
    peer_ = std::move(hostile);
    const Side::End in = relay_.open(reader_table(), std::move(attacked),
                                     {.limits = {.depth = 16, .variables = 16}});
    const Side::End out = relay_.open(writer_table(), std::move(sending));
    relay_.machine.bind(relay_.machine[out.root], relay_.machine[in.root]);
    relay_.machine.remove_root(in.root);
    relay_.machine.remove_root(out.root);
    end_ = third_.open(reader_table(), std::move(receiving));
  }

  void hear(std::string_view message) {
    if (message.empty()) {
      third_.take(end_.root);
      third_.machine.collect();
      relay_.machine.collect();
    } else {
      peer_->send(message);
    }
    relay_.turn();
    third_.turn();
    if (end_.link->status().state >= LinkState::Closed ||
        relay_.machine.statistics().failures + third_.machine.statistics().failures > 0) {
      std::abort();
    }
  }

  // Walks all that has arrived.
  void look() { third_.text(end_.root); }

 private:
  Side relay_{kFewAtomsProgram, kTinyNursery};
  Side third_{kManyAtomsProgram, kTinyNursery};
  std::unique_ptr<LocalPipe> peer_;
  Side::End end_;
};

void attack(std::string_view input) {
  Chain chain;
  if (input.empty() || !input.substr(1).starts_with(kMagic)) {
    chain.hear(writer_hello());
  }
  while (!input.empty()) {
    const std::string_view message = input.substr(1, static_cast<unsigned char>(input.front()));
    input.remove_prefix(1 + message.size());
    chain.hear(message);
  }
  chain.look();
  chain.hear("");
}

}  // namespace
}  // namespace glp::detail::link

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  glp::detail::link::attack({reinterpret_cast<const char*>(data), size});
  return 0;
}
