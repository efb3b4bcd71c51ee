// Linux grants more memory than it has, and kills the process that uses it, with no chance to say
// why. A limit just below what there is turns that into a failed allocation.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace glp2cpp::app {

// The least of the machine's memory and the limits of the process's control groups, plus any swap
// space. `root` is the directory that holds `proc` and `sys`.
std::optional<std::size_t> memory_capacity(const std::string& root);

// Lowers the process's limit on data to fit the capacity. It reads several files, so it is not for
// a short run.
void limit_memory_to_capacity();

}  // namespace glp2cpp::app
