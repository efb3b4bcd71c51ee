// One running program: its heap, goals and timers. It has no thread or fiber of its own, and
// shares nothing with any other machine.
//
// Its owner builds terms, posts goals and calls `step`. A `Term` is valid only until the next
// `step` or `collect`; a `Root` keeps one for longer. Whatever allocates may throw
// `std::bad_alloc`, after which the machine is good only for destroying.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string_view>

#include "rt/core/heap.hpp"
#include "rt/core/scheduler.hpp"
#include "rt/core/timers.hpp"

namespace glp::detail {

class Guests;
class Reducer;
class Traversal;

struct MachineOptions {
  // The most live data, in bytes. Zero means no limit.
  std::size_t max_heap = 0;

  // Fixes the size of the nursery, in bytes. A tiny one collects all the time.
  std::size_t nursery = 0;

  // Calls give way once they have used this much of the stack that `step` was called on. The
  // stack needs room for this and for 64 KiB more.
  std::size_t stack_allowance = std::size_t{128} << 10;
};

// A goal as the program wrote it, with the runtime's wrappers taken off.
struct GoalView {
  const Procedure* procedure = nullptr;
  std::span<const Term> arguments;

  // The clause whose body made the goal, if it is a `:=`.
  Site site = Site::Unknown;
};

// Hears what happens in a machine. It may build terms, bind, watch and post from any of these,
// but not step or collect.
class Observer {
 public:
  virtual ~Observer() = default;

  // One line of `send_to_user`, without its line end.
  virtual void printed(std::string_view line) = 0;

  // `reason` is empty if the goal matched no clause.
  virtual void failed(const GoalView& /*goal*/, std::string_view /*reason*/) {}

  // The collector found `count` goals that nothing can wake; these are the first of them.
  virtual void abandoned(std::span<Term* const> /*goals*/, std::size_t /*count*/) {}

  // A watched reader has a value, which is not a variable.
  virtual void assigned(Int /*token*/, Term /*value*/) {}

  // The collector found that nothing but the watch holds a watched variable: its writer is gone.
  virtual void orphaned(Int /*token*/) {}

  // Only while tracing. `clause` counts from 0; a built-in has none.
  virtual void reduced(const GoalView& /*goal*/, std::optional<std::size_t> /*clause*/) {}
  virtual void suspended(const GoalView& /*goal*/, std::span<const Term> /*readers*/) {}
  virtual void woken(const GoalView& /*goal*/) {}
};

struct Statistics {
  // Exact under `fifo` and while tracing. Under `fast` the direct calls that commit to a clause
  // which does not recurse are not counted.
  std::size_t reductions = 0;
  std::size_t suspensions = 0;
  std::size_t failures = 0;
  std::size_t collections = 0;
  std::size_t peak_heap = 0;
};

enum class Progress : std::uint8_t {
  // More goals can run.
  Busy,
  // None can until a timer fires or the owner assigns a writer.
  Idle,
  // The live data has passed `max_heap`.
  HeapLimit,
};

enum class Root : std::uint32_t {};

class Machine final : public Core {
 public:
  Machine(const Program& program, Observer& observer, const MachineOptions& options = {});
  ~Machine();

  [[nodiscard]] const Program& program() const { return program_; }

  // Replaces a program that has no atoms and has not run. Strings that were made before are boxes.
  void load(const Program& program);

  // Running.

  // Queues a goal. An entry point takes one more turn under `fifo`.
  void post(const Procedure& procedure, std::span<const Term> arguments);
  void post_entry(const Procedure& procedure, std::span<const Term> arguments);

  // Runs one slice, of about a millisecond at most, then collects if that is due.
  Progress step();

  [[nodiscard]] bool has_work() const {
    return !scheduler_.empty() || (!idle_signals_.empty() && nothing_else_can_run());
  }
  std::optional<Clock::time_point> next_deadline() { return timers_.next_deadline(); }

  // Makes the current slice end soon. For observers.
  void interrupt() {
    fuel_granted_ -= fuel_;
    fuel_ = 0;
  }

  // Back-pressure: goals that only build a structure stop after their batch, until they are let go.
  void hold_producers(bool hold) { scheduler_.hold_producers(hold); }

  // Collects the whole heap, which reports every abandoned goal and orphaned watch.
  void collect() { collect(true); }

  // The second half of `step`: collects if that is due.
  Progress tidy();

  // Collects the whole heap, and gives back the memory that it does not need.
  Progress trim();

  // Reports and discards waiting goals and watches that the owner knows nothing can wake.
  void give_up(std::vector<Term*> goals);

  // Must be called before the owner keeps a term that is not marked by `share` and that a goal
  // consumes too, such as the value of a variable whose reader is in the goal.
  void forbid_recycling() { heap_.allow_recycling(false); }

  // Runs every goal by the matching table, in `fifo` order, and tells the observer of each turn.
  void set_tracing(bool tracing) { tracing_ = tracing; }

  // Tells the observer, once, when the reader gets a value or never can. The token has 60 bits.
  void watch(Term reader, Int token);

  // Terms. `Core` makes numbers and variables, and has `resolve` and `bind`.

