#include "codegen/match/tree.hpp"

#include <algorithm>
#include <glp/detail/core.hpp>
#include <set>
#include <utility>

#include "codegen/match/candidate.hpp"

namespace glp2cpp::codegen {
namespace {

// A run of clauses may cost this much for each of its needs; past that it is cut in two.
constexpr std::size_t kWorkPerNeed = 64;
constexpr std::size_t kNodesPerNeed = 3;
constexpr std::size_t kSpareNodes = 48;

// C++ compilers limit how deeply blocks may nest.
constexpr std::size_t kDeepestTree = 70;

// A clause that waits for one reader may still fail elsewhere. Probing for that has a branch for
// every set of unbound readers, so it stops short, and leaves the rarer goals to the reducer.
enum class Probing : std::uint8_t { PastOneReader, UpToAReader, None };

// What the tests on the way here have done.
struct Path {
  std::vector<PositionId> loaded;
  std::vector<PositionId> bound;
  std::size_t depth = 0;
  Probing probing = Probing::None;
  bool is_probing = false;
};

bool has(const std::vector<PositionId>& positions, PositionId position) {
  return std::find(positions.begin(), positions.end(), position) != positions.end();
}

auto tied(const Node& node) {
  return std::tie(node.kind, node.clause, node.readers, node.loads, node.position, node.expect,
                  node.condition, node.cases, node.yes, node.otherwise, node.unbound);
}

struct NodeOrder {
  bool operator()(const Node& left, const Node& right) const { return tied(left) < tied(right); }
};

class TreeBuilder {
 public:
  TreeBuilder(const Plan& plan, Matrix& matrix) : plan_(plan), matrix_(matrix) {
    add({});
    const ConditionId nobody_waits =
        matrix.conditions.add({Condition::Kind::NoEarlierClauseWaits, {}, {}, {}});
    nobody_waits_ = {Need::Kind::Condition, {}, {}, {}, nobody_waits};
  }

  Tree finish() {
    tree_.root = build_run(0, matrix_.rows.size(), kIrregularNode);
    return std::move(tree_);
  }

 private:
  NodeId add(Node node) {
    const auto [entry, is_new] = known_.try_emplace(node);
    if (is_new) {
      entry->second = tree_.nodes.add(std::move(node));
    }
    return entry->second;
  }

  // The tree for the clauses from `first` up to `last`, which goes on to `next` if none commits.
  NodeId build_run(std::size_t first, std::size_t last, NodeId next) {
    Candidates candidates;
    std::size_t needs = 0;
    for (std::size_t clause = first; clause < last; ++clause) {
      candidates.push_back(candidate_for(clause, first > 0));
      needs += candidates.back().needs.size() + 1;
    }
    next_ = next;
    is_whole_ = last - first == matrix_.rows.size();
    for (const Probing probing : {Probing::PastOneReader, Probing::UpToAReader, Probing::None}) {
      const std::size_t spare = probing == Probing::PastOneReader ? 0 : kSpareNodes;
      work_left_ = kWorkPerNeed * (needs + kSpareNodes);
      node_limit_ = tree_.nodes.size() + kNodesPerNeed * needs + spare;
      gave_up_ = false;
      const NodeId root = build(candidates, {{}, {}, 0, probing});
      if (!gave_up_) {
        tree_.nodes[root].starts_run = true;
        return root;
      }
    }
    const std::size_t middle = (first + last) / 2;
    return middle == first ? kIrregularNode
                           : build_run(first, middle, build_run(middle, last, next));
  }

  Candidate candidate_for(std::size_t clause, bool follows_a_run) {
    const Row& row = matrix_.rows[clause];
    Candidate candidate;
    candidate.clause = clause;
    candidate.is_doubtful = row.is_irregular;
    for (const Need& need : row.needs) {
      candidate.needs.push_back(&need);
    }
    if (row.has_otherwise && follows_a_run) {
      candidate.needs.push_back(&nobody_waits_);
    }
    return candidate;
  }

