// An engine runs the goals of one program, in a heap of its own. Engines share nothing.
//
// It runs whenever a fiber or thread waits for it, and in the background in a fiber of its own on
// the thread that made it. A host with an event loop sets `EngineOptions::wake` and calls `step`.
//
// Any thread may use an engine and its handles. Callbacks, `output` and `on_error` are called one
// at a time, in order, on the engine's thread: the one that last called `step`, `run`, `run_for`
// or `join`, or else the one that made it. They may use the engine freely.
#pragma once

#include <functional>
#include <glp/channel.hpp>

namespace glp {

struct EngineOptions {
  // The most live data, in bytes, or zero for no limit. Passing it is `Fault::HeapLimit`.
  std::size_t max_heap = 0;

  // Gets each line of `send_to_user`, without its line end. By default they go to standard output.
  std::function<void(std::string_view line)> output = nullptr;

  // Hears of each error as it happens. The next `Report` lists it too.
  std::function<void(const Error& error)> on_error = nullptr;

  // If this is set the engine has no fiber, and calls it when it needs a `step` sooner than it
  // last said. It is called on any thread, and must only schedule the step: it may neither use the
  // engine nor throw.
  std::function<void()> wake = nullptr;

  // How much of a caller's stack goals may use before they are put off. Whatever waits for the
  // engine or steps it needs this much free stack, and 64 KiB more.
  std::size_t stack_allowance = std::size_t{32} << 10;

  // Fixes the size of the nursery, in bytes. A tiny one collects all the time, which suits tests.
  std::size_t nursery = 0;
};

// In rising order of gravity.
enum class Outcome : std::uint8_t {
  // No goal is left.
  Succeeded,
  // Goals wait for values that the host may still supply, as a server does for its next request.
  Waiting,
  // Time ran out while there was more to do.
  Running,
  Deadlocked,
  // A goal failed, a callback threw or a link broke.
  Failed,
  Cancelled,
  HeapLimit,
};

// What has happened since the last report.
struct Report {
  static constexpr std::size_t kMostErrors = 64;

  // The gravest that applies.
  Outcome outcome = Outcome::Succeeded;

  // The first `kMostErrors`.
  std::vector<Error> errors;
};

// Since the engine was made, cancelled or stopped by its heap limit.
struct EngineStatistics {
  std::size_t reductions = 0;
  std::size_t waiting_goals = 0;
  std::size_t collections = 0;

  // Garbage included.
  std::size_t heap_bytes = 0;
  std::size_t peak_heap_bytes = 0;
};

class Engine {
 public:
  Engine();
  explicit Engine(EngineOptions options);

  // Handles and callbacks follow the engine. The one moved from throws `Fault::Spent`.
  Engine(Engine&& other) noexcept;
  Engine& operator=(Engine&& other) noexcept;

  // Discards the goals. Handles throw `Fault::Cancelled`, and callbacks are destroyed uncalled.
  ~Engine();

  // Making variables. Each gives a writer and its reader.

  template <typename T>
  [[nodiscard]] std::pair<Writer<T>, Input<T>> variable() {
    return ends<T>(kDefaultCapacity);
  }

  template <typename T>
  [[nodiscard]] std::pair<StreamWriter<T>, Stream<T>> stream(
      std::size_t capacity = kDefaultCapacity) {
    return ends<Stream<T>>(capacity);
  }

  // A finished stream of the items of a range.
  template <typename T, typename Range = std::initializer_list<T>>
  [[nodiscard]] Stream<T> stream_of(Range&& items) {
    auto [writer, reader] = stream<T>(kUnbounded);
    writer.send_all(std::forward<Range>(items));
    writer.close();
    return std::move(reader);
  }

  // The two ends of a channel, as `new_channel` makes them.
  template <typename In, typename Out>
  [[nodiscard]] std::pair<Channel<In, Out>, Channel<Out, In>> channel(
      std::size_t capacity = kDefaultCapacity) {
    auto [their_out, our_in] = ends<In>(capacity);
    auto [our_out, their_in] = ends<Out>(capacity);
    return {Channel<In, Out>{std::move(our_in), std::move(our_out)},
            Channel<Out, In>{std::move(their_in), std::move(their_out)}};
  }

  // Running. None of this is needed by a host that only waits for readers.

  // Runs until nothing can happen unless the host acts: no goal can run, and no timer, callback or
  // link is pending. To tell `Waiting` from `Deadlocked` it walks the live data.
  Report run();
  Report run_for(std::chrono::duration<double> timeout);

  // Runs until no goal and no callback is left, waiting for other fibers and threads as needed.
  Report join();

  // Runs a slice of about a millisecond, unless callbacks are behind, then the callbacks that are
  // due. It never waits, and returns `next_step()`.
  std::optional<Clock::time_point> step();

  // When the engine needs a step, which may be at once; nothing if it needs none until the host
  // acts or `wake` is called.
  [[nodiscard]] std::optional<Clock::time_point> next_step();

  // What `run` would return, without running any goal.
  Report report();

  // Discards all goals, and breaks all handles with `Fault::Cancelled`. The engine is then as good
  // as new, and may run another program. Any thread may call it, however busy the engine is.
  void cancel();

  // Collects the garbage now, and gives back the memory that the engine does not need.
  void collect();

  [[nodiscard]] EngineStatistics statistics() const;

 private:
  friend struct detail::Insider;

  [[nodiscard]] detail::Host& host() const;

  template <typename T>
  std::pair<Writer<T>, Input<T>> ends(std::size_t capacity) {
    detail::Ends made = detail::new_variable(host(), capacity, detail::kIsStream<T>);
    return {detail::Insider::make<Writer<T>>(std::move(made.writer)),
            detail::Insider::make<Input<T>>(std::move(made.reader))};
  }

  detail::Host* host_;
};

namespace detail {

template <typename... Arguments>
void start(Engine& engine, const EntryPoint& entry, Arguments&... arguments) {
  const Outgoing erased[] = {outgoing(arguments)..., {}};
  start_goal(Insider::host(engine), entry, erased, sizeof...(arguments));
}

}  // namespace detail
}  // namespace glp
