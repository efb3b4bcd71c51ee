// Tells ZeroMQ which keys may connect, by its authentication protocol (ZAP).
//
// It has a thread of its own, so a caller that is not allowed never reaches an engine.
#pragma once

#include <glp/link_options.hpp>
#include <mutex>
#include <thread>

#include "rt/link/zmq.hpp"

namespace glp::detail::link {

class Gatekeeper {
 public:
  // It answers for the whole context, and shuts that down when it goes.
  Gatekeeper(const std::shared_ptr<zmq::Context>& context, std::vector<PublicKey> allowed);
  Gatekeeper(const Gatekeeper&) = delete;
  Gatekeeper& operator=(const Gatekeeper&) = delete;
  ~Gatekeeper();

  // The first few since the last call.
  std::vector<LinkStatus> take_refusals();

 private:
  void serve();
  void answer(const std::vector<std::string>& request);

  std::shared_ptr<zmq::Context> context_;
  std::vector<PublicKey> allowed_;
  zmq::Socket socket_;
  std::mutex mutex_;
  std::vector<LinkStatus> refusals_;
  std::thread thread_;
};

}  // namespace glp::detail::link
