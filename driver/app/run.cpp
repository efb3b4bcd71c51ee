#include "driver/app/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "driver/app/agents/agent.hpp"
#include "driver/app/explain/failure.hpp"
#include "driver/app/explain/stuck_goals.hpp"
#include "driver/app/explain/trace.hpp"
#include "driver/app/memory.hpp"
#include "driver/app/process.hpp"

namespace glp2cpp::app {
namespace {

using rt::Clock;

// How long output may sit in its buffer while goals keep running.
constexpr std::chrono::milliseconds kFlushInterval{20};

// Only a run whose heap passes this prepares for running out of memory.
constexpr std::size_t kLargeHeap = std::size_t{16} << 20;

constexpr std::size_t kMostFailuresShown = 5;

// Whoever presses Ctrl-C does not want an endless stream printed.
constexpr std::size_t kInterruptedAnswerBytes = 200;

rt::MachineOptions machine_options(const Options& options) {
  return {.max_heap = options.max_heap,
          .nursery = options.nursery,
          .stack_allowance = stack_allowance()};
}

Clock::duration time_allowed(const Options& options) {
  constexpr double kCentury = 3.2e9;
  const std::chrono::duration<double> time(std::min(options.timeout.value_or(kCentury), kCentury));
  return std::chrono::ceil<Clock::duration>(time);
}

class Run final : public rt::Observer {
 public:
  // `answers` outlive the machine, for when memory runs out.
  Run(Application& application, const Goal& goal, const Options& options, Console& console,
      Answers& answers, Agent* agent)
      : options_(options),
        console_(console),
        answers_(answers),
        agent_(agent),
        machine_(application.tables(), *this, machine_options(options)),
        scene_{machine_, application, goal, console, start(application, goal)} {
    answers_ = Answers(scene_.variables);
  }

  Outcome run() {
    const Outcome outcome = run_slices();
    const Clock::duration time = Clock::now() - started_;
    const rt::Statistics statistics = machine_.statistics();
    if (agent_ != nullptr) {
      agent_->stop(outcome, limit_);
    }
    answers_.print(machine_, console_,
                   outcome == Outcome::Interrupted ? kInterruptedAnswerBytes : std::string::npos);
    explain(outcome);
    if (options_.stats) {
      print_statistics(statistics, time);
    }
    return outcome;
  }

 private:
  std::vector<GoalVariable> start(Application& application, const Goal& goal) {
    machine_.set_tracing(options_.trace);
    application.modules().admit(machine_);
    std::vector<GoalVariable> variables = post_goal(machine_, application.program(), goal.clause);
    application.modules().assign(machine_, variables);
    if (agent_ != nullptr) {
      agent_->start(machine_, variables);
    }
    return variables;
  }

  // The run loop.

  Outcome run_slices() {
    while (true) {
      const rt::Progress progress = agent_ != nullptr ? agent_->step() : machine_.step();
      tidy_after_slice();
      if (progress == rt::Progress::HeapLimit && !make_room()) {
        return stop_at_limit(
            fmt::format("the heap passed {} (--max-heap)", size_text(options_.max_heap)));
      }
      if (progress == rt::Progress::Idle && !wait_for_work()) {
        return final_outcome();
      }
      if (const std::optional<Outcome> outcome = reason_to_stop()) {
        return *outcome;
      }
    }
  }

  void tidy_after_slice() {
    answers_.take_note(machine_);
    if (options_.trace) {
      scene_.printer.keep_names();
    } else {
      scene_.printer.forget_names();
    }
    stuck_goals_.let_go_if_costly();
    if (machine_.heap_bytes() > kLargeHeap && !std::exchange(has_limited_memory_, true)) {
      limit_memory_to_capacity();
    }
  }

  // What is kept only to be explained must not count against the limit.
  bool make_room() {
    if (!stuck_goals_.let_go()) {
      return false;
    }
    scene_.printer.forget_names();
    machine_.collect();
    return machine_.heap_bytes() <= options_.max_heap;
  }

  // Blocks until there may be work, or until the deadline. False if no work can ever come.
  bool wait_for_work() {
    if (agent_ != nullptr) {
      return agent_->wait_for_work(deadline_);
    }
    const std::optional<Clock::time_point> timer = machine_.next_deadline();
    if (timer) {
      console_.flush();
      sleep_until(std::min(*timer, deadline_));
    }
    return timer.has_value();
  }

  std::optional<Outcome> reason_to_stop() {
    const Clock::time_point now = Clock::now();
    if (now >= next_flush_) {
      console_.flush();
      next_flush_ = now + kFlushInterval;
    }
    if (now >= deadline_) {
      return stop_at_limit(fmt::format("the time passed {} s (--timeout)", *options_.timeout));
    }
    if (console_.write_error() != 0) {
      return Outcome::Rejected;
    }
    if (agent_ != nullptr && agent_->is_called_off()) {
      return Outcome::Limit;
    }
    return is_interrupted() ? std::optional(Outcome::Interrupted) : std::nullopt;
  }

