#include "driver/app/agents/agent.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "rt/link/dialer.hpp"

namespace glp2cpp::app {
namespace {

bool is_broken(const glp::LinkStatus& status) {
  return status.state >= glp::LinkState::Refused ||
         (status.state == glp::LinkState::Closed && status.unassigned > 0);
}

}  // namespace

void Agent::join(const std::string& variable, Terms terms,
                 std::unique_ptr<rt::link::LocalPipe> pipe) {
  pipe->set_wake([this] { crew_.wake(index_); });
  joints_.push_back({variable, std::move(terms), std::move(pipe)});
}

void Agent::join(const Endpoint& endpoint, Terms terms) {
  Joint joint{endpoint.variable, terms};
  joint.takes_many = endpoint.kind == Endpoint::Kind::Serve;
  if (endpoint.kind == Endpoint::Kind::Connect) {
    joint.pipe = rt::link::dial(context_, endpoint.address, terms->options);
  } else {
    const auto refused = [this, name = endpoint.variable](const auto& status) {
      warn(name, status);
    };
    joint.listener = std::make_shared<rt::link::Listener>(endpoint.address, terms, refused);
    if (endpoint.address == "0" || endpoint.address.ends_with(":0")) {
      console_.announce(endpoint.variable, "listening on " + joint.listener->address());
    }
  }
  joints_.push_back(std::move(joint));
}

void Agent::warn(const std::string& variable, const glp::LinkStatus& status) {
  console_.announce("warning", fmt::format("{}: {}", variable, status.describe()));
}

void Agent::start(rt::Machine& machine, std::vector<GoalVariable>& variables) {
  machine_ = &machine;
  hub_.emplace(machine, static_cast<Owner&>(*this));
  for (Joint& joint : joints_) {
    const auto variable = std::ranges::find(variables, joint.variable, &GoalVariable::name);
    const rt::Term writer = tagged(address(machine[variable->root]), rt::Tag::Writer);
    machine.remove_root(variable->root);
    variables.erase(variable);
    joint.takes_many ? serve(joint, writer) : open(joint, writer);
    if (joint.listener != nullptr) {
      hub_->add(joint.listener);
    }
  }
  joints_.clear();
}

void Agent::open(Joint& joint, rt::Term writer) {
  const auto observer = [this, variable = joint.variable](const glp::LinkStatus& status) {
    if (is_broken(status) && !is_called_off()) {
      has_lost_a_link_ = true;
      console_.announce("error", fmt::format("{}: {}", variable, status.describe()));
    } else if (status.state == glp::LinkState::Finished && status.waiting > 0) {
      console_.announce("deadlock", fmt::format("{}: {}", variable, status.reason));
    }
  };
  const rt::Term root = joint.terms->protocol.is_read_locally() ? writer : reader_of(writer);
  const std::shared_ptr<rt::link::Link> link = hub_->add(joint.terms, root, observer);
  if (joint.listener != nullptr) {
    joint.listener->admit_one(link);
  } else {
    link->adopt(std::move(joint.pipe));
  }
}

// Each peer adds an item to the goal's stream. The loss of one is no fault of the server's.
void Agent::serve(const Joint& joint, rt::Term writer) {
  const auto observer = [this, variable = joint.variable](const glp::LinkStatus& status) {
    if (is_broken(status)) {
      warn(variable, status);
    }
  };
  const rt::Root stream = machine_->add_root(writer);
  joint.listener->admit_all([this, terms = joint.terms, observer, stream](auto pipe) {
    rt::Machine& machine = *machine_;
    const rt::Term root = machine.new_writer();
    const rt::Term rest = machine.new_writer();
    const bool reads = terms->protocol.is_read_locally();
    hub_->add(terms, reads ? root : reader_of(root), observer)->adopt(std::move(pipe));
    const rt::Term cell = machine.list(reads ? reader_of(root) : root, reader_of(rest));
    machine.bind(std::exchange(machine[stream], rest), cell);
  });
}

rt::Progress Agent::step() {
  hub_->receive();
  const rt::Progress progress = hub_->is_paused() ? machine_->tidy() : machine_->step();
  if (progress == rt::Progress::HeapLimit) {
    return progress;
  }
  hub_->send();
  return machine_->has_work() && !hub_->is_paused() ? rt::Progress::Busy : rt::Progress::Idle;
}

bool Agent::wait_for_work(rt::Clock::time_point deadline) {
  const std::optional<rt::Clock::time_point> timer = machine_->next_deadline();
  if (!hub_->is_active() && !timer) {
    return false;
  }
  console_.flush();
  if (!hub_->may_sleep()) {
    return true;
  }
  std::vector<int> descriptors = hub_->descriptors();
  const rt::Clock::time_point due =
      std::min(hub_->deadline(), timer && !hub_->is_paused() ? *timer : rt::link::kNever);
  const bool is_helpless = due == rt::link::kNever && descriptors.empty() && !hub_->is_paused();
  if (!crew_.sleep(index_, std::move(descriptors), std::min(due, deadline), is_helpless)) {
    hub_->end_in_deadlock();
  }
  return true;
}

void Agent::stop(Outcome outcome, const std::string& why) {
  if (outcome == Outcome::Limit || outcome == Outcome::Rejected) {
    crew_.call_off();
  }
  if (hub_) {
    hub_->evict(why.empty() ? "its program has stopped" : why);
  }
  joints_.clear();
  context_.reset();
  console_.flush();
  crew_.stop(index_);
}

}  // namespace glp2cpp::app
