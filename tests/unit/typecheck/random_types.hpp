// Small random type definitions, with a meaning of their own that owes nothing to the checker.
#pragma once

#include <string>
#include <vector>

#include "frontend/term.hpp"

namespace glp2cpp::typecheck::model {

// A number below the bound.
int pick(int bound);

constexpr int kInteger = -1;
constexpr int kString = -2;
constexpr int kAnything = -3;

struct Reference {
  // The index of a definition, or one of the constants above.
  int type = kAnything;
  bool is_dual = false;
};

struct Alternative {
  // A constant as text, "Integer", "String", or the functor of `arguments`.
  std::string name;
  std::vector<Reference> arguments;
};

// Definition N is named `TN`.
using Definitions = std::vector<std::vector<Alternative>>;

// `count` definitions and then a copy of each, in another order and perhaps a little changed.
Definitions random_definitions(int count);

std::string print_definitions(const Definitions& definitions);

// Whether a term is one of a type's, whoever produces its parts. A variable stands for any term.
bool has_type(const Definitions& definitions, const frontend::Term& term, int type);

// A term that is one path deep, with a variable at every other argument.
struct Probe {
  frontend::Term term;

  // For each structure along the path, outermost first, the argument that the path enters.
  std::vector<std::size_t> path;
};

// Every such term with up to `depth` structures, over the names that definitions use and two more.
std::vector<Probe> list_probes(int depth);

// Whether a probe shows that `sub` is not a subtype of `super`: the types disagree on who produces
// a part of it, or its producer's type has its last part and its consumer's does not.
bool refutes(const Definitions& definitions, const Probe& probe, int sub, int super);

}  // namespace glp2cpp::typecheck::model