  bool can_afford(const Candidates& candidates, const Path& path) {
    std::size_t work = 1;
    for (const Candidate& candidate : candidates) {
      work += candidate.needs.size() + 1;
    }
    gave_up_ = gave_up_ || work > work_left_ || tree_.nodes.size() > node_limit_ ||
               path.depth > kDeepestTree;
    work_left_ -= std::min(work, work_left_);
    return !gave_up_;
  }

  NodeId build(Candidates candidates, const Path& path) {
    if (!can_afford(candidates, path)) {
      return kIrregularNode;
    }
    bool one_suspends = false;
    for (auto live = candidates.begin(); live != candidates.end(); ++live) {
      const bool follows_waiter =
          matrix_.rows[live->clause].has_otherwise && live != candidates.begin();
      live->is_blocked = live->is_blocked || (follows_waiter && one_suspends);
      if (live->is_blocked) {
        one_suspends = one_suspends || live->surely_suspends();
      } else if (follows_waiter) {
        return probe(candidates, static_cast<std::size_t>(live - candidates.begin()), path);
      } else {
        return live->needs.empty() ? commit(*live) : test(*live->needs.front(), candidates, path);
      }
    }
    return none_commits(candidates, one_suspends, path);
  }

  NodeId commit(const Candidate& candidate) {
    Node node;
    node.kind = Node::Kind::Commit;
    node.clause = candidate.clause;
    return candidate.is_doubtful ? kIrregularNode : add(std::move(node));
  }

  // Finds out more about whether the first `count` candidates, all blocked, suspend or fail.
  NodeId probe(const Candidates& candidates, std::size_t count, Path path) {
    path.is_probing = true;
    for (std::size_t index = 0; index < count && path.probing != Probing::None; ++index) {
      if (!candidates[index].needs.empty() && !candidates[index].is_doubtful) {
        return test(*candidates[index].needs.front(), candidates, path);
      }
    }
    return kIrregularNode;
  }

  // One clause that surely suspends keeps the goal from failing until one of its readers is bound,
  // and no other can commit before the reader that blocked it is. `fifo` must wake the goal on
  // exactly the readers of the table, so there every clause has to be sure.
  NodeId none_commits(const Candidates& candidates, bool one_suspends, const Path& path) {
    if (candidates.empty()) {
      return next_;
    }
    Node node;
    if (!is_whole_) {
      node.kind = Node::Kind::Carry;
      node.otherwise = next_;
      return next_ == kIrregularNode ? kIrregularNode : add(std::move(node));
    }
    std::set<PositionId> readers;
    for (const Candidate& candidate : candidates) {
      if (matrix_.rows[candidate.clause].involves_scheduler) {
        return kIrregularNode;
      }
      if (!candidate.surely_suspends() && (!one_suspends || plan_.schedule == Schedule::Fifo)) {
        return probe(candidates, candidates.size(), path);
      }
      readers.insert(candidate.readers.begin(), candidate.readers.end());
    }
    node.kind = Node::Kind::Suspend;
    node.readers.assign(readers.begin(), readers.end());
    return readers.size() > glp::detail::kMostReaders ? kIrregularNode : add(std::move(node));
  }

  NodeId test(const Need& need, const Candidates& candidates, Path path) {
    Node node;
    ++path.depth;
    const bool is_probe = std::exchange(path.is_probing, false);
    for (const PositionId position : positions_read(matrix_, need)) {
      if (matrix_.positions[position].parent && !has(path.loaded, position)) {
        node.loads.push_back(position);
        path.loaded.push_back(position);
      }
    }
    if (need.kind == Need::Kind::Condition) {
      test_condition(node, need.condition, candidates, path);
      return add(std::move(node));
    }
    node.position = need.position;
    if (!has(path.bound, need.position)) {
      node.unbound = build_unbound(candidates, need.position, path, is_probe);
      path.bound.push_back(need.position);
    }
    if (need.kind == Need::Kind::Bound) {
      node.kind = Node::Kind::Bound;
      node.expect = need.expect;
      node.yes = build(after_bound(candidates, need.position, need.expect), path);
    } else {
      test_keys(node, candidates, path);
    }
    return add(std::move(node));
  }

