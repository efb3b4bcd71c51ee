// The links of one goal. They are set up before anything runs, and then take their turns between
// the slices of its `Run`, on its thread.
#pragma once

#include "driver/app/agents/crew.hpp"
#include "driver/app/agents/options.hpp"
#include "driver/app/goal.hpp"
#include "driver/app/outcome.hpp"
#include "rt/link/hub.hpp"

namespace glp2cpp::app {

class Agent final : private rt::link::Owner {
 public:
  using Terms = std::shared_ptr<const rt::link::Terms>;

  Agent(Crew& crew, std::size_t index, Console& console)
      : crew_(crew), index_(index), console_(console) {}

  // Setting up. The second throws `glp::LinkError`.

  void join(const std::string& variable, Terms terms, std::unique_ptr<rt::link::LocalPipe> pipe);
  void join(const Endpoint& endpoint, Terms terms);

  // Running.

  // Takes the linked variables out of the goal's, since they are neither answers nor to be kept.
  void start(rt::Machine& machine, std::vector<GoalVariable>& variables);

  // Stands for `Machine::step`.
  rt::Progress step();
  rt::link::Hub& hub() { return *hub_; }

  // Blocks until there may be work, or until `deadline`. False if no work can ever come.
  bool wait_for_work(rt::Clock::time_point deadline);

  [[nodiscard]] bool is_called_off() const { return crew_.is_called_off(); }
  [[nodiscard]] bool has_lost_a_link() const { return has_lost_a_link_; }

  // Ends the links that are left, and waits for its turn to print. It does not touch the machine.
  void stop(Outcome outcome, const std::string& why);

 private:
  struct Joint {
    std::string variable;
    Terms terms;
    std::unique_ptr<rt::link::Pipe> pipe = nullptr;
    std::shared_ptr<rt::link::Listener> listener = nullptr;
    bool takes_many = false;
  };

  void watch(rt::Term reader, rt::Word id) override { machine_->watch(reader, rt::Int(id)); }
  bool may_act() override { return false; }

  void open(Joint& joint, rt::Term writer);
  void serve(const Joint& joint, rt::Term writer);
  void warn(const std::string& variable, const glp::LinkStatus& status);

  Crew& crew_;
  std::size_t index_;
  Console& console_;
  std::shared_ptr<rt::link::zmq::Context> context_;
  std::vector<Joint> joints_;
  rt::Machine* machine_ = nullptr;
  std::optional<rt::link::Hub> hub_;
  bool has_lost_a_link_ = false;
};

}  // namespace glp2cpp::app
