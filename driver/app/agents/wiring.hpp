// Decides which variables of the goals are linked, to what, and under which protocol.
//
// A goal's loose ends are the variables of which it has only the reader or only the writer. One is
// linked to another process if an option names it, and to another thread if that thread's goal has
// a loose end of the same name.
#pragma once

#include "driver/app/agents/agent.hpp"

namespace glp2cpp::app {

struct Part {
  const Goal& goal;
  Agent& agent;
};

// Throws `Error` or `glp::LinkError`.
void wire_up(Application& application, std::span<const Part> parts, const AgentOptions& options);

}  // namespace glp2cpp::app
