// The inside of an `Engine`: a machine, the slots of the host's handles, and the queue of
// callbacks.
//
// It has no runner of its own. Whoever holds its lock may run a slice: a caller that waits, a
// caller of `step`, or its background fiber, which is one more waiter. It lives until the `Engine`,
// that fiber and all handles have let go. Unless it says otherwise, a function needs an `Access`.
#pragma once

#include <array>
#include <glp/engine.hpp>

#include "rt/host/bell.hpp"
#include "rt/host/slot.hpp"
#include "rt/host/throttle.hpp"

namespace glp::detail {

// A reference to a predicate.
class Condition {
 public:
  template <typename Predicate>
  Condition(const Predicate& predicate)
      : predicate_(&predicate),
        call_([](const void* erased) { return (*static_cast<const Predicate*>(erased))(); }) {}

  bool operator()() const { return call_(predicate_); }

 private:
  const void* predicate_;
  bool (*call_)(const void*);
};

class Host final : private Observer, private Resident {
 public:
  // These two need no `Access`. After `close` the caller must not touch the host.
  static Host* open(EngineOptions options);
  void close();

  // For attachments.

  // Replaced when the engine is stopped, and gone once it is closed.
  Machine& machine() { return *machine_; }
  [[nodiscard]] bool is_closed() const { return is_closed_; }

  // Binds the engine to a program, or throws if it runs another.
  void load(const Program& program);

  // Must follow the admission of a module.
  void learn_atoms();

  void attach(std::shared_ptr<Attachment> attachment);
  [[nodiscard]] std::span<const std::shared_ptr<Attachment>> attachments() const {
    return attachments_;
  }

  // Whether the host has a callback to run, or a handle that is more than an unassigned reader.
  bool may_act();

  // Whether a fiber or a thread is blocked until the engine gets somewhere.
  [[nodiscard]] bool is_awaited() const { return waiters_ > 0; }

  // Has those who wait for the engine as a whole test their conditions.
  void wake_idlers();

  // Tells the attachment, once and only while it is attached, what becomes of the reader.
  void watch(const std::shared_ptr<Attachment>& attachment, Term reader, Word id);

  [[nodiscard]] const std::shared_ptr<Bell>& bell() const { return bell_; }

  // Queues code of the host, to be run on the engine's thread without the lock.
  void post(std::unique_ptr<Task> task);
  void report(const Error& error);

  // Must follow any change to the machine that is made outside a slice.
  void stir() {
    is_census_stale_ = true;
    if (unlikely(has_sleepers_)) {
      wake_runners();
    }
  }

  // Running.

  // Runs the engine until the condition holds, and returns false if time runs out first. The
  // condition is tested when `slot` is signalled or, without one, whenever the engine falls idle.
  bool wait(Condition condition, Clock::time_point deadline, Slot* slot = nullptr);

  Report run(Clock::time_point deadline, bool until_no_goals);
  void step();
  Clock::time_point next_step();
  Report take_report();
  void trim();

  // A host may build terms for a long time without running the engine.
  void collect_if_due() {
    if (unlikely(machine_->heap().is_nursery_full()) && machine_->tidy() == Progress::HeapLimit) {
      stop(heap_error());
    }
  }

  [[nodiscard]] EngineStatistics statistics() const;

  // Discards the machine for a new one, and breaks every handle.
  void stop(const Error& why);
  [[nodiscard]] Error heap_error() const;

  // Slots.

  Slot& new_slot(Term term) {
    Slot& slot = likely(free_slots_ != nullptr) ? *free_slots_ : add_slot();
    free_slots_ = slot.next_free;
    slot.is_owned = true;
    slot.capacity = kDefaultCapacity;
    slot.credit = kDefaultCapacity;
    slot.reads_stream = false;
    ++references_;
    term_of(slot) = term;
    return slot;
  }

  Term& term_of(const Slot& slot) { return (*machine_)[slot.term]; }
  void free_slot(Slot& slot);

  // For a handle that is destroyed unused.
  void drop(Slot& slot);

  // Readers.

  bool is_settled(Slot& slot, Inspector inspect);

  // A quick look at a reader that has not been looked at. If it says no, ask `is_settled`.
  GLP_INLINE bool is_plainly_settled(const Slot& slot, Term value, Inspector inspect) {
    if (slot.inspector != nullptr || is_reader(value)) {
      return false;
    }
    inspection_.begin(value);
    inspect(inspection_, value);
    return inspection_.parts_.empty() && inspection_.rejected_ == kNothing;
  }

  bool await_settled(Slot& slot, Inspector inspect, Clock::time_point deadline);
  void when_settled(Slot& slot, Inspector inspect, std::unique_ptr<Task> task);

  // Makes sure that the slot hears of the part that it lacks.
  void watch(Slot& slot);

  void move_on(Slot& slot, Term rest);

  // Writers of streams.

  void append(Slot& slot, Term item);
  bool has_room(Slot& slot);
  bool await_room(Slot& slot, Clock::time_point deadline);
  void when_room(Slot& slot, std::unique_ptr<Task> task);
  [[nodiscard]] bool is_in_callback() const;

