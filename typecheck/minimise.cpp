#include "typecheck/minimise.hpp"

#include <map>
#include <set>
#include <utility>

namespace glp2cpp::typecheck {
namespace {

class Partition {
 public:
  explicit Partition(std::vector<std::uint32_t> labels) : block_of_(std::move(labels)) {
    for (std::uint32_t node = 0; node < block_of_.size(); ++node) {
      while (blocks_.size() <= block_of_[node]) {
        splitters_.insert(blocks_.size());
        blocks_.emplace_back();
      }
      blocks_[block_of_[node]].insert(node);
    }
  }

  // A block that the others have yet to be split by, or null.
  const std::set<std::uint32_t>* next_splitter() {
    return splitters_.empty() ? nullptr : &blocks_[splitters_.extract(splitters_.begin()).value()];
  }

  // Parts these nodes from the rest of their blocks.
  void split(const std::vector<std::uint32_t>& nodes) {
    std::map<std::uint32_t, std::set<std::uint32_t>> parts;
    for (const std::uint32_t node : nodes) {
      parts[block_of_[node]].insert(node);
    }
    for (auto& [block, part] : parts) {
      if (part.size() == blocks_[block].size()) {
        continue;
      }
      const std::uint32_t added = blocks_.size();
      for (const std::uint32_t node : part) {
        blocks_[block].erase(node);
        block_of_[node] = added;
      }
      const bool is_smaller = part.size() < blocks_[block].size();
      splitters_.insert(is_smaller || splitters_.contains(block) ? added : block);
      blocks_.push_back(std::move(part));
    }
  }

  std::vector<std::uint32_t> numbers() && { return std::move(block_of_); }

 private:
  std::vector<std::uint32_t> block_of_;
  std::vector<std::set<std::uint32_t>> blocks_;
  std::set<std::uint32_t> splitters_;
};

}  // namespace

std::vector<std::uint32_t> minimise(const Graph& successors, std::vector<std::uint32_t> labels) {
  struct Edge {
    std::uint32_t from;
    std::size_t position;
  };
  std::vector<std::vector<Edge>> edges_into(successors.size());
  for (std::uint32_t node = 0; node < successors.size(); ++node) {
    for (std::size_t position = 0; position < successors[node].size(); ++position) {
      edges_into[successors[node][position]].push_back({node, position});
    }
  }

  Partition partition(std::move(labels));
  while (const std::set<std::uint32_t>* splitter = partition.next_splitter()) {
    std::map<std::size_t, std::vector<std::uint32_t>> by_position;
    for (const std::uint32_t node : *splitter) {
      for (const Edge& edge : edges_into[node]) {
        by_position[edge.position].push_back(edge.from);
      }
    }
    for (const auto& [position, nodes] : by_position) {
      partition.split(nodes);
    }
  }
  return std::move(partition).numbers();
}

}  // namespace glp2cpp::typecheck
