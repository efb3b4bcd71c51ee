// What the command line asks for.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace glp2cpp::driver {

enum class Emit { Cpp, Module, Automata, Linked, Trees, Ir, Identities };

struct Options {
  std::string path;
  std::string root;

  // Files to write; empty if not asked for, "-" for standard output.
  std::string output;
  std::string header;
  std::string executable;
  std::string module;
  std::string depfile;

  // The name of the key files to make; empty if not asked for.
  std::string keys;

  bool check = false;
  bool repl = false;
  bool print_cxxflags = false;
  bool print_libs = false;
  std::optional<std::string> goal;
  std::vector<std::string> program_arguments;

  Emit emit = Emit::Cpp;
  bool fifo = false;
  bool format = true;
  std::string name_space;

  std::string optimisation = "2";
  bool link_statically = false;
  bool verbose = false;

  bool json_diagnostics = false;
  bool warnings_are_errors = false;
  // Unset: colour if standard error is a terminal that wants it.
  std::optional<bool> colour;

  // The answer to --help or --version. If there is one, nothing else is done.
  std::string reply;
};

// Reads the words after the command's name. Throws Error if they make no sense together.
Options parse_options(std::vector<std::string> words);

}  // namespace glp2cpp::driver
