// The two ends of a variable: a writer assigns it once, and its reader gets the value.
//
// Both are move-only. Using one up, or sending it inside a message, leaves it spent, and using a
// spent handle throws `Fault::Spent`. A handle may be passed to any thread, and may outlive its
// engine; one handle is for one thread at a time.
#pragma once

#include <glp/detail/codec.hpp>
#include <optional>

namespace glp {

class Term;

template <typename T>
class Writer;

namespace detail {

// What stands in for a callback that was left out.
struct Unhandled {};

template <typename OnError>
void handle_error(const Handle& handle, OnError& on_error, const Error& error) {
  if constexpr (std::is_same_v<OnError, Unhandled>) {
    report_unhandled(handle, error);
  } else {
    on_error(error);
  }
}

}  // namespace detail

// A `T` that may not be there yet. It is there when all of it is, short of the streams, readers
// and writers inside it, which are handles of their own.
template <typename T>
class Reader {
 public:
  Reader() = default;

  // A reader whose value is already known. This lets a plain value stand wherever a reader may.
  template <detail::FitsInside<Reader, T> From>
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload)
  Reader(From&& value) : value_(std::forward<From>(value)) {}

  Reader(Reader&&) noexcept = default;
  Reader& operator=(Reader&&) noexcept = default;

  // False once it is spent.
  [[nodiscard]] bool valid() const noexcept { return handle_ || value_.has_value(); }

  // Waits for the value, running the engine meanwhile and suspending only the calling fiber.
  // Spends the reader. Throws `Fault::Dropped` if the value can never come.
  T get() {
    if (value_.has_value()) {
      Box<T> known = std::move(value_);
      return std::move(*known);
    }
    T value{};
    detail::take_value(handle_, detail::incoming(value));
    return value;
  }

  // Whether `get` would return or throw at once. It does not run the engine.
  [[nodiscard]] bool ready() const {
    return value_.has_value() || detail::is_settled(handle_, detail::inspect<T>);
  }

  // Wait as `get` does until `ready()`, and return false if time runs out first. Even a time-out
  // of zero gives the engine one slice.

  [[nodiscard]] bool wait_until(Clock::time_point deadline) const {
    return value_.has_value() || detail::await_settled(handle_, detail::inspect<T>, deadline);
  }

  [[nodiscard]] bool wait_for(std::chrono::duration<double> timeout) const {
    return wait_until(detail::deadline_in(timeout));
  }

  // `get` if `ready()` or `wait_for(timeout)`. If they give nothing, the reader is still good.

  [[nodiscard]] std::optional<T> try_get() {
    return ready() ? std::optional<T>(get()) : std::nullopt;
  }

  [[nodiscard]] std::optional<T> get_for(std::chrono::duration<double> timeout) {
    return wait_for(timeout) ? std::optional<T>(get()) : std::nullopt;
  }

  // Spends the reader, and has the engine call `on_value(T)` or `on_error(const Error&)` later.
  // Without `on_error` the engine reports the error as its own. A reader that was made from a
  // plain value has no engine, and calls `on_value` at once.
  template <typename OnValue, typename OnError = detail::Unhandled>
  void then(OnValue on_value, OnError on_error = {}) {
    if (value_.has_value()) {
      on_value(get());
      return;
    }
    auto callback =
        std::make_unique<Then<OnValue, OnError>>(std::move(on_value), std::move(on_error));
    const detail::Handle& handle = callback->handle = std::move(handle_);
    detail::when_settled(handle, detail::inspect<T>, std::move(callback));
  }

 private:
  friend struct detail::Insider;

  template <typename OnValue, typename OnError>
  struct Then final : detail::Task {
    Then(OnValue value, OnError error) : on_value(std::move(value)), on_error(std::move(error)) {}

    void run(std::unique_ptr<Task> /*self*/) override {
      T value{};
      std::optional<Error> error;
      try {
        detail::take_value(handle, detail::incoming(value));
      } catch (const Error& caught) {
        error = caught;
      }
      if (error) {
        detail::handle_error(handle, on_error, *error);
      } else {
        on_value(std::move(value));
      }
    }

    detail::Handle handle;
    OnValue on_value;
    OnError on_error;
  };

  detail::Handle handle_;
  Box<T> value_;
};

namespace detail {

// Streams, readers and writers are their own inputs.
template <typename T>
struct InputOf {
  using Type = Reader<T>;
};

template <typename T>
struct InputOf<Reader<T>> {
  using Type = Reader<T>;
};

template <typename T>
struct InputOf<Writer<T>> {
  using Type = Writer<T>;
};

template <typename T>
struct DualOf {
  using Type = Writer<T>;
};

template <typename T>
struct DualOf<Writer<T>> {
  using Type = typename InputOf<T>::Type;
};

// Whether a writer of `From` may be handed to what will assign it a `To`.
template <typename From, typename To>
inline constexpr bool kAccepts = false;

template <typename To>
inline constexpr bool kAccepts<glp::Term, To> = !std::is_same_v<To, glp::Term>;

}  // namespace detail

// What reads a `T`: `Reader<T>`, except that a stream is its own reader.
template <typename T>
using Input = typename detail::InputOf<T>::Type;

// `T?` inside a message: `Writer<T>`, except that two inversions cancel.
template <typename T>
using Dual = typename detail::DualOf<T>::Type;

// The right and the duty to supply a `T`. If it is destroyed unused, its reader throws
// `Fault::Dropped`, and goals that wait only for it are reported as deadlocked.
template <typename T>
class Writer {
 public:
  Writer() = default;

  // A writer of a `Term` takes any value, and a writer of a stream takes a whole list.
  template <typename From>
  requires detail::kAccepts<From, T> Writer(Writer<From>&& other)
      : handle_(std::move(detail::Insider::handle(other))) {}

  // False once it is spent.
  [[nodiscard]] bool valid() const noexcept { return static_cast<bool>(handle_); }

  // Assigns the variable and spends the writer. It never waits.
  template <detail::Fits<T> From = T>
  void set(From&& from) {
    T value = detail::fitted<T>(std::forward<From>(from));
    detail::assign(handle_, detail::outgoing(value));
  }

  // Assigns it whatever another variable gets.
  void forward(Reader<T> reader) { detail::assign(handle_, detail::outgoing(reader)); }

 private:
  friend struct detail::Insider;

  detail::Handle handle_;
};

namespace detail {

template <typename T>
struct Codec<Reader<T>> : HandleCodec<Reader<T>> {
  static constexpr bool kIsLazy = true;

  static bool matches(Host& /*host*/, Term /*term*/) { return true; }

  static void encode(Host& host, Reader<T>& reader, Term& term) {
    if (Box<T>& known = Insider::value(reader); known.has_value()) {
      encode_deeply(host, *known, term);
    } else {
      term = give(host, Insider::handle(reader));
    }
  }
};

template <typename T>
struct Codec<Writer<T>> : HandleCodec<Writer<T>> {
  static bool matches(Host& /*host*/, Term term) { return is_writer(term); }
};

}  // namespace detail
}  // namespace glp