  Term string(std::string_view text);
  [[nodiscard]] std::optional<Term> known_atom(std::string_view text) const;
  Term list(Term first, Term rest) { return list_in(allocate(2), first, rest); }
  Term list(std::span<const Term> items, Term rest = kNil);

  // `name` is a string. '.' with two fields gives a list cell.
  Term structure(Term name, std::span<const Term> fields);

  // The handle comes from `guests`.
  Term module(Word handle);

  // The characters of a string; "[]" for `kNil`.
  [[nodiscard]] std::string_view text_of(Term string) const;

  Root add_root(Term term);
  void remove_root(Root root);
  Term& operator[](Root root) { return roots_[static_cast<std::size_t>(root)]; }

  // Looking at a run.

  // Goals of the program that wait, the abandoned ones included.
  [[nodiscard]] std::size_t waiting_count() const;

  // Those of them that have not been reported as abandoned.
  [[nodiscard]] std::vector<Term*> waiting_goals() const;

  [[nodiscard]] static GoalView view(Term* goal);

  // The unbound readers that a waiting or abandoned goal needs.
  std::vector<Term> blockers(Term* goal);

  [[nodiscard]] Statistics statistics() const;
  [[nodiscard]] std::size_t heap_bytes() const { return heap_.used_words() * sizeof(Term); }

  // For the rest of the runtime.

  static Machine& of(Core& core) { return static_cast<Machine&>(core); }

  Heap& heap() { return heap_; }
  Timers& timers() { return timers_; }
  Observer& observer() { return observer_; }
  Reducer& reducer() { return *reducer_; }
  Traversal& traversal() { return *traversal_; }
  Guests& guests();

  // Replaces the tables by longer ones, which take in those of the guests.
  void extend(std::span<const Text> atoms, std::span<const char* const> literals);

  [[nodiscard]] bool is_tracing() const { return tracing_; }
  [[nodiscard]] bool takes_turns() const { return tracing_ || program_.schedule == Schedule::Fifo; }
  [[nodiscard]] bool nothing_else_can_run() const {
    return scheduler_.empty() && !scheduler_.has_held_goals();
  }

  // While a clause's assignments are only tentative, nothing may be rewritten on their strength.
  void set_speculating(bool speculating) { speculating_ = speculating; }
  [[nodiscard]] bool is_speculating() const { return speculating_; }

  void visit_roots(const RootVisitor& visit);

  Term* new_goal(const Procedure& procedure, std::span<const Term> arguments);

  // A record waits at most once, because hooks from an earlier wait may still point to it.
  void suspend(Term* goal, std::span<const Term> readers);

  void fail(const GoalView& goal, std::string_view reason = {});
  void note_reduction(const GoalView& goal, std::optional<std::size_t> clause);

  // A reader that is assigned when nothing else can run and no earlier one is still awaited.
  Term idle_signal();
  [[nodiscard]] bool is_latest_idle_signal(Term reader) const {
    return !idle_signals_.empty() && reader_of(idle_signals_.back()) == reader;
  }

 private:
  friend class Core;

  static void resume_watch(Core& core, Term* arguments);
  static const Procedure kWatch;

  // Zero suspensions means any number.
  void begin_slice(std::ptrdiff_t fuel, std::ptrdiff_t suspensions);
  std::ptrdiff_t count_reductions();
  template <bool kTracing>
  void run_goal(Term* goal);
  template <bool kTracing>
  void run_slice();
  void run_turn(const Scheduler::Turn& turn);
  void fire_timers();
  bool wake_idle_waiter();
  void collect(bool whole);
  std::size_t sort_out(std::vector<Term*>& goals, std::vector<Int>& orphans);
  void report_lost(std::span<Term* const> goals, std::size_t count, std::span<const Int> orphans);

  void begin_waiting(Term* goal);
  void wait_on(Term* goal, Term reader);
  void hook(Term* goal, Term reader);
  void wake(Term* goal);
  void wake_waiters(Term waiters);
  void wake_several(Term waiters);
  void wake_all(Term waiters);
  Term retry_self_feeder(Term waiters, Term reader);
  void alias(Term* variable, Term reader);
  void bind_specially(Term writer, Term value);
  void postpone_on_several(Term* goal, Term why);
  void postpone_specially(Term* goal, Term why);

  Program program_;
  Observer& observer_;
  MachineOptions options_;
  Heap heap_;
  Scheduler scheduler_;
  Timers timers_;
  std::unique_ptr<Reducer> reducer_;
  std::unique_ptr<Traversal> traversal_;
  std::unique_ptr<Guests> guests_;

  std::vector<Term> literal_slots_;
  std::vector<Term> roots_;
  std::vector<Root> free_roots_;
  std::deque<Term> idle_signals_;
  std::vector<Term> nested_waiters_;

  bool tracing_ = false;
  bool speculating_ = false;
  std::ptrdiff_t fuel_granted_ = 0;
  std::size_t last_suspension_ = 0;
  std::size_t watch_count_ = 0;
  std::size_t abandoned_count_ = 0;
  Statistics statistics_;
};

}  // namespace glp::detail
