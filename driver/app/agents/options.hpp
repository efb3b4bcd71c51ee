// The options that run goals on several threads and link them to other processes.
#pragma once

#include <cstdint>
#include <glp/link_options.hpp>
#include <string>
#include <vector>

namespace glp2cpp::app {

// One of `--listen`, `--connect` and `--serve`.
struct Endpoint {
  enum class Kind : std::uint8_t { Listen, Connect, Serve };

  Kind kind = Kind::Listen;
  std::string variable;
  std::string address;
};

struct AgentOptions {
  std::vector<std::string> threads;
  std::vector<Endpoint> endpoints;

  std::optional<std::string> key_file;

  // Each is FILE, or VARIABLE=FILE for one link only.
  std::vector<std::string> allow_files;

  // Without its keys.
  glp::LinkOptions link;

  [[nodiscard]] bool has_agents() const { return !threads.empty() || !endpoints.empty(); }
};

}  // namespace glp2cpp::app
