// Streams: `Stream<T>` reads the items that a `StreamWriter<T>` sends. Both are handles, with the
// rules of <glp/variable.hpp>.
#pragma once

#include <glp/variable.hpp>
#include <iterator>

namespace glp {

// How many items may be unread before a stream's sender has to wait.
inline constexpr std::size_t kDefaultCapacity = 1024;
inline constexpr std::size_t kUnbounded = ~std::size_t{0};

template <typename T, bool kEnds = true>
class Stream;

// A stream whose type has no `[]`, so that closing it does not compile.
template <typename T>
using EndlessStream = Stream<T, false>;

template <typename T>
using StreamWriter = Writer<Stream<T>>;

namespace detail {

template <typename T, bool kEnds>
struct InputOf<Stream<T, kEnds>> {
  using Type = Stream<T, kEnds>;
};

template <typename T>
inline constexpr bool kIsStream = false;

template <typename T, bool kEnds>
inline constexpr bool kIsStream<Stream<T, kEnds>> = true;

template <typename T>
inline constexpr bool kAccepts<Stream<T>, std::vector<T>> = true;

template <typename T>
inline constexpr bool kAccepts<Stream<T>, EndlessStream<T>> = true;

template <typename T>
void inspect_item(Inspection& inspection, Term stream) {
  if (is_list(stream)) {
    inspect<T>(inspection, head(stream));
  } else if (stream != kNil) {
    inspection.reject(stream);
  }
}

template <typename T, bool kEnds>
struct Codec<Stream<T, kEnds>> : HandleCodec<Stream<T, kEnds>> {
  static constexpr bool kIsLazy = true;

  static bool matches(Host& /*host*/, Term term) { return term == kNil || is_list(term); }

  static void decode(Host& host, Term term, Stream<T, kEnds>& stream) {
    Insider::handle(stream) = hold_stream(host, term);
  }
};

// Calls `on_item` for the items that are there, then waits for more.
template <typename T, typename OnItem, typename OnEnd, typename OnError>
struct ForEach final : Task {
  // A long backlog is handed over in parts, so that a step stays short.
  static constexpr int kBatch = 4096;

  ForEach(OnItem item, OnEnd end, OnError error)
      : on_item(std::move(item)), on_end(std::move(end)), on_error(std::move(error)) {}

  void run(std::unique_ptr<Task> self) override {
    try {
      for (int count = 0; count < kBatch && is_settled(handle, inspect_item<T>); ++count) {
        if (!pass_on_item()) {
          return;
        }
      }
    } catch (...) {
      if (!is_over) {
        when_settled(handle, inspect_item<T>, std::move(self));
      }
      throw;
    }
    when_settled(handle, inspect_item<T>, std::move(self));
  }

  bool pass_on_item() {
    T item{};
    std::optional<Error> error;
    is_over = true;
    try {
      is_over = !take_item(handle, incoming(item, inspect_item<T>));
    } catch (const Error& caught) {
      error = caught;
    }
    if (!is_over) {
      on_item(std::move(item));
    } else if (error) {
      handle_error(handle, on_error, *error);
    } else if constexpr (!std::is_same_v<OnEnd, Unhandled>) {
      on_end();
    }
    return !is_over;
  }

  Handle handle;
  OnItem on_item;
  OnEnd on_end;
  OnError on_error;
  bool is_over = false;
};

}  // namespace detail

// The items of a stream that have not been read yet.
template <typename T, bool kEnds>
class Stream {
 public:
  class iterator;

  // False once it is spent. Reaching its end does not spend it.
  [[nodiscard]] bool valid() const noexcept { return static_cast<bool>(handle_); }

  // Waits for the next item as `Reader::get` does. Gives nothing at the end of the stream, and
  // throws `Fault::Dropped` if its writer was dropped without closing it.
  std::optional<T> next() {
    T item{};
    return take(item) ? std::optional<T>(std::move(item)) : std::nullopt;
  }

  // Whether `next` would return or throw at once. It does not run the engine.
  [[nodiscard]] bool ready() const { return detail::is_settled(handle_, detail::inspect_item<T>); }

  // Wait until `ready()`, and return false if time runs out first.

  [[nodiscard]] bool wait_until(Clock::time_point deadline) const {
    return detail::await_settled(handle_, detail::inspect_item<T>, deadline);
  }

  [[nodiscard]] bool wait_for(std::chrono::duration<double> timeout) const {
    return wait_until(detail::deadline_in(timeout));
  }

  // For a range `for`, which calls `next` at each turn. Items may be moved from.
  iterator begin() { return iterator(*this); }
  [[nodiscard]] std::default_sentinel_t end() const { return {}; }

  // Read to the end of the stream, into any container that has `insert(end(), item)`.

  template <typename Container>
  [[nodiscard]] Container to() {
    Container items;
    for (T& item : *this) {
      items.insert(items.end(), std::move(item));
    }
    return items;
  }

