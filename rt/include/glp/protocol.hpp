// What a link needs to know of the variable that it joins to another engine.
#pragma once

namespace glp {

// The moded type of an entry point's argument, with its identity and the program's. `Handle` is
// the argument's C++ type. A generated header has one for each argument, in `protocols`.
template <typename Handle>
struct Protocol {
  // In a notation that is private to the runtime.
  const char* table;

  // Set by `peer_of`.
  bool is_reversed = false;
};

}  // namespace glp
