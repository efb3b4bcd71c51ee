// Who waits for whom among goals that nothing can wake, and what is at the bottom of it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "driver/app/goal.hpp"

namespace glp2cpp::app {

// Where the writer of an awaited variable is.
struct Holder {
  enum class Kind : std::uint8_t {
    // `index` is that of a variable of the initial goal: an input left open, or an answer with
    // the writer inside.
    Input,
    Answer,
    Nobody,
    // Nobody, of those that could be searched.
    Unknown,
    // `index` is that of a waiting goal.
    Goal,
  };

  Kind kind = Kind::Nobody;
  std::size_t index = 0;
};

struct Need {
  rt::Term reader{};
  Holder holder;
};

// The most telling first.
enum class Cause : std::uint8_t { Cycle, DroppedWriter, OpenInput, Unknown };

// Goals that are stuck for one reason.
struct Jam {
  Cause cause = Cause::Unknown;

  // The first `core_size` are the cycle, or the one goal that meets the cause. Each of the others
  // waits for an earlier one.
  std::vector<std::size_t> goals;
  std::size_t core_size = 1;
};

// It is valid until the next collection.
class WaitGraph {
 public:
  // `is_complete` says that no other stuck goal can hold a writer that these wait for.
  WaitGraph(rt::Machine& machine, std::vector<rt::Term*> goals,
            std::span<const GoalVariable> variables, bool is_complete);

  [[nodiscard]] std::size_t size() const { return goals_.size(); }
  [[nodiscard]] rt::GoalView goal(std::size_t index) const {
    return rt::Machine::view(goals_[index]);
  }
  [[nodiscard]] std::span<const Need> needs(std::size_t goal) const {
    return std::span(needs_).subspan(starts_[goal], starts_[goal + 1] - starts_[goal]);
  }

  // Each goal is in exactly one. A goal that an open input could still set going is blamed on
  // that, even if it is part of a cycle too.
  [[nodiscard]] std::vector<Jam> jams() const;

 private:
  std::vector<rt::Term*> goals_;

  // The needs of all goals, and where each goal's start.
  std::vector<Need> needs_;
  std::vector<std::size_t> starts_;
};

}  // namespace glp2cpp::app