  [[nodiscard]] std::vector<T> to_vector() { return to<std::vector<T>>(); }

  // Spends the stream, for a reader of all its remaining items. That can be awaited with a
  // time-out or a callback, and passed for an argument of type `List(T)?`.
  [[nodiscard]] Reader<std::vector<T>> whole() {
    return detail::Insider::make<Reader<std::vector<T>>>(std::move(handle_));
  }

  // Spends the stream, and has the engine call `on_item(T)` for each item, then either `on_end()`
  // or `on_error(const Error&)`. If `on_item` throws, that is reported and the stream goes on.
  template <typename OnItem, typename OnEnd = detail::Unhandled,
            typename OnError = detail::Unhandled>
  void for_each(OnItem on_item, OnEnd on_end = {}, OnError on_error = {}) {
    auto callback = std::make_unique<detail::ForEach<T, OnItem, OnEnd, OnError>>(
        std::move(on_item), std::move(on_end), std::move(on_error));
    const detail::Handle& handle = callback->handle = std::move(handle_);
    detail::when_settled(handle, detail::inspect_item<T>, std::move(callback));
  }

 private:
  friend struct detail::Insider;

  // `item` must hold no handle, because it is overwritten while the engine is locked.
  bool take(T& item) {
    return detail::take_item(handle_, detail::incoming(item, detail::inspect_item<T>));
  }

  detail::Handle handle_;
};

template <typename T, bool kEnds>
class Stream<T, kEnds>::iterator {
 public:
  using value_type = T;
  using difference_type = std::ptrdiff_t;

  explicit iterator(Stream& stream) : stream_(&stream) { ++*this; }

  T& operator*() const { return item_; }
  void operator++(int) { ++*this; }
  bool operator==(std::default_sentinel_t /*end*/) const { return !has_item_; }

  iterator& operator++() {
    item_ = T{};
    has_item_ = stream_->take(item_);
    return *this;
  }

 private:
  Stream* stream_;
  mutable T item_{};
  bool has_item_ = false;
};

// The open end of a stream. Destroying it does not close the stream: its reader gets the items
// that were sent and then `Fault::Dropped`, so a stream cut short never looks complete.
template <typename T, bool kEnds>
class Writer<Stream<T, kEnds>> {
 public:
  Writer() = default;

  // A writer of a `Term` takes a stream, and a writer of a stream takes an endless one.
  template <typename From>
  requires detail::kAccepts<From, Stream<T, kEnds>> Writer(Writer<From>&& other)
      : handle_(std::move(detail::Insider::handle(other))) {}

  // False once it is spent.
  [[nodiscard]] bool valid() const noexcept { return static_cast<bool>(handle_); }

  // Appends an item. If the stream's capacity is used up, it first waits as `Reader::get` does
  // for the reader to catch up. Inside a callback of the same engine it never waits.
  template <detail::Fits<T> From = T>
  void send(From&& from) {
    T item = detail::fitted<T>(std::forward<From>(from));
    detail::append(handle_, detail::outgoing(item));
  }

  // Sends if `has_room()`, and otherwise leaves the item alone.
  template <detail::Fits<T> From = T>
  [[nodiscard]] bool try_send(From&& item) {
    if (!has_room()) {
      return false;
    }
    send(std::forward<From>(item));
    return true;
  }

  // Sends each item of a range. It moves from a container that is passed as an rvalue.
  template <typename Range = std::initializer_list<T>>
  void send_all(Range&& items) {
    constexpr bool kOwns = !std::is_reference_v<Range> && requires {
      items.clear();
    };
    for (auto&& item : items) {
      if constexpr (kOwns || !std::is_copy_constructible_v<T>) {
        send(std::move(item));
      } else {
        send(std::forward<decltype(item)>(item));
      }
    }
  }

  // Whether `send` would return or throw at once. It does not run the engine.
  [[nodiscard]] bool has_room() const { return detail::has_room(handle_); }

  // Waits until `has_room()`, and returns false if time runs out first.
  [[nodiscard]] bool wait_for_room(std::chrono::duration<double> timeout) const {
    return detail::await_room(handle_, detail::deadline_in(timeout));
  }

  // Has the engine call `callback()` once there is room, in place of any earlier such callback.
  // If the writer is spent while there is none, the callback is destroyed uncalled.
  template <typename Callback>
  void when_room(Callback callback) {
    detail::when_room(handle_, detail::make_task(std::move(callback)));
  }

  // Ends the stream and spends the writer. It throws only if the writer is spent already, so it
  // suits a destructor.
  void close() requires kEnds { detail::close_stream(handle_); }

  // Makes another stream the rest of this one, and spends the writer.
  void forward(Stream<T, kEnds> rest) { detail::assign(handle_, detail::outgoing(rest)); }

 private:
  friend struct detail::Insider;

  detail::Handle handle_;
};

}  // namespace glp
