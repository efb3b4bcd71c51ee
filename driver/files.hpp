// Reads files, and writes a set of them so that a failure or an interrupt changes none.
//
// Every function throws Error, naming the file and the cause.
#pragma once

#include <string>
#include <vector>

#include "driver/signals.hpp"

namespace glp2cpp::driver {

struct Output {
  // "-" is standard output.
  std::string path;
  std::string content;
  bool executable = false;
};

std::string read_file(const std::string& path);

// Refuses, before any work is done, a destination that is a source, a directory, in no directory,
// or named twice.
void check_destinations(const std::vector<std::string>& destinations,
                        const std::vector<std::string>& sources);

// Writes each output whole beside its destination, then renames them all into place. A symbolic
// link is followed, and a device or pipe is written to directly.
void write_outputs(const std::vector<Output>& outputs);

// A private directory, removed with its contents on destruction. Stop signals wait until then.
class TemporaryDirectory {
 public:
  TemporaryDirectory();
  ~TemporaryDirectory();
  TemporaryDirectory(const TemporaryDirectory&) = delete;
  TemporaryDirectory& operator=(const TemporaryDirectory&) = delete;

  std::string file(const std::string& name) const { return path_ + '/' + name; }

 private:
  HeldSignals held_;
  std::string path_;
};

}  // namespace glp2cpp::driver
