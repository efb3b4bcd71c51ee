// An engine's life, and what it reports.
#include "rt/host/host.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "rt/core/print.hpp"
#include "rt/host/adopt.hpp"

namespace glp::detail {
namespace {

constexpr Program kNoProgram;

// What the background fiber needs beside the goals' allowance, for the runtime and for callbacks.
constexpr std::size_t kFiberHeadroom = std::size_t{128} << 10;

constexpr std::size_t kLeastAllowance = std::size_t{4} << 10;
constexpr std::size_t kMostAllowance = std::size_t{64} << 20;

std::string describe_goal(Printer& printer, const GoalView& goal) {
  constexpr std::size_t kMostArgumentBytes = 80;
  std::vector<std::string> arguments;
  for (const Term argument : goal.arguments) {
    arguments.push_back(printer.print(argument, kMostArgumentBytes));
  }
  std::string text = goal.procedure->name;
  if (!arguments.empty()) {
    text += fmt::format("({})", fmt::join(arguments, ", "));
  }
  const std::string_view place = goal.procedure->place;
  return place.empty() ? text : fmt::format("{} [{}]", text, place);
}

Outcome outcome_of(Fault fault) {
  switch (fault) {
    case Fault::Deadlock:
    case Fault::Dropped:
      return Outcome::Deadlocked;
    case Fault::Cancelled:
      return Outcome::Cancelled;
    case Fault::HeapLimit:
      return Outcome::HeapLimit;
    default:
      return Outcome::Failed;
  }
}

}  // namespace

Host::Host(EngineOptions options)
    : options_(std::move(options)), inspection_(*this), home_(std::this_thread::get_id()) {
  options_.stack_allowance = std::clamp(options_.stack_allowance, kLeastAllowance, kMostAllowance);
  has_sleepers_ = static_cast<bool>(options_.wake);
  bell_ = std::make_shared<Bell>(std::exchange(options_.wake, nullptr));
  new_machine();
}

Host* Host::open(EngineOptions options) {
  const bool has_fiber = !options.wake;
  std::unique_ptr<Host> host(new Host(std::move(options)));
  if (has_fiber) {
    ++host->references_;
    host->fiber_thread_ = host->home_;
    host->move_in(host->options_.stack_allowance + kFiberHeadroom);
  }
  return host.release();
}

// Callbacks own handles, so they are destroyed without the lock.
void Host::close() {
  bell_->disarm_for_good();
  bool has_fiber_here = false;
  {
    std::deque<std::unique_ptr<Task>> callbacks;
    std::unique_ptr<Machine> machine;
    EngineOptions options;
    const Access access(*this);
    break_everything(Error(Fault::Cancelled, "the engine has been destroyed"));
    is_closed_ = true;
    machine.swap(machine_);
    callbacks.swap(callbacks_);
    if (!delivering_thread_) {
      options.output.swap(options_.output);
      options.on_error.swap(options_.on_error);
    }
    has_fiber_here = fiber_thread_ == std::this_thread::get_id() && !is_evicted_;
    --references_;
  }
  if (has_fiber_here) {
    yield();
  }
}

void Access::destroy(Host& host) noexcept {
  delete &host;
}

void Host::new_machine() {
  const MachineOptions options{.max_heap = options_.max_heap,
                               .nursery = options_.nursery,
                               .stack_allowance = options_.stack_allowance};
  machine_ = std::make_unique<Machine>(kNoProgram, static_cast<Observer&>(*this), options);
  program_ = nullptr;
  symbols_.fill({});
  abandoned_goals_ = 0;
  last_trouble_.clear();
  for (Slot& slot : slots_) {
    slot.term = machine_->add_root(kNothing);
    slot.frontier = machine_->add_root(kNothing);
  }
}

void Host::load(const Program& program) {
  if (program_ == &program) {
    return;
  }
  if (program_ != nullptr) {
    throw Error(Fault::WrongProgram, "the engine already runs another program");
  }
  program_ = &program;
  symbols_.fill({});
  adopt(*machine_, program);
}

void Host::learn_atoms() {
  symbols_.fill({});
  intern_strings(*machine_);
  stir();
}

// Stopping.

void Host::break_everything(const Error& why) {
  const auto error = std::make_shared<const Error>(why);
  ++stops_;
  watches_ = 0;
  senders_without_room_.clear();
  throttle_ = {};
  for (Slot& slot : slots_) {
    const bool was_watched = std::exchange(slot.watches, 0) > 0;
    slot.lacks_room = false;
    slot.excess = 0;
    if (slot.is_owned) {
      slot.error = slot.error == nullptr ? error : slot.error;
      signal(slot);
    } else if (was_watched) {
      recycle(slot);
    }
  }
  for (std::shared_ptr<Attachment>& attachment : std::exchange(attachments_, {})) {
    attachment->stopped(why);
    post(make_task([kept = std::move(attachment)] {}));
  }
  bell_->answer();
  bell_->wake_all();
}

void Host::stop(const Error& why) {
  if (is_closed_) {
    return;
  }
  new_machine();
  report(why);
  break_everything(why);
  stir();
}

Error Host::heap_error() const {
  if (options_.max_heap == 0) {
    return {Fault::HeapLimit, "the engine ran out of memory"};
  }
  return {Fault::HeapLimit,
          fmt::format("the heap passed its limit of {} bytes", options_.max_heap)};
}

// Attachments.

void Host::attach(std::shared_ptr<Attachment> attachment) {
  attachments_.push_back(std::move(attachment));
  bell_->ring();
}

// Reports.

void Host::post(std::unique_ptr<Task> task) {
  callbacks_.push_back(std::move(task));
  if (has_sleepers_) {
    wake_runners();
  }
}

void Host::discard(std::unique_ptr<Task> task) {
  post(make_task([kept = std::move(task)] {}));
}

void Host::record(const Error& error) {
  report_.outcome = std::max(report_.outcome, outcome_of(error.fault()));
  if (report_.errors.size() < Report::kMostErrors) {
    report_.errors.push_back(error);
  }
}

// What `on_error` itself throws is only recorded, or it would be called for ever.
void Host::report(const Error& error) {
  record(error);
  if (error.fault() == Fault::Link) {
    last_trouble_ = error.what();
  }
  if (!options_.on_error) {
    return;
  }
  post(make_task([this, error] {
    try {
      options_.on_error(error);
    } catch (...) {
      const Access access(*this);
      record(Error(Fault::Callback, "on_error threw an exception", std::current_exception()));
    }
  }));
}

void Host::printed(std::string_view line) {
  if (options_.output) {
    post(make_task([this, text = std::string(line)] { options_.output(text); }));
  } else {
    const std::string text = fmt::format("{}\n", line);
    std::fwrite(text.data(), 1, text.size(), stdout);
  }
}

void Host::failed(const GoalView& goal, std::string_view reason) {
  Printer printer(*machine_, PrintStyle::Answer);
  last_trouble_ = fmt::format("the goal {} failed: {}", describe_goal(printer, goal),
                              reason.empty() ? "no clause matches it" : reason);
  report(Error(Fault::Failure, last_trouble_));
}

void Host::abandoned(std::span<Term* const> goals, std::size_t count) {
  constexpr std::size_t kMostShown = 4;
  abandoned_goals_ += count;
  Printer printer(*machine_, PrintStyle::Answer);
  std::vector<std::string> shown;
  for (Term* const goal : goals.first(std::min(goals.size(), kMostShown))) {
    shown.push_back(describe_goal(printer, Machine::view(goal)));
  }
  const std::string text = fmt::format("{} {} for values that nothing can supply: {}{}", count,
                                       count == 1 ? "goal waits" : "goals wait",
                                       fmt::join(shown, "; "), count > shown.size() ? "; ..." : "");
  // A failure strands the goals behind it, and remains the better explanation.
  if (!last_trouble_.starts_with("the goal ")) {
    last_trouble_ = text;
  }
  report(Error(Fault::Deadlock, text));
}

Report Host::take_report() {
  if (is_closed_) {
    return {Outcome::Cancelled, {}};
  }
  if (is_census_stale_ && statistics().waiting_goals > 0) {
    take_census();
  }
  const bool has_goals = statistics().waiting_goals > 0 || throttle_.is_closed();
  Outcome state = has_goals ? Outcome::Waiting : Outcome::Succeeded;
  if (!is_quiet()) {
    state = Outcome::Running;
  }
  report_.outcome = std::max(report_.outcome, state);
  return std::exchange(report_, {});
}

EngineStatistics Host::statistics() const {
  const Statistics counts = machine_->statistics();
  return {.reductions = counts.reductions,
          .waiting_goals = machine_->waiting_count() - abandoned_goals_,
          .collections = counts.collections,
          .heap_bytes = machine_->heap_bytes(),
          .peak_heap_bytes = counts.peak_heap};
}

}  // namespace glp::detail
