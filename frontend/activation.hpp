// Recognises the calls of the root's `run` and `find_type`, whose terms name procedures.
#pragma once

#include <optional>
#include <string_view>

#include "frontend/program.hpp"

namespace glp2cpp::frontend {

struct Indicator {
  std::string_view name;
  std::size_t arity = 0;

  bool operator==(const Indicator&) const = default;
};

// `run/2` or `run/3`.
bool is_run(const Program& program, const Call& call);
bool is_find_type(const Program& program, const Call& call);

// The meaning of a term that is written as `name/arity`.
std::optional<Indicator> indicator_in(const Term& term);

// What a goal calls, if the term is a name or a structure.
std::optional<Indicator> predicate_of(const Term& goal);

// An argument of a body goal.
struct BodyArgument {
  std::size_t call = 0;
  std::size_t index = 0;
};

// Where the clause writes out the goal that its call `run` posts: there, or in a `=` that feeds it.
// Nothing if the goal comes from elsewhere.
std::optional<BodyArgument> authored_goal(const Program& program, const Clause& clause,
                                          std::size_t run);

}  // namespace glp2cpp::frontend
