#include "rt/link/variables.hpp"

#include <fmt/core.h>

#include <array>

#include "rt/core/print.hpp"

namespace glp::detail::link {
namespace {

constexpr std::uint32_t kFenceNumber = 0xFFFFFFFF;
constexpr std::size_t kMostGoalsShown = 10;
constexpr std::size_t kMostGoalBytes = 160;

void resume_splice(Core& core, Term* arguments);

// Waits for the channel that a local goal makes, and joins its two streams to the link's.
constexpr Procedure kSplice{.name = "link", .arity = 3, .resume = resume_splice};

void resume_splice(Core& core, Term* arguments) {
  Machine& machine = Machine::of(core);
  const Term channel = machine.resolve(arguments[0]);
  if (is_reader(channel)) {
    machine.suspend(machine.goal(kSplice, channel, arguments[1], arguments[2]), {&channel, 1});
  } else if (is_structure(channel) && fields_of(channel).size() == 2) {
    machine.bind(arguments[1], field(channel, 1));
    machine.bind(field(channel, 2), arguments[2]);
  } else {
    machine.fail({&kSplice, {arguments, 1}}, "it is not a channel");
  }
}

bool has_waiters(Term writer) {
  return is_open(writer) && *address(writer) != kUnbound;
}

std::string goal_text(Machine& machine, Term* goal) {
  const GoalView view = Machine::view(goal);
  const Term term = machine.structure(machine.string(view.procedure->name), view.arguments);
  return Printer(machine, PrintStyle::Answer).print(term, kMostGoalBytes);
}

}  // namespace

void refuse_number(std::uint64_t number, const char* complaint) {
  throw Violation(fmt::format("variable {} {}", number, complaint));
}

void Variables::open(const Protocol& protocol, Term root) {
  Term incoming = root;
  Term outgoing = root;
  if (protocol.shape() != Protocol::Shape::Variable) {
    const Term ours = machine_.new_writer();
    incoming = machine_.new_writer();
    outgoing = reader_of(ours);
    if (protocol.shape() == Protocol::Shape::ChannelReader) {
      const std::array ends{reader_of(incoming), ours};
      machine_.bind(root, machine_.structure(machine_.string("ch"), ends));
    } else {
      machine_.post(kSplice, std::array{root, ours, reader_of(incoming)});
    }
  }
  if (protocol.incoming()) {
    incoming_.put(incoming_.accept(0), {protocol.incoming()->state, anchors_.hold(incoming)});
  }
  if (protocol.outgoing()) {
    send_reader(machine_.resolve(outgoing), protocol.outgoing()->state, 0);
  }
}

// Sending.

void Variables::check_own_count() const {
  if (outgoing_.own_count() + incoming_.own_count() >= peer_limit_) {
    throw Violation(fmt::format("more than {} variables would be outstanding", peer_limit_));
  }
}

std::uint32_t Variables::send_reader(Term term, StateId state, std::uint64_t message) {
  check_own_count();
  const std::uint32_t number = outgoing_.add_own({.state = state, .birth = message});
  follow(number, term);
  return number / 2;
}

std::uint32_t Variables::send_writer(Term writer, StateId state) {
  check_own_count();
  return incoming_.add_own({state, anchors_.hold(writer)}) / 2;
}

void Variables::carry_on_sending(std::uint32_t number, Term rest, StateId state) {
  outgoing_[number].state = state;
  follow(number, rest);
}

void Variables::follow(std::uint32_t number, Term term) {
  if (is_reader(term)) {
    outgoing_[number].stage = Outgoing::Stage::Watched;
    outgoing_[number].watch = anchors_.watch(term, *this, number);
  } else {
    hear(number, term);
  }
}

void Variables::hear(std::uint32_t number, Term value) {
  if (number == kFenceNumber) {
    fence_.reset();
    has_caught_up_ = true;
    return;
  }
  Outgoing& entry = outgoing_[number];
  if (value == kNothing) {
    entry.stage = Outgoing::Stage::Dropped;
  } else {
    entry.stage = Outgoing::Stage::Assigned;
    entry.value = machine_.add_root(value);
  }
  due_.push_back(number);
}

void Variables::stop_following(const Outgoing& entry) {
  if (entry.stage == Outgoing::Stage::Watched) {
    anchors_.cancel(entry.watch);
  } else if (entry.stage == Outgoing::Stage::Assigned) {
    machine_.remove_root(entry.value);
  }
}

bool Variables::is_released(std::uint32_t number) {
  const Incoming* const entry = incoming_.find(number);
  return entry != nullptr && entry->is_released;
}

// Woken watches take turns, so a watch on a constant comes after all those of earlier assignments.
void Variables::catch_up() {
  if (!fence_) {
    fence_ = anchors_.watch(kNil, *this, kFenceNumber);
  }
}

// Receiving.

void Variables::check_peer_count(std::uint64_t index) const {
  if (index >= limit_ || outgoing_.peer_count() + incoming_.peer_count() >= limit_) {
    throw Violation(fmt::format("more than {} variables are outstanding", limit_));
  }
}

Term Variables::receive_reader(std::uint64_t index, StateId state) {
  check_peer_count(index);
  const std::uint32_t number = incoming_.accept(index);
  const Term writer = machine_.new_writer();
  incoming_.put(number, {state, anchors_.hold(writer)});
  return reader_of(writer);
}

Term Variables::receive_writer(std::uint64_t index, StateId state) {
  check_peer_count(index);
  const std::uint32_t number = outgoing_.accept(index);
  const Term writer = machine_.new_writer();
  outgoing_.put(number, {.state = state});
  follow(number, reader_of(writer));
  return writer;
}

Incoming& Variables::incoming(std::uint64_t number) {
  Incoming* const entry = incoming_.find(number);
  if (entry == nullptr) {
    refuse_number(number, incoming_.was_used(number) ? "is assigned a second time" : "is unknown");
  }
  return *entry;
}

void Variables::assign(std::uint32_t number, Term value, Term rest, StateId rest_state) {
  Incoming& entry = incoming_[number];
  const Term writer = anchors_[entry.writer];
  if (rest == kNothing) {
    drop(number);
  } else {
    anchors_[entry.writer] = rest;
    entry.state = rest_state;
  }
  if (writer != kNothing) {
    machine_.bind(writer, value);
  }
}

void Variables::drop(std::uint64_t number) {
  anchors_.let_go(incoming(number).writer);
  incoming_.remove(static_cast<std::uint32_t>(number));
}

// The release may have crossed the variable's last record, and then means nothing.
void Variables::release(std::uint64_t number, std::uint64_t messages_read) {
  if (!outgoing_.was_used(number)) {
    refuse_number(number, "is unknown");
  }
  Outgoing* const entry = outgoing_.find(number);
  if (entry == nullptr || entry->birth > messages_read) {
    return;
  }
  stop_following(*entry);
  if (entry->stage == Outgoing::Stage::Watched) {
    due_.push_back(static_cast<std::uint32_t>(number));
  }
  entry->stage = Outgoing::Stage::Dropped;
}

// Looking after them.

// Weeds the list too, which would otherwise grow while the peer takes nothing.
void Variables::sweep() {
  std::erase_if(unread_, [this](std::uint32_t number) { return !is_released(number); });
  for (std::uint32_t number = 0; number < incoming_.bound(); ++number) {
    Incoming* const entry = incoming_.find(number);
    if (entry != nullptr && !entry->is_released && anchors_[entry->writer] == kNothing) {
      entry->is_released = true;
      unread_.push_back(number);
    }
  }
}

bool Variables::is_awaited(std::uint32_t number) {
  const Incoming* const entry = incoming_.find(number);
  return entry != nullptr && has_waiters(anchors_[entry->writer]);
}

bool Variables::is_any_awaited() {
  for (std::uint32_t number = 0; number < incoming_.bound(); ++number) {
    if (is_awaited(number)) {
      return true;
    }
  }
  return false;
}

void Variables::note_waiting_goals(LinkStatus& status) {
  std::vector<Term> readers;
  for (std::uint32_t number = 0; number < incoming_.bound(); ++number) {
    if (is_awaited(number)) {
      readers.push_back(reader_of(anchors_[incoming_[number].writer]));
    }
  }
  if (readers.empty()) {
    return;
  }
  std::sort(readers.begin(), readers.end());
  const auto is_ours = [&readers](Term reader) {
    return std::binary_search(readers.begin(), readers.end(), reader);
  };
  for (Term* const goal : machine_.waiting_goals()) {
    const std::vector<Term> blockers = machine_.blockers(goal);
    if (std::any_of(blockers.begin(), blockers.end(), is_ours) &&
        ++status.waiting <= kMostGoalsShown) {
      status.waiting_goals.push_back(goal_text(machine_, goal));
    }
  }
}

void Variables::abandon(LinkStatus& status) {
  note_waiting_goals(status);
  for (std::uint32_t number = 0; number < incoming_.bound(); ++number) {
    if (const Incoming* const entry = incoming_.find(number)) {
      status.unassigned += entry->is_released ? 0 : 1;
      anchors_.let_go(entry->writer);
    }
  }
  for (std::uint32_t number = 0; number < outgoing_.bound(); ++number) {
    if (const Outgoing* const entry = outgoing_.find(number)) {
      status.undelivered += entry->stage == Outgoing::Stage::Dropped ? 0 : 1;
      stop_following(*entry);
    }
  }
  if (fence_) {
    anchors_.cancel(*fence_);
  }
  fence_.reset();
  incoming_.clear();
  outgoing_.clear();
  due_.clear();
  unread_.clear();
}

}  // namespace glp::detail::link
