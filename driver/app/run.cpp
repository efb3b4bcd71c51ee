#include "driver/app/run.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <thread>

#include "driver/app/goal.hpp"
#include "rt/core/print.hpp"

namespace glp2cpp::app {
namespace {

using rt::Clock;

// How long output may sit in its buffer while goals keep running.
constexpr std::chrono::milliseconds kFlushInterval{20};

// The arguments and the environment may take a quarter of the stack, and the machine needs a
// margin beyond its allowance.
std::size_t stack_allowance() {
  constexpr rlim_t kAmple = rlim_t{1} << 20;
  rlimit limit{};
  return getrlimit(RLIMIT_STACK, &limit) == 0 ? std::min(kAmple, limit.rlim_cur / 4) : kAmple;
}

rt::MachineOptions machine_options(const Options& options) {
  return {.max_heap = options.max_heap,
          .nursery = options.nursery,
          .stack_allowance = stack_allowance()};
}

Clock::time_point deadline_of(const Options& options) {
  constexpr double kCentury = 3.2e9;
  const std::chrono::duration<double> time(std::min(options.timeout.value_or(kCentury), kCentury));
  return Clock::now() + std::chrono::ceil<Clock::duration>(time);
}

class Run final : public rt::Observer {
 public:
  Run(Application& application, const Goal& goal, const Options& options, Console& console,
      Answers& answers)
      : options_(options),
        console_(console),
        answers_(answers),
        machine_(application.tables(), *this, machine_options(options)) {
    answers_ = Answers(post_goal(machine_, application.program(), goal.clause));
  }

  Outcome run() {
    const Outcome outcome = run_slices();
    answers_.print(machine_, console_);
    return outcome;
  }

 private:
  void printed(std::string_view line) override { console_.print_line(line); }

  void failed(const rt::GoalView& goal, std::string_view reason) override {
    const rt::Term shown =
        machine_.structure(machine_.string(goal.procedure->name), goal.arguments);
    console_.explain(fmt::format("error: {} failed: {}\n",
                                 rt::Printer(machine_, rt::PrintStyle::Answer).print(shown, 200),
                                 reason.empty() ? "no clause matches" : reason));
  }

  Outcome run_slices() {
    const Clock::time_point deadline = deadline_of(options_);
    Clock::time_point next_flush;
    while (console_.write_error() == 0) {
      const rt::Progress progress = machine_.step();
      answers_.take_note(machine_);
      if (progress == rt::Progress::HeapLimit) {
        console_.explain("error: the heap limit was reached\n");
        return Outcome::Limit;
      }
      if (progress == rt::Progress::Idle && !wait_for_work(deadline)) {
        return final_outcome();
      }
      const Clock::time_point now = Clock::now();
      if (now >= deadline) {
        console_.explain("error: the time limit was reached\n");
        return Outcome::Limit;
      }
      if (now >= next_flush) {
        console_.flush();
        next_flush = now + kFlushInterval;
      }
    }
    return Outcome::Rejected;
  }

  // False if no work can ever come.
  bool wait_for_work(Clock::time_point deadline) {
    const std::optional<Clock::time_point> timer = machine_.next_deadline();
    if (timer) {
      console_.flush();
      std::this_thread::sleep_until(std::min(*timer, deadline));
    }
    return timer.has_value();
  }

  [[nodiscard]] Outcome final_outcome() const {
    if (machine_.statistics().failures > 0) {
      return Outcome::Failed;
    }
    return machine_.waiting_count() > 0 ? Outcome::Suspended : Outcome::Succeeded;
  }

  const Options& options_;
  Console& console_;
  Answers& answers_;
  rt::Machine machine_;
};

}  // namespace

Outcome run_goal(Application& application, std::string_view text, const Options& options,
                 Console& console) {
  const std::optional<Goal> goal = application.read_goal(text, console);
  if (!goal) {
    return Outcome::Rejected;
  }
  Answers answers;
  try {
    return Run(application, *goal, options, console, answers).run();
  } catch (const std::bad_alloc&) {
    answers.print_notes(console);
    console.explain("error: out of memory\n");
    return Outcome::Limit;
  }
}

}  // namespace glp2cpp::app
