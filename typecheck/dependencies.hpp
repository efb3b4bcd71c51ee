// Which calls of a clause have parameters that bear on each other: those that share a variable,
// directly or through `:=`.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "typecheck/graph.hpp"
#include "typecheck/moded_clause.hpp"

namespace glp2cpp::typecheck {

// Indexes of a clause's goals.
using Goals = std::vector<std::uint32_t>;

class Dependencies {
 public:
  explicit Dependencies(const ModedClause& moded);

  // The calls whose parameters are inferred, in groups that can each be solved alone.
  std::vector<Goals> groups() const;

  // The call and the goals that bear on it, and so on from each of those that `goes_on` holds of.
  Goals around(std::uint32_t call, const std::function<bool(std::uint32_t)>& goes_on) const;

 private:
  const ModedClause& moded_;
  Graph neighbours_;
};

}  // namespace glp2cpp::typecheck
