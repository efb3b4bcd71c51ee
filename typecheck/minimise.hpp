// Finds the states of a deterministic automaton that are equal, by Hopcroft's algorithm.
#pragma once

#include <cstdint>
#include <vector>

#include "typecheck/graph.hpp"

namespace glp2cpp::typecheck {

// `labels` numbers the nodes, from 0, by what they look like alone; nodes of one label have as
// many successors. Two nodes get the same number exactly if they have the same label and their
// successors, in order, get the same numbers.
std::vector<std::uint32_t> minimise(const Graph& successors, std::vector<std::uint32_t> labels);

}  // namespace glp2cpp::typecheck
