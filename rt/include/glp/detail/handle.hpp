// Readers and writers without their types: the calls into the runtime that the typed handles make.
// Each locks the handle's engine, and throws `Error` if the handle is spent or broken.
#pragma once

#include <glp/detail/task.hpp>
#include <glp/detail/term.hpp>
#include <glp/error.hpp>

namespace glp::detail {

class Host;
class Inspection;
struct Program;
struct Slot;

void release(Slot& slot) noexcept;

// Owns one end of a variable.
class Handle {
 public:
  Handle() = default;
  explicit Handle(Slot* slot) : slot_(slot) {}
  Handle(Handle&& other) noexcept : slot_(other.disown()) {}

  Handle& operator=(Handle&& other) noexcept {
    Handle taken(std::move(other));
    std::swap(slot_, taken.slot_);
    return *this;
  }

  ~Handle() {
    if (slot_ != nullptr) {
      release(*slot_);
    }
  }

  explicit operator bool() const noexcept { return slot_ != nullptr; }

  // Throws if the handle is spent.
  [[nodiscard]] Slot& slot() const;

  Slot* disown() noexcept { return std::exchange(slot_, nullptr); }

 private:
  Slot* slot_ = nullptr;
};

// How the runtime reaches into the typed handles.
struct Insider {
  template <typename Typed>
  static Handle& handle(Typed& typed) {
    return typed.handle_;
  }

  template <typename Typed>
  static auto& value(Typed& typed) {
    return typed.value_;
  }

  template <typename Typed>
  static Typed make(Handle handle) {
    Typed typed;
    typed.handle_ = std::move(handle);
    return typed;
  }

  template <typename Engine>
  static Host& host(Engine& engine) {
    return engine.host();
  }
};

// Checks that a term has a type, and notes the parts of it that are still to come.
using Inspector = void (*)(Inspection&, Term);

// A C++ value on its way into an engine. Encoding takes the handles out of it.
struct Outgoing {
  void (*encode)(Host&, void* value, Term& result);
  void* value;
};

// A place for a value on its way out of an engine.
struct Incoming {
  Inspector inspect;
  void (*decode)(Host&, Term, void* value);
  void* value;
};

struct Ends {
  Handle writer;
  Handle reader;
};

struct EntryPoint {
  const Program* program;
  std::size_t index;
  const char* name;
};

// `capacity` matters only to a stream.
Ends new_variable(Host& host, std::size_t capacity, bool is_stream);

void start_goal(Host& host, const EntryPoint& entry, const Outgoing* arguments, std::size_t arity);

// Writers.

void assign(Handle& writer, Outgoing value);
void append(Handle& writer, Outgoing item);
void close_stream(Handle& writer);
bool has_room(const Handle& writer);
bool await_room(const Handle& writer, Clock::time_point deadline);
void when_room(const Handle& writer, std::unique_ptr<Task> task);

// Readers. One is settled when its value is all there, or never will be.

bool is_settled(const Handle& reader, Inspector inspect);
bool await_settled(const Handle& reader, Inspector inspect, Clock::time_point deadline);
void when_settled(const Handle& reader, Inspector inspect, std::unique_ptr<Task> task);

// Waits for the value, and spends the reader.
void take_value(Handle& reader, Incoming value);

// Waits for the next item of a stream; false at its end.
bool take_item(Handle& reader, Incoming item);

// Hands an error that has no callback of its own to the engine's report.
void report_unhandled(const Handle& handle, const Error& error);

}  // namespace glp::detail
