// Turns emitted C++ into a native executable, with the user's C++ compiler and the runtime that
// lies beside this command, in a build tree or in an installation that may have been moved.
#pragma once

#include <string>

#include "driver/options.hpp"
#include "driver/process.hpp"

namespace glp2cpp::driver {

class Toolchain {
 public:
  // Throws Error if the runtime cannot be found.
  explicit Toolchain(const Options& options);

  // What --cxxflags and --libs print. They suit a service or a shared library too.
  Words compile_flags() const;
  Words link_flags() const;

  // Returns the bytes of the executable or module. Throws Error if the compiler fails, after
  // showing why.
  std::string build(const std::string& code) const;

  // A text that changes when anything does, besides the code, that goes into an executable.
  std::string fingerprint() const;

 private:
  Words archives() const;
  Words command(const std::string& source, const std::string& executable) const;

  const Options& options_;
  std::string include_directory_;
  std::string library_directory_;
};

}  // namespace glp2cpp::driver