  NodeId build_unbound(const Candidates& candidates, PositionId position, Path path,
                       bool is_probe) {
    if (is_probe && std::exchange(path.probing, Probing::UpToAReader) != Probing::PastOneReader) {
      return kIrregularNode;
    }
    return build(after_unbound(matrix_, candidates, position), path);
  }

  void test_condition(Node& node, ConditionId id, const Candidates& candidates, const Path& path) {
    node.kind = Node::Kind::Test;
    node.condition = id;
    node.yes = build(after_condition(candidates, id, true), path);
    node.otherwise = matrix_.conditions[id].can_be_false()
                         ? build(after_condition(candidates, id, false), path)
                         : kIrregularNode;
  }

  void test_keys(Node& node, const Candidates& candidates, const Path& path) {
    node.kind = Node::Kind::Switch;
    std::map<Key, std::vector<const Candidate*>> by_key;
    std::vector<const Candidate*> indifferent;
    for (const Candidate& candidate : candidates) {
      const Key* const key = key_needed(candidate, node.position);
      (key != nullptr ? by_key[*key] : indifferent).push_back(&candidate);
    }
    for (auto entry = by_key.begin(); entry != by_key.end() && !gave_up_; ++entry) {
      std::vector<const Candidate*> merged;
      std::merge(entry->second.begin(), entry->second.end(), indifferent.begin(), indifferent.end(),
                 std::back_inserter(merged));
      Candidates rest;
      for (const Candidate* const candidate : merged) {
        rest.push_back(after_key(*candidate, node.position, entry->first));
      }
      node.cases.emplace_back(entry->first, build(std::move(rest), path));
    }
    node.otherwise = kIrregularNode;
    if (!is_exhaustive(node)) {
      Candidates rest;
      for (const Candidate* const candidate : indifferent) {
        rest.push_back(*candidate);
      }
      node.otherwise = build(after_bound(std::move(rest), node.position, Expect::Value), path);
    }
  }

  // Whether the switch has a case for every alternative that its automaton state allows. The
  // checker has seen to it that each case is one of them.
  [[nodiscard]] bool is_exhaustive(const Node& node) const {
    const typecheck::State& state = plan_.typed.automaton()[matrix_.positions[node.position].type];
    return !state.has_wildcard && state.primitives == 0 && state.parameters.empty() &&
           node.cases.size() >= state.constants.size() + state.structures.size();
  }

  const Plan& plan_;
  const Matrix& matrix_;
  Tree tree_;
  std::map<Node, NodeId, NodeOrder> known_;
  Need nobody_waits_;

  // For the run that is being built.
  NodeId next_{};
  bool is_whole_ = true;
  std::size_t work_left_ = 0;
  std::size_t node_limit_ = 0;
  bool gave_up_ = false;
};

}  // namespace

std::vector<NodeId> Node::children() const {
  std::vector<NodeId> all;
  for (const auto& [key, child] : cases) {
    all.push_back(child);
  }
  for (const std::optional<NodeId>& child : {yes, unbound, otherwise}) {
    if (child) {
      all.push_back(*child);
    }
  }
  return all;
}

Tree build_tree(const Plan& plan, Matrix& matrix) {
  return TreeBuilder(plan, matrix).finish();
}

// A node's children were made before it.
std::vector<std::size_t> count_entries(const Tree& tree) {
  std::vector<std::size_t> entries(tree.nodes.size());
  entries[index_of(tree.root)] = 1;
  for (std::size_t index = entries.size(); index > 0; --index) {
    if (entries[index - 1] > 0) {
      for (const NodeId child : tree.nodes[static_cast<NodeId>(index - 1)].children()) {
        ++entries[index_of(child)];
      }
    }
  }
  return entries;
}

}  // namespace glp2cpp::codegen