  // The atom, or the header of the structure, or `kNothing` if the name was no atom when first
  // asked for.
  Term known_form(const Symbol& symbol) {
    KnownSymbol& entry = symbols_[reinterpret_cast<Word>(&symbol) / sizeof(Symbol) % kSymbols];
    if (unlikely(entry.symbol != &symbol)) {
      entry = {&symbol, look_up(symbol)};
    }
    return entry.form;
  }

 private:
  friend class Access;
  class Unlocked;
  class Waiting;

  static constexpr std::size_t kSymbols = 128;

  struct KnownSymbol {
    const Symbol* symbol = nullptr;
    Term form = kNothing;
  };

  explicit Host(EngineOptions options);

  // host.cpp
  void new_machine();
  void break_everything(const Error& why);
  void discard(std::unique_ptr<Task> task);
  void record(const Error& error);
  void printed(std::string_view line) override;
  void failed(const GoalView& goal, std::string_view reason) override;
  void abandoned(std::span<Term* const> goals, std::size_t count) override;

  // running.cpp
  [[nodiscard]] bool is_held() const;
  [[nodiscard]] bool has_busy_attachment() const;

  [[nodiscard]] bool has_work() const {
    return bell_->has_rung() || (machine_->has_work() && (attachments_.empty() || !is_held()));
  }

  void call_attachments(void (Attachment::*function)());
  [[nodiscard]] bool is_at_home() const { return std::this_thread::get_id() == home_; }
  [[nodiscard]] bool can_deliver() const;
  [[nodiscard]] bool is_quiet();
  [[nodiscard]] Clock::time_point next_timer();
  [[nodiscard]] Clock::time_point next_census() const;
  bool take_turn();
  void run_slice();
  void deliver();
  void run_callback(std::unique_ptr<Task> task);
  void give_way();
  void sleep(Clock::time_point deadline, Slot* slot);
  void wake_runners();
  void live() override;
  void serve_in_background();
  void evict() override;
  void depart() override;

  // slots.cpp
  Slot& add_slot();
  void recycle(Slot& slot);
  void signal(Slot& slot);
  void inspect(Slot& slot, Inspector inspector);
  Slot& end_watch(Int token, Term value);
  void assigned(Int token, Term value) override;
  void orphaned(Int token) override;

  // flow.cpp
  void grant(Slot& slot, std::size_t credit);
  void review_senders();
  void open_throttle();
  void review_throttle();
  [[nodiscard]] bool should_rest();
  void take_census();

  Term look_up(const Symbol& symbol);

  Lock lock_;
  std::size_t references_ = 1;
  bool is_closed_ = false;

  EngineOptions options_;
  std::shared_ptr<Bell> bell_;
  const Program* program_ = nullptr;
  std::unique_ptr<Machine> machine_;
  std::array<KnownSymbol, kSymbols> symbols_;
  Inspection inspection_;

  std::deque<Slot> slots_;
  Slot* free_slots_ = nullptr;
  std::vector<Slot*> senders_without_room_;
  Throttle throttle_;
  std::vector<std::shared_ptr<Attachment>> attachments_;

  std::deque<std::unique_ptr<Task>> callbacks_;
  std::size_t callbacks_awaited_ = 0;
  std::thread::id home_;
  std::optional<std::thread::id> delivering_thread_;

  // Whether work has to wake somebody.
  bool has_sleepers_ = false;
  std::size_t waiters_ = 0;
  std::size_t runners_ = 0;
  std::size_t joiners_ = 0;
  std::vector<Parking*> idlers_;
  std::size_t slices_ = 0;
  std::size_t turns_passed_ = 0;
  std::size_t stops_ = 0;

  std::optional<std::thread::id> fiber_thread_;
  bool is_evicted_ = false;
  bool was_polled_ = false;

  // The last slice ended with work left.
  bool is_overworked_ = false;

  std::size_t watches_ = 0;
  bool is_census_stale_ = false;
  Clock::time_point last_census_;
  Clock::duration census_pause_{};

  Report report_;
  std::size_t abandoned_goals_ = 0;
  std::string last_trouble_;
};

// Holds an engine's lock, and keeps the host alive meanwhile.
class Access {
 public:
  GLP_INLINE explicit Access(Host& host) noexcept : host_(host) {
    host_.lock_.lock();
    ++host_.references_;
  }

  Access(const Access&) = delete;
  Access& operator=(const Access&) = delete;

  GLP_INLINE ~Access() {
    const bool is_last = --host_.references_ == 0;
    host_.lock_.unlock();
    if (unlikely(is_last)) {
      destroy(host_);
    }
  }

 private:
  static void destroy(Host& host) noexcept;

  Host& host_;
};

// Runs an operation under the lock. A machine that has run out of memory cannot go on.
template <typename Operation>
decltype(auto) with_access(Host& host, Operation operation) {
  const Access access(host);
  try {
    return operation();
  } catch (const std::bad_alloc&) {
    host.stop(host.heap_error());
    throw host.heap_error();
  }
}

}  // namespace glp::detail
