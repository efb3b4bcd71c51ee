#include "driver/depfile.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "driver/error.hpp"

namespace glp2cpp::driver {
namespace {

namespace fs = std::filesystem;

std::string escape_for_make(const std::string& path) {
  std::string escaped;
  for (const char c : path) {
    if (c == '\n') {
      throw Error(fmt::format("a depfile cannot name '{}', which has a line break", path));
    }
    if (c == ' ' || c == '\t' || c == '#') {
      escaped += '\\';
    } else if (c == '$') {
      escaped += '$';
    }
    escaped += c;
  }
  return escaped;
}

// A build tree changes with every build, so depending on one would never let a build rest.
// Only the part of the path from `top` down counts: a generated program lies in a build tree.
bool is_in_build_tree(fs::path directory, const fs::path& top) {
  std::error_code ignored;
  while (!fs::exists(directory / "CMakeCache.txt", ignored)) {
    if (directory == top || directory == directory.root_path()) {
      return false;
    }
    directory = directory.parent_path();
  }
  return true;
}

// A self.glp that appears here would lengthen the scope chain.
fs::path above_scope_chain(fs::path directory) {
  std::error_code ignored;
  while (fs::exists(directory / "self.glp", ignored) && directory != directory.root_path()) {
    directory = directory.parent_path();
  }
  return directory;
}

}  // namespace

std::string dependency_rule(const std::string& target, const std::string& path,
                            const std::vector<std::string>& files,
                            const std::vector<std::string>& directories) {
  std::set<fs::path> inputs;
  // Links stay unresolved, so that pointing one elsewhere counts as a change.
  for (const std::string& file : files) {
    inputs.insert(fs::canonical(fs::absolute(file).parent_path()) / fs::path(file).filename());
  }
  const fs::path program = fs::canonical(path);
  for (const std::string& directory : directories) {
    if (const fs::path place = fs::canonical(directory); !is_in_build_tree(place, program)) {
      inputs.insert(place);
    }
  }
  if (const fs::path above = above_scope_chain(program.parent_path());
      !is_in_build_tree(above, above)) {
    inputs.insert(above);
  }
  // Writing the target changes its directory, and so does whatever is then built beside it.
  inputs.erase(fs::canonical(fs::absolute(target).parent_path()));

  std::string rule = escape_for_make(target) + ':';
  // An empty rule for each input keeps Make going when that input is deleted.
  std::string empty_rules;
  for (const fs::path& input : inputs) {
    const std::string name = escape_for_make(input);
    rule += " \\\n  " + name;
    empty_rules += fmt::format("\n{}:\n", name);
  }
  return rule + '\n' + empty_rules;
}

}  // namespace glp2cpp::driver
