// Finds which other modules a file needs, so that no more of a large tree is read than that.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace glp2cpp::frontend {

// The modules that its directives, imports and types name, as "lib/streams", from its directory.
std::set<std::string> referenced_modules(std::string_view text);

}  // namespace glp2cpp::frontend
