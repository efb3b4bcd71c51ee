// Strongly connected components, found without recursion so that a chain may be of any length.
#pragma once

#include <cstdint>
#include <vector>

namespace glp2cpp::typecheck {

// The successors of each node.
using Graph = std::vector<std::vector<std::uint32_t>>;

struct Components {
  // Every node, each after the nodes that it reaches in other components.
  std::vector<std::uint32_t> order;

  // A number for each node, equal for two nodes exactly when each reaches the other.
  std::vector<std::uint32_t> component;
};

Components find_components(const Graph& graph);

}  // namespace glp2cpp::typecheck
