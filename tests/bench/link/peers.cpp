// The C++ sides of the link benchmarks: bare ZeroMQ, and engines behind the API. `run` starts them.
//
//   link_bench bare|engine listen  PATTERN COUNT 0        [SECRET_FILE PUBLIC_FILE]
//   link_bench bare|engine connect PATTERN COUNT ADDRESS  [SECRET_FILE PUBLIC_FILE]
//
// They print what a compiled program would: a listener its address, and a caller its time.
#include <fmt/core.h>
#include <zmq.h>

#include <array>
#include <glp/link.hpp>
#include <stdexcept>

#include "link_bench_agents.hpp"

namespace {

constexpr std::size_t kPayloadBytes = 64;

struct Job {
  bool listens = false;
  bool is_stream = false;
  std::int64_t count = 0;
  std::string address;
  glp::LinkOptions options;
};

// The same kinds of socket as a link has. The first byte of a payload says whether to echo it.
class BareSocket {
 public:
  explicit BareSocket(const Job& job)
      : socket_(zmq_socket(context_, job.listens ? ZMQ_ROUTER : ZMQ_DEALER)) {
    if (const std::optional<glp::SecretKey>& key = job.options.key) {
      set(ZMQ_CURVE_SECRETKEY, key->text());
      if (job.listens) {
        const int yes = 1;
        check(zmq_setsockopt(socket_, ZMQ_CURVE_SERVER, &yes, sizeof(yes)));
      } else {
        set(ZMQ_CURVE_PUBLICKEY, key->public_key().text());
        set(ZMQ_CURVE_SERVERKEY, job.options.allowed.front().text());
      }
    }
  }

  BareSocket(const BareSocket&) = delete;
  BareSocket& operator=(const BareSocket&) = delete;

  ~BareSocket() {
    zmq_close(socket_);
    zmq_ctx_term(context_);
  }

  void respond(std::int64_t messages) {
    check(zmq_bind(socket_, "tcp://127.0.0.1:0"));
    std::array<char, 256> route{};
    std::size_t size = route.size();
    check(zmq_getsockopt(socket_, ZMQ_LAST_ENDPOINT, route.data(), &size));
    fmt::print(stderr, "listening on {}\n", route.data());
    for (; messages > 0; --messages) {
      size = check(zmq_recv(socket_, route.data(), route.size(), 0));
      check(zmq_recv(socket_, payload_.data(), payload_.size(), 0));
      if (payload_[0] != 0) {
        check(zmq_send(socket_, route.data(), size, ZMQ_SNDMORE));
        check(zmq_send(socket_, payload_.data(), payload_.size(), 0));
      }
    }
  }

  void measure(const Job& job) {
    check(zmq_connect(socket_, job.address.c_str()));
    send(true);
    const glp::Clock::time_point start = glp::Clock::now();
    for (std::int64_t left = job.count; left > 0; --left) {
      send(!job.is_stream || left == 1);
    }
    fmt::print("Time = {}\n", (glp::Clock::now() - start) / std::chrono::milliseconds(1));
  }

 private:
  static std::size_t check(int result) {
    if (result < 0) {
      throw std::runtime_error(zmq_strerror(errno));
    }
    return static_cast<std::size_t>(result);
  }

  void set(int option, const std::string& value) {
    check(zmq_setsockopt(socket_, option, value.data(), value.size()));
  }

  void send(bool wants_echo) {
    payload_[0] = static_cast<char>(wants_echo);
    check(zmq_send(socket_, payload_.data(), payload_.size(), 0));
    if (wants_echo) {
      check(zmq_recv(socket_, payload_.data(), payload_.size(), 0));
    }
  }

  void* context_ = zmq_ctx_new();
  void* socket_;
  std::array<char, kPayloadBytes> payload_{};
};

void respond_in_engine(const Job& job) {
  glp::Engine engine;
  auto [messages, link] = glp::listen(engine, agents::protocols::respond_1, "0", job.options);
  fmt::print(stderr, "listening on {}\n", link.address());
  agents::respond(engine, std::move(messages));
  engine.run();
}

// The host itself sends each message, as it would on a bare socket.
void measure_from_host(const Job& job) {
  glp::Engine engine;
  auto linked =
      glp::connect(engine, glp::peer_of(agents::protocols::respond_1), job.address, job.options);
  std::string payload(kPayloadBytes, 'x');
  const auto send = [&](bool wants_echo) {
    if (wants_echo) {
      auto [reply, back] = engine.variable<std::string>();
      linked.end.send(agents::Echo{payload, std::move(reply)});
      payload = back.get();
    } else {
      linked.end.send(agents::Item{payload});
    }
  };
  send(true);
  const glp::Clock::time_point start = glp::Clock::now();
  for (std::int64_t left = job.count; left > 0; --left) {
    send(!job.is_stream || left == 1);
  }
  fmt::print("Time = {}\n", (glp::Clock::now() - start) / std::chrono::milliseconds(1));
  linked.end.close();
  linked.link.wait_until_ended();
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  Job job{
      words.at(1) == "listen", words.at(2) == "stream", std::stoll(words.at(3)), words.at(4), {}};
  if (words.size() > 5) {
    job.options.key = glp::SecretKey::load(words.at(5));
    job.options.allowed = glp::PublicKey::load(words.at(6));
  }
  if (words[0] == "engine") {
    job.listens ? respond_in_engine(job) : measure_from_host(job);
  } else if (job.listens) {
    BareSocket(job).respond(job.count + 1);
  } else {
    BareSocket(job).measure(job);
  }
}
