// The command line of a compiled program. It is read by hand, since a library for the purpose
// would add to the time that every program takes to link and to start.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "driver/app/agents/options.hpp"

namespace glp2cpp::app {

struct Options {
  std::optional<std::string> goal;
  bool interactive = false;
  bool list = false;
  bool help = false;
  bool version = false;

  // The file for each variable of the goal that stands for a module.
  std::map<std::string, std::string> modules;

  // In bytes. Zero means that the option was not given.
  std::size_t max_heap = 0;
  std::size_t nursery = 0;

  // In seconds.
  std::optional<double> timeout;

  bool trace = false;
  bool stats = false;

  // Without a value, only a terminal gets colour.
  std::optional<bool> colour;

  AgentOptions agents;

  // The name of the key files to make.
  std::optional<std::string> keys;
};

// `words` follow the program's name. Throws `Error`.
Options parse_options(std::span<const char* const> words);

std::string help_text(std::string_view program_name);

// As in "512 bytes" and "1.5 MiB".
std::string size_text(std::size_t bytes);

}  // namespace glp2cpp::app
