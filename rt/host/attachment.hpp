// Something that lives beside an engine's goals, such as a link to another engine.
//
// It keeps terms in the machine's roots, binds the writers that it holds and watches readers. Goals
// that wait for a writer in a root are not deadlocked. Its functions are called with the engine
// locked, on whichever thread runs it; they must not block, or use or destroy a handle. Code of the
// host is called through `Host::post`, and other threads ask for a `poll` through `Host::bell`.
#pragma once

#include <glp/detail/handle.hpp>

namespace glp::detail {

class Attachment {
 public:
  virtual ~Attachment() = default;

  // Before and after each slice. To be polled again at once, ring the bell.
  virtual void poll(Host& /*host*/) {}
  virtual void flush(Host& /*host*/) {}

  // A reader given to `Host::watch` has a value that is not a variable, or never will.
  virtual void assigned(Host& /*host*/, Word /*id*/, Term /*value*/) {}
  virtual void orphaned(Host& /*host*/, Word /*id*/) {}

  // Whether `Engine::run` should wait for it although no goal can run.
  [[nodiscard]] virtual bool keeps_running() const { return false; }

  // Back-pressure: while this is true no goal runs, but `poll` and `flush` are still called.
  [[nodiscard]] virtual bool holds_engine() const { return false; }

  // The last call before whoever runs the engine blocks, or returns to an event loop.
  virtual void before_sleep(Host& /*host*/) {}

  // When it wants its next `poll` if nothing else happens.
  [[nodiscard]] virtual Clock::time_point deadline() const { return kForever; }

  // The machine has gone with all its roots, and the attachment is detached.
  virtual void stopped(const Error& /*why*/) {}
};

}  // namespace glp::detail
