// The calling end of a link between machines.
#pragma once

#include "rt/link/pipe.hpp"

namespace glp::detail::link {

namespace zmq {
class Context;
}

// The pipe goes on trying until a listener is there, but never outlives its first connection.
// Makes the context if there is none, or if it has served enough calls. Throws `LinkError`.
std::unique_ptr<Pipe> dial(std::shared_ptr<zmq::Context>& context, std::string_view address,
                           const LinkOptions& options);

}  // namespace glp::detail::link
