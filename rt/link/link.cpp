#include "rt/link/link.hpp"

#include <fmt/core.h>

namespace glp::detail::link {
namespace {

constexpr std::chrono::milliseconds kTickWhileConnecting{50};
constexpr std::chrono::milliseconds kLongestTick{1000};
constexpr int kTicksPerSilence = 4;

constexpr const char* kAllDone = "every variable has been assigned or dropped";
constexpr const char* kAllWait = "no agent can assign the variables that are left";

std::string seconds_text(std::chrono::duration<double> time) {
  return fmt::format("{} s", time.count());
}

}  // namespace

Link::Link(Surroundings& surroundings, std::shared_ptr<const Terms> terms, Term root,
           StatusObserver observer)
    : brake_(surroundings.brake),
      terms_(std::move(terms)),
      observer_(std::move(observer)),
      variables_(surroundings.anchors, terms_->options.limits.variables),
      encoder_(surroundings.machine, terms_->protocol, variables_),
      decoder_(surroundings.machine, terms_->protocol, variables_, terms_->options.limits.depth),
      intake_(surroundings.machine, surroundings.owner, brake_, variables_, decoder_),
      tick_(kTickWhileConnecting) {
  variables_.open(terms_->protocol, root);
}

void Link::adopt(std::unique_ptr<Pipe> pipe) {
  pipe_ = std::move(pipe);
  status_.peer = pipe_->peer();
  status_.peer_key = pipe_->peer_key();
  pipe_->send(hello_message(terms_->hello));
  has_more_input_ = true;
}

// Receiving.

void Link::receive(Clock::time_point now) {
  last_heard_ = last_heard_.value_or(now);
  if (pipe_ != nullptr) {
    if (now >= next_tick_) {
      pipe_->check();
    }
    read_messages(now);
  }
  if (pipe_ != nullptr && !has_more_input_) {
    if (std::optional<Breakage> breakage = pipe_->breakage()) {
      end(breakage->state, std::move(breakage->reason));
    }
  }
  if (phase_ != Phase::Over) {
    keep_time(now);
  }
}

void Link::read_messages(Clock::time_point now) {
  has_more_input_ = false;
  for (std::size_t taken = 0; pipe_ != nullptr && !has_more_input_;) {
    const std::optional<std::string_view> message = pipe_->receive();
    if (!message) {
      return;
    }
    last_heard_ = now;
    taken += cost_of(*message);
    has_more_input_ = taken >= kBytesPerTurn;
    if (phase_ == Phase::Greeting) {
      read_hello(*message);
      continue;
    }
    try {
      read_message(*message);
    } catch (const Violation& violation) {
      fail(fmt::format("a message was refused: {}", violation.what()));
    }
  }
}

void Link::read_hello(std::string_view message) {
  Hello theirs;
  try {
    theirs = attest(terms_->hello, message);
  } catch (const Violation& violation) {
    end(LinkState::Refused, violation.what());
    return;
  }
  encoder_.set_limits(theirs.limits);
  variables_.set_peer_limit(theirs.limits.variables);
  const Clock::duration silence = std::min(theirs.silence, terms_->options.silence);
  tick_ = std::min<Clock::duration>(silence / kTicksPerSilence, kLongestTick);
  phase_ = Phase::Open;
  status_.state = LinkState::Up;
  backlog_time_ = kNever;
  observer_(status_);
}

void Link::read_message(std::string_view message) {
  if (const std::size_t most = terms_->options.limits.message_bytes; message.size() > most) {
    throw Violation(fmt::format("it has {} bytes, and the limit is {}", message.size(), most));
  }
  Input input(message);
  const auto kind = input.code<Message>();
  if (kind == Message::Close) {
    const auto farewell = input.code<Farewell>();
    read_farewell(farewell, input.text());
    return;
  }
  if (phase_ == Phase::Parting) {
    return;
  }
  switch (kind) {
    case Message::Data:
      intake_.admit(message);
      decoder_.read_message(input);
      return;
    case Message::Credit:
      read_credit(input.number());
      break;
    case Message::Pulse:
      intake_.set_peer_paused(input.code() != 0);
      break;
    case Message::Quiet:
      peer_quiet_at_ = input.number();
      break;
    default:
      throw Violation(fmt::format("there is no message of kind {}", static_cast<int>(kind)));
  }
  input.expect_end();
}

void Link::read_credit(std::uint64_t bytes) {
  if (bytes == 0 || bytes > in_flight_) {
    throw Violation("it acknowledges data that was not sent");
  }
  in_flight_ -= bytes;
  backlog_time_ = kNever;
  brake_.note_credit(bytes);
}

void Link::read_farewell(Farewell farewell, std::string_view text) {
  if (farewell >= Farewell::Fault) {
    end(LinkState::Lost, "the peer says: " + printable(text));
    return;
  }
  if (phase_ == Phase::Parting) {
    end(parting_.state, parting_.reason);
    return;
  }
  send_farewell(farewell, "");
  if (farewell == Farewell::Finished && variables_.empty()) {
    end(LinkState::Finished, kAllDone);
  } else if (farewell == Farewell::Deadlock) {
    end(LinkState::Finished, kAllWait);
  } else {
    end(LinkState::Closed, "the peer closed it");
  }
}

// Time.

Clock::time_point Link::give_up_time() const {
  if (pipe_ != nullptr && !pipe_->is_remote()) {
    return kNever;
  }
  const LinkOptions& options = terms_->options;
  return *last_heard_ + (phase_ == Phase::Greeting ? options.patience : options.silence);
}

void Link::keep_time(Clock::time_point now) {
  if (now >= give_up_time()) {
    fail(phase_ == Phase::Greeting
             ? "no peer appeared within " + seconds_text(terms_->options.patience)
             : "nothing was heard for " + seconds_text(terms_->options.silence));
  } else if (pipe_ != nullptr && now >= next_tick_) {
    next_tick_ = pipe_->is_remote() ? now + tick_ : kNever;
    send_pulse();
  }
}

Clock::time_point Link::deadline() const {
  if (phase_ == Phase::Over || !last_heard_ || has_more_input_ || (may_send() && has_backlog())) {
    return kAtOnce;
  }
  return std::min({give_up_time(), pipe_ == nullptr ? kNever : next_tick_,
                   phase_ == Phase::Open ? intake_.deadline() : kNever});
}

bool Link::is_stuck(Clock::time_point now) const {
  return phase_ == Phase::Open && pipe_->is_remote() && backlog_time_ != kNever &&
         now - backlog_time_ > terms_->options.patience;
}

// Sending.

void Link::send(Clock::time_point now) {
  try {
    while (may_send() && has_backlog()) {
      const std::string_view message = encoder_.next_message(decoder_.message_count());
      in_flight_ += cost_of(message);
      pipe_->send(message);
    }
  } catch (const Violation& violation) {
    fail(fmt::format("a term could not be sent: {}", violation.what()));
  }
  backlog_time_ = has_backlog() ? std::min(backlog_time_, now) : kNever;
  if (phase_ == Phase::Open && variables_.empty()) {
    part(Farewell::Finished, LinkState::Finished, kAllDone);
  } else if (phase_ != Phase::Over && variables_.has_caught_up() && !has_backlog()) {
    part(Farewell::Leaving, LinkState::Closed, "this side closed it");
  } else if (phase_ == Phase::Open) {
    intake_.give_way(now);
  }
}

void Link::acknowledge() {
  if (phase_ != Phase::Open) {
    return;
  }
  if (const std::size_t bytes = intake_.take_credit(); bytes > 0) {
    pipe_->send(Output().code(Message::Credit).number(bytes).bytes());
  }
  if (has_said_paused_ != brake_.is_paused()) {
    send_pulse();
  }
}

void Link::send_pulse() {
  if (phase_ == Phase::Open) {
    has_said_paused_ = brake_.is_paused();
    pipe_->send(Output().code(Message::Pulse).code(has_said_paused_).bytes());
  }
}

void Link::say_quiet() {
  if (quiet_at_ != decoder_.message_count()) {
    quiet_at_ = decoder_.message_count();
    pipe_->send(Output().code(Message::Quiet).number(*quiet_at_).bytes());
  }
}

// Ending.

void Link::send_farewell(Farewell farewell, std::string_view text) {
  if (phase_ == Phase::Open) {
    pipe_->send(Output().code(Message::Close).code(farewell).text(text).bytes());
  }
}

void Link::close() {
  if (phase_ == Phase::Greeting || phase_ == Phase::Open) {
    variables_.catch_up();
  }
}

void Link::end_in_deadlock() {
  part(Farewell::Deadlock, LinkState::Finished, kAllWait);
}

// The peer's answer shows that it has read everything, and that the connection may go.
void Link::part(Farewell farewell, LinkState state, const std::string& reason) {
  if (phase_ == Phase::Greeting) {
    end(state, reason);
  } else if (phase_ == Phase::Open) {
    send_farewell(farewell, "");
    let_go();
    parting_ = {state, reason};
    phase_ = Phase::Parting;
  }
}

void Link::fail(const std::string& reason) {
  if (phase_ != Phase::Over) {
    send_farewell(Farewell::Fault, reason);
    end(LinkState::Lost, reason);
  }
}

void Link::evict(const std::string& reason) {
  if (phase_ != Phase::Over) {
    send_farewell(Farewell::Fault, reason);
    phase_ = Phase::Over;
    pipe_.reset();
    status_.state = LinkState::Lost;
    status_.reason = reason;
  }
}

void Link::let_go() {
  variables_.abandon(status_);
  decoder_.forget_names();
}

void Link::end(LinkState state, std::string reason) {
  let_go();
  phase_ = Phase::Over;
  pipe_.reset();
  status_.state = state;
  status_.reason = std::move(reason);
  observer_(status_);
}

}  // namespace glp::detail::link
