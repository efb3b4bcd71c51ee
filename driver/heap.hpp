// A large program's terms fill fresh memory so fast that page faults take a third of the time.
#pragma once

#include "frontend/source.hpp"

namespace glp2cpp::driver {

// Asks for huge pages under as much of the heap as these sources will need. It is only advice.
void prepare_heap(const frontend::Sources& sources);

}  // namespace glp2cpp::driver
