#include "driver/app/agents/agents.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <system_error>
#include <thread>

#include "driver/app/agents/wiring.hpp"

namespace glp2cpp::app {
namespace {

constexpr std::array kGravestFirst{Outcome::Rejected, Outcome::Limit,     Outcome::Failed,
                                   Outcome::Unlinked, Outcome::Suspended, Outcome::Succeeded};

// Each has its own buffer, so threads print whole lines without a lock.
struct Member {
  Member(Goal checked, Console shared, Crew& crew, std::size_t index)
      : goal(std::move(checked)), console(std::move(shared)), agent(crew, index, console) {}

  Goal goal;
  Console console;
  Agent agent;
  Outcome outcome = Outcome::Succeeded;
};

class Ensemble {
 public:
  Ensemble(Application& application, const Options& options, std::vector<Goal> goals,
           const Console& console)
      : application_(application), options_(options), crew_(goals.size()) {
    std::vector<Part> parts;
    for (Goal& goal : goals) {
      Member& member = members_.emplace_back(std::move(goal), console, crew_, members_.size());
      parts.push_back({member.goal, member.agent});
    }
    wire_up(application, parts, options.agents);
  }

  Outcome run(Console& console) {
    std::vector<std::jthread> threads;
    std::size_t next = 0;
    try {
      for (; next + 1 < members_.size(); ++next) {
        threads.emplace_back([this, next] { run_member(next); });
      }
      run_member(next);
    } catch (const std::system_error& error) {
      console.announce("limit", fmt::format("cannot start a thread: {}", error.what()));
      give_up_from(next);
    }
    threads.clear();
    return gravest_outcome(console);
  }

 private:
  void run_member(std::size_t index) {
    Member& member = members_[index];
    member.outcome =
        run_checked_goal(application_, member.goal, options_, member.console, &member.agent);
    member.console.flush();
    crew_.leave(index);
  }

  void give_up_from(std::size_t first) {
    crew_.call_off();
    crew_.excuse_from(first);
    members_[first].outcome = Outcome::Limit;
  }

  Outcome gravest_outcome(Console& console) const {
    const auto* gravest = kGravestFirst.end() - 1;
    for (const Member& member : members_) {
      gravest = std::min(gravest, std::ranges::find(kGravestFirst, member.outcome));
      if (member.console.write_error() != 0) {
        console = member.console;
      }
    }
    return *gravest;
  }

  Application& application_;
  const Options& options_;
  Crew crew_;
  std::deque<Member> members_;
};

}  // namespace

Outcome run_agents(Application& application, const Options& options, Console& console) {
  if (options.interactive) {
    throw Error("the prompt runs neither threads nor links");
  }
  std::vector<std::string> texts = options.agents.threads;
  if (options.goal) {
    texts.push_back(*options.goal);
  } else if (texts.empty()) {
    throw Error("a link needs a goal, which has the linked variable");
  }
  std::vector<Goal> goals;
  for (const std::string& text : texts) {
    if (std::optional<Goal> goal = application.read_goal(text, console)) {
      goals.push_back(std::move(*goal));
    }
  }
  if (goals.size() < texts.size()) {
    return Outcome::Rejected;
  }
  try {
    return Ensemble(application, options, std::move(goals), console).run(console);
  } catch (const glp::LinkError& error) {
    throw Error(error.what());
  }
}

void make_keys(const std::string& name) {
  try {
    glp::SecretKey::generate().save(name);
  } catch (const glp::LinkError& error) {
    throw Error(error.what());
  }
}

}  // namespace glp2cpp::app
