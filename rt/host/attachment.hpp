// Something that lives beside an engine's goals, such as a link to another engine.
//
// It keeps terms in the machine's roots, binds the writers that it holds and watches readers. Goals
// that wait for a writer in a root are not deadlocked. Its functions are called with the engine
// locked, on whichever thread runs it; they must not block, attach, or use or destroy a handle.
// Code of the host is called through `Host::post`, and other threads ask for a `poll` through
// `Host::bell`.
#pragma once

#include <glp/detail/handle.hpp>

namespace glp::detail {

class Attachment {
 public:
  virtual ~Attachment() = default;

  // Before and after each slice. To be polled again at once, ring the bell.
  virtual void poll() = 0;
  virtual void flush() = 0;

  // A reader given to `Host::watch` has a value that is not a variable or, if `value` is
  // `kNothing`, never will.
  virtual void hear(Word id, Term value) = 0;

  // The host has destroyed a handle unused.
  virtual void handle_dropped() = 0;

  // Whether `Engine::run` should wait for it although no goal can run.
  [[nodiscard]] virtual bool keeps_running() const = 0;

  // Back-pressure: while this is true no goal runs, but `poll` and `flush` are still called.
  [[nodiscard]] virtual bool holds_engine() const = 0;

  // The last call before whoever runs the engine blocks, or returns to an event loop.
  virtual void before_sleep() = 0;

  // When it wants its next `poll` if nothing else happens.
  [[nodiscard]] virtual Clock::time_point deadline() const = 0;

  // The machine has gone with all its roots, and the attachment is detached.
  virtual void stopped(const Error& why) = 0;
};

}  // namespace glp::detail
