// What can go wrong between a host and an engine. The same `Error` is thrown by a call that cannot
// do its job, passed to callbacks, and listed in the report of a run.
#pragma once

#include <cstdint>
#include <exception>
#include <stdexcept>
#include <string>

namespace glp {

enum class Fault : std::uint8_t {
  // A goal matched no clause, or a kernel aborted. The other goals run on.
  Failure,
  // Goals wait for values that nothing can supply. They are discarded, and the others run on.
  Deadlock,
  // A callback or the output sink threw `Error::cause()`.
  Callback,
  // A link to another engine was refused or lost.
  Link,

  // These two discard every goal and break every handle of the engine, which can then start anew.
  HeapLimit,
  Cancelled,

  // The value will never come: the host dropped its writer, or the goal that held it failed, is
  // deadlocked or ended without assigning it.
  Dropped,
  // A value does not have its declared type, or is circular.
  WrongType,

  // The handle is empty: it has been used up or moved from.
  Spent,
  // The handle belongs to another engine.
  WrongEngine,
  // The engine already runs another program, or the header is not that of the linked program.
  WrongProgram,

  // A file cannot be loaded as a module.
  BadModule,
};

class [[gnu::visibility("default")]] Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message, std::exception_ptr cause = nullptr);

  [[nodiscard]] Fault fault() const noexcept {
    return fault_;
  }

  // Null unless the fault is `Callback`.
  [[nodiscard]] std::exception_ptr cause() const noexcept {
    return cause_;
  }

 private:
  Fault fault_;
  std::exception_ptr cause_;
};

}  // namespace glp
