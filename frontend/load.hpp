// Reads a program from disk. Nothing else in the front end touches the file system.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/diagnostics.hpp"
#include "frontend/source.hpp"

namespace glp2cpp::frontend {

struct Loaded {
  Sources sources;

  // Every file read and every directory listed, by paths that work from the current directory.
  std::vector<std::string> files;
  std::vector<std::string> directories;

  // Why the path could not be used, if so: a whole sentence that names it. This is a fault of
  // the command line or the disk; faults of the program go to the diagnostics.
  std::optional<std::string> failure;
};

// `path` is a .glp file or a directory with a self.glp. `root` is the top of the scope chain; by
// default, the highest of the unbroken run of directories with a self.glp.
Loaded load(const std::string& path, const std::optional<std::string>& root,
            Diagnostics& diagnostics);

}  // namespace glp2cpp::frontend
