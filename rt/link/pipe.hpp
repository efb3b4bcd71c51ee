// Carries a link's messages to its peer: whole, once and in order, until it breaks. It never
// blocks.
#pragma once

#include <functional>
#include <glp/link_options.hpp>
#include <memory>
#include <string_view>
#include <utility>

namespace glp::detail::link {

// How much input one turn takes from a pipe or a listener, so that goals get their turns too.
inline constexpr std::size_t kBytesPerTurn = std::size_t{64} << 10;

struct Breakage {
  LinkState state = LinkState::Lost;
  std::string reason;
};

inline constexpr const char* kBrokenConnection = "the connection was broken";
inline constexpr const char* kDeafPeer = "the peer does not read what is sent";

class Pipe {
 public:
  virtual ~Pipe() = default;

  virtual void send(std::string_view message) = 0;

  // Valid until the next call.
  virtual std::optional<std::string_view> receive() = 0;

  // Asked when `receive` has given nothing. Says why nothing more will come, if so.
  virtual std::optional<Breakage> breakage() = 0;

  [[nodiscard]] virtual std::string peer() const = 0;
  [[nodiscard]] virtual std::string peer_key() const { return ""; }

  // Whether the peer could vanish without a word, and must show signs of life.
  [[nodiscard]] virtual bool is_remote() const { return true; }

  // Called now and then, for the checks that cost too much to make on every turn.
  virtual void check() {}

  // A file that becomes readable when there may be input, provided that `has_input` has said no
  // since the pipe was last used. -1 if the pipe wakes its owner in some other way.
  [[nodiscard]] virtual int descriptor() const { return -1; }
  virtual bool has_input() { return false; }
};

// A pipe within a process, between threads or between two machines of one thread.
class LocalPipe final : public Pipe {
 public:
  static std::pair<std::unique_ptr<LocalPipe>, std::unique_ptr<LocalPipe>> make_pair();

  LocalPipe(const LocalPipe&) = delete;
  LocalPipe& operator=(const LocalPipe&) = delete;
  ~LocalPipe() override;

  // `wake` is called on the peer's thread when there is something new here. It may not use a pipe.
  void set_wake(std::function<void()> wake);

  void send(std::string_view message) override;
  std::optional<std::string_view> receive() override;
  std::optional<Breakage> breakage() override;
  [[nodiscard]] std::string peer() const override { return "another engine"; }
  [[nodiscard]] bool is_remote() const override { return false; }

 private:
  struct Mailbox;

  LocalPipe(std::shared_ptr<Mailbox> inbox, std::shared_ptr<Mailbox> outbox)
      : inbox_(std::move(inbox)), outbox_(std::move(outbox)) {}

  std::shared_ptr<Mailbox> inbox_;
  std::shared_ptr<Mailbox> outbox_;

  // Taken from the inbox all at once.
  std::vector<std::string> taken_;
  std::size_t next_ = 0;
};

}  // namespace glp::detail::link