  Outcome stop_at_limit(std::string limit) {
    limit_ = std::move(limit);
    return Outcome::Limit;
  }

  [[nodiscard]] Outcome final_outcome() const {
    if (machine_.statistics().failures > 0) {
      return Outcome::Failed;
    }
    if (agent_ != nullptr && (agent_->is_called_off() || agent_->has_lost_a_link())) {
      return agent_->is_called_off() ? Outcome::Limit : Outcome::Unlinked;
    }
    return machine_.waiting_count() > 0 ? Outcome::Suspended : Outcome::Succeeded;
  }

  // After the run.

  void explain(Outcome outcome) {
    if (outcome == Outcome::Limit && !limit_.empty()) {
      console_.announce("limit", limit_);
    } else if (outcome == Outcome::Failed) {
      console_.announce("failed", failure_summary());
    } else if (outcome == Outcome::Suspended) {
      stuck_goals_.explain();
    }
  }

  [[nodiscard]] std::string failure_summary() const {
    const std::size_t failures = machine_.statistics().failures;
    std::string text = count_of(failures, "goal") + " failed";
    if (failures > kMostFailuresShown) {
      text += fmt::format(" (the first {} are shown)", kMostFailuresShown);
    }
    if (machine_.waiting_count() > 0) {
      text += fmt::format(", leaving {} waiting", machine_.waiting_count());
    }
    return text;
  }

  void print_statistics(const rt::Statistics& statistics, std::chrono::duration<double> time) {
    console_.explain(
        fmt::format("reductions:   {}\n"
                    "suspensions:  {}\n"
                    "failures:     {}\n"
                    "collections:  {}\n"
                    "peak heap:    {}\n"
                    "time:         {:.3f} s\n",
                    statistics.reductions, statistics.suspensions, statistics.failures,
                    statistics.collections, size_text(statistics.peak_heap), time.count()));
  }

  // What the machine tells.

  void printed(std::string_view line) override { console_.print_line(line); }

  void failed(const rt::GoalView& goal, std::string_view reason) override {
    if (options_.trace) {
      trace_failure(scene_, goal);
    }
    if (machine_.statistics().failures <= kMostFailuresShown) {
      console_.explain(explain_failure(scene_, goal, reason));
    }
  }

  void abandoned(std::span<rt::Term* const> goals, std::size_t count) override {
    stuck_goals_.add_abandoned(goals, count);
  }

  void assigned(rt::Int token, rt::Term value) override { agent_->hub().assigned(token, value); }
  void orphaned(rt::Int token) override { agent_->hub().orphaned(token); }

  void reduced(const rt::GoalView& goal, std::optional<std::size_t> clause) override {
    trace_reduction(scene_, goal, clause);
    keep_slice_short();
  }

  void suspended(const rt::GoalView& goal, std::span<const rt::Term> readers) override {
    trace_suspension(scene_, goal, readers);
  }

  void woken(const rt::GoalView& goal) override { trace_wake_up(scene_, goal); }

  // A traced slice is slow, and Ctrl-C, timers and the deadline are seen only between slices.
  void keep_slice_short() {
    constexpr std::size_t kTracedSlice = 64;
    if (++traced_ % kTracedSlice == 0) {
      machine_.interrupt();
    }
  }

  const Options& options_;
  Console& console_;
  Answers& answers_;
  Agent* agent_;
  rt::Machine machine_;
  Scene scene_;
  StuckGoals stuck_goals_{scene_};
  Clock::time_point started_ = Clock::now();
  Clock::time_point deadline_ = started_ + time_allowed(options_);
  Clock::time_point next_flush_;
  std::string limit_;
  std::size_t traced_ = 0;
  bool has_limited_memory_ = false;
};

}  // namespace

Outcome run_goal(Application& application, std::string_view text, const Options& options,
                 Console& console) {
  const std::optional<Goal> goal = application.read_goal(text, console);
  return goal ? run_checked_goal(application, *goal, options, console, nullptr) : Outcome::Rejected;
}

Outcome run_checked_goal(Application& application, const Goal& goal, const Options& options,
                         Console& console, Agent* agent) {
  Answers answers;
  try {
    return Run(application, goal, options, console, answers, agent).run();
  } catch (const std::bad_alloc&) {
    if (agent != nullptr) {
      agent->stop(Outcome::Limit, "out of memory");
    }
    answers.print_notes(console);
    console.announce("limit", "out of memory");
    return Outcome::Limit;
  }
}

}  // namespace glp2cpp::app
