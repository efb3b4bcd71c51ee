#include "driver/app/explain/wait_graph.hpp"

#include <algorithm>
#include <deque>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace glp2cpp::app {
namespace {

// Searches terms for unbound writers, breadth first, since those that matter are near the top.
class WriterSearch {
 public:
  explicit WriterSearch(rt::Machine& machine) : machine_(machine) {}

  void note(rt::Term variable, Holder holder) { holders_.try_emplace(address(variable), holder); }

  // Each search adds to an allowance that all share, so a large heap is not walked whole.
  void search(std::span<const rt::Term> terms, Holder holder) {
    allowance_ += kTermsEach;
    std::size_t entered = 0;
    queue_all(terms);
    for (; !queue_.empty(); queue_.pop_front()) {
      const rt::Term term = machine_.resolve(queue_.front());
      if (is_writer(term)) {
        note(term, holder);
      } else if (is_mutual_ref(term)) {
        queue_.push_back(field(term, 1));
      } else if (!is_plainly_ground(term) && !is_repeat(term, ++entered)) {
        queue_all(fields_of(term));
      }
    }
  }

  [[nodiscard]] Holder holder_of(rt::Term reader, bool is_complete) const {
    const auto found = holders_.find(address(reader));
    if (found != holders_.end()) {
      return found->second;
    }
    return {is_complete && !has_given_up_ ? Holder::Kind::Nobody : Holder::Kind::Unknown};
  }

 private:
  static constexpr std::size_t kTermsEach = 64;
  static constexpr std::size_t kSampling = 256;

  void queue_all(std::span<const rt::Term> terms) {
    if (terms.size() > allowance_) {
      has_given_up_ = true;
      return;
    }
    allowance_ -= terms.size();
    queue_.insert(queue_.end(), terms.begin(), terms.end());
  }

  // Remembering only some terms is enough to end a cycle.
  bool is_repeat(rt::Term term, std::size_t entered) {
    if (entered < kSampling) {
      return false;
    }
    return entered % kSampling == 0 ? !seen_.insert(address(term)).second
                                    : seen_.contains(address(term));
  }

  rt::Machine& machine_;
  std::deque<rt::Term> queue_;
  std::size_t allowance_ = std::size_t{1} << 23;
  bool has_given_up_ = false;
  std::unordered_set<const rt::Term*> seen_;
  std::unordered_map<const rt::Term*, Holder> holders_;
};

class JamFinder {
 public:
  explicit JamFinder(const WaitGraph& graph)
      : graph_(graph), is_placed_(graph.size()), is_walked_(graph.size()) {
    for (std::size_t goal = 0; goal < graph.size(); ++goal) {
      for (const Need& need : graph.needs(goal)) {
        if (need.holder.kind == Holder::Kind::Goal) {
          waiters_.emplace_back(need.holder.index, goal);
        }
      }
    }
    std::ranges::sort(waiters_);
  }

  std::vector<Jam> find() {
    for (const Cause cause : {Cause::OpenInput, Cause::DroppedWriter, Cause::Unknown}) {
      add_jams(cause);
    }
    for (std::size_t goal = 0; goal < graph_.size(); ++goal) {
      if (!is_placed_[goal]) {
        add_cycle_behind(goal);
      }
    }
    return std::move(jams_);
  }

 private:
  static Cause cause_of(const Need& need) {
    switch (need.holder.kind) {
      case Holder::Kind::Goal:
        return Cause::Cycle;
      case Holder::Kind::Nobody:
        return Cause::DroppedWriter;
      case Holder::Kind::Unknown:
        return Cause::Unknown;
      default:
        return Cause::OpenInput;
    }
  }

  [[nodiscard]] bool meets(std::size_t goal, Cause cause) const {
    const std::span<const Need> needs = graph_.needs(goal);
    return needs.empty() ? cause == Cause::Unknown
                         : std::ranges::find(needs, cause, cause_of) != needs.end();
  }

  void add_jams(Cause cause) {
    const std::size_t first = jams_.size();
    for (std::size_t goal = 0; goal < graph_.size(); ++goal) {
      if (!is_placed_[goal] && meets(goal, cause)) {
        is_placed_[goal] = true;
        jams_.push_back({cause, {goal}});
      }
    }
    for (Jam& jam : std::span(jams_).subspan(first)) {
      add_waiters(jam);
    }
  }

  // A goal that is left waits only for others that are left, so any path leads into a cycle.
  void add_cycle_behind(std::size_t goal) {
    for (; !is_walked_[goal]; goal = awaited_by(goal)) {
      is_walked_[goal] = true;
    }
    Jam cycle{Cause::Cycle, {}};
    for (; !is_placed_[goal]; goal = awaited_by(goal)) {
      is_placed_[goal] = true;
      cycle.goals.push_back(goal);
    }
    cycle.core_size = cycle.goals.size();
    add_waiters(cycle);
    jams_.push_back(std::move(cycle));
  }

  [[nodiscard]] std::size_t awaited_by(std::size_t goal) const {
    return graph_.needs(goal).front().holder.index;
  }

  void add_waiters(Jam& jam) {
    for (std::size_t next = 0; next < jam.goals.size();) {
      const std::size_t holder = jam.goals[next++];
      auto edge = std::ranges::lower_bound(waiters_, Edge(holder, 0));
      for (; edge != waiters_.end() && edge->first == holder; ++edge) {
        if (!is_placed_[edge->second]) {
          is_placed_[edge->second] = true;
          jam.goals.push_back(edge->second);
        }
      }
    }
  }

  // A goal, and one that waits for it.
  using Edge = std::pair<std::size_t, std::size_t>;

  const WaitGraph& graph_;
  std::vector<Edge> waiters_;
  std::vector<bool> is_placed_;
  std::vector<bool> is_walked_;
  std::vector<Jam> jams_;
};

}  // namespace

WaitGraph::WaitGraph(rt::Machine& machine, std::vector<rt::Term*> goals,
                     std::span<const GoalVariable> variables, bool is_complete)
    : goals_(std::move(goals)), starts_{0} {
  WriterSearch writers(machine);
  for (std::size_t index = 0; index < size(); ++index) {
    writers.search(goal(index).arguments, {Holder::Kind::Goal, index});
  }
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const rt::Term value = machine[variables[index].root];
    if (variables[index].is_answer) {
      writers.search({&value, 1}, {Holder::Kind::Answer, index});
    } else {
      writers.note(value, {Holder::Kind::Input, index});
    }
  }
  for (rt::Term* const record : goals_) {
    for (const rt::Term reader : machine.blockers(record)) {
      needs_.push_back({reader, writers.holder_of(reader, is_complete)});
    }
    starts_.push_back(needs_.size());
  }
}

std::vector<Jam> WaitGraph::jams() const {
  return JamFinder(*this).find();
}

}  // namespace glp2cpp::app
