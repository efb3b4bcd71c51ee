// Drives a GLP engine from a Boost.Asio event loop, one slice at a time and without fibers.
#pragma once

// Boost 1.74's Asio needs <utility> before it.
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <glp/glp.hpp>

// The loop must have stopped before this is destroyed.
class AsioEngine {
 public:
  AsioEngine(boost::asio::io_context& loop, glp::EngineOptions options) : timer_(loop) {
    options.wake = [this, &loop] { boost::asio::post(loop, [this] { step(); }); };
    engine_ = std::make_unique<glp::Engine>(std::move(options));
  }

  glp::Engine& engine() { return *engine_; }

 private:
  // A time that has passed fires after the loop's other handlers, so a busy engine starves nobody.
  void step() {
    const std::optional<glp::Clock::time_point> next = engine_->step();
    timer_.expires_at(next.value_or(glp::Clock::time_point::max()));
    timer_.async_wait([this](boost::system::error_code cancelled) {
      if (!cancelled) {
        step();
      }
    });
  }

  boost::asio::steady_timer timer_;
  std::unique_ptr<glp::Engine> engine_;
};
