// Tells Make or Ninja when a program must be translated again.
#pragma once

#include <string>
#include <vector>

namespace glp2cpp::driver {

// A Make rule by which `target` depends on the files that were read for the program at `path`, and
// on each directory, but the target's own, in which a new file would change that program.
std::string dependency_rule(const std::string& target, const std::string& path,
                            const std::vector<std::string>& files,
                            const std::vector<std::string>& directories);

}  // namespace glp2cpp::driver
