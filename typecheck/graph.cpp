#include "typecheck/graph.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace glp2cpp::typecheck {
namespace {

constexpr std::uint32_t kUnnumbered = std::numeric_limits<std::uint32_t>::max();

// Tarjan's algorithm.
class ComponentFinder {
 public:
  explicit ComponentFinder(const Graph& graph)
      : graph_(graph), number_(graph.size(), kUnnumbered), lowest_(graph.size()) {
    result_.component.assign(graph.size(), kUnnumbered);
  }

  Components run() && {
    for (std::uint32_t node = 0; node < graph_.size(); ++node) {
      if (number_[node] == kUnnumbered) {
        enter(node);
      }
      while (!path_.empty()) {
        advance();
      }
    }
    return std::move(result_);
  }

 private:
  struct Frame {
    std::uint32_t node;
    std::size_t next_edge;
  };

  void enter(std::uint32_t node) {
    number_[node] = entered_++;
    lowest_[node] = number_[node];
    path_.push_back({node, 0});
    unassigned_.push_back(node);
  }

  void advance() {
    Frame& frame = path_.back();
    if (frame.next_edge == graph_[frame.node].size()) {
      leave(frame.node);
      return;
    }
    const std::uint32_t next = graph_[frame.node][frame.next_edge++];
    if (number_[next] == kUnnumbered) {
      enter(next);
    } else if (result_.component[next] == kUnnumbered) {
      lowest_[frame.node] = std::min(lowest_[frame.node], number_[next]);
    }
  }

  void leave(std::uint32_t node) {
    path_.pop_back();
    if (lowest_[node] != number_[node]) {
      lowest_[path_.back().node] = std::min(lowest_[path_.back().node], lowest_[node]);
      return;
    }
    while (result_.component[node] == kUnnumbered) {
      result_.component[unassigned_.back()] = node;
      result_.order.push_back(unassigned_.back());
      unassigned_.pop_back();
    }
  }

  const Graph& graph_;
  std::vector<std::uint32_t> number_;
  std::vector<std::uint32_t> lowest_;
  std::vector<Frame> path_;
  std::vector<std::uint32_t> unassigned_;
  std::uint32_t entered_ = 0;
  Components result_;
};

}  // namespace

Components find_components(const Graph& graph) {
  return ComponentFinder(graph).run();
}

}  // namespace glp2cpp::typecheck
