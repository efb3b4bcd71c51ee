// The types that a clause offers for the parameters of its calls, best first.
#pragma once

#include <cstdint>
#include <vector>

#include "typecheck/moded_clause.hpp"

namespace glp2cpp::typecheck {

// A parameter of one call.
struct Slot {
  std::uint32_t goal = 0;
  std::size_t parameter = 0;
};

// Inference binds the slot whose best candidate has the least rank, so that types follow the
// flow of data, and a parameter is left open only when nothing else can be done.
enum class Rank : std::uint8_t {
  Supplied,  // the type of something that the call consumes
  Expected,  // the type at which something that the call produces is read
  Forced,    // a type that the callee's clauses need
  Unproven,  // one of those, that something further along the flow of data rules out
  WithOpen,  // it comes from a parameter that another call left open
  Open,      // there is no candidate
  OpenLast,  // there is none yet, but a partner's type is partly known
};

struct Candidate {
  Rank rank;
  Type type;
};

class Candidates {
 public:
  explicit Candidates(const ModedClause& moded);

  // A variable of the wrong mode for a parameter's position offers an input type, if
  // `may_invert`. Otherwise it offers the output type, and is a mode error.
  std::vector<Candidate> of(Slot slot, bool may_invert) const;

 private:
  struct Bound {
    Type type;
    bool is_lower;

    // It comes from a variable that is a whole argument of the call, not part of a term.
    bool is_direct = false;

    bool operator==(const Bound&) const = default;
  };

  // The values of `from` flow into `to`.
  struct Flow {
    Slot from;
    Slot to;
  };

  struct CallFacts {
    // The declared type of each occurrence, in terms of the callee's abstract parameters.
    std::vector<Type> patterns;

    // For each parameter, the bounds that reach it through any number of calls.
    std::vector<std::vector<Bound>> distant_bounds;
  };

  std::vector<Bound> partner_bounds(Slot slot, bool may_invert) const;
  std::vector<Type> forced(Slot slot) const;
  bool is_within(Type type, const std::vector<Bound>& bounds) const;
  void add_flows(std::uint32_t goal, std::vector<Flow>& flows) const;
  void spread_bounds(const std::vector<Flow>& flows);
  bool add_distant_bound(Slot slot, Bound bound);

  const ModedClause& moded_;
  Environment& environment_;
  std::vector<CallFacts> calls_;
};

}  // namespace glp2cpp::typecheck
