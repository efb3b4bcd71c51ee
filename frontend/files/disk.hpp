// The questions that loading asks of the file system. What cannot be read throws `LoadFailure`.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <system_error>

namespace glp2cpp::frontend {

namespace fs = std::filesystem;

struct LoadFailure {
  std::string message;
};

[[noreturn]] void fail_to_read(const fs::path& path, std::error_code error);

fs::path real_path(const fs::path& path);

// Whether the name is there at all, even as a link that leads nowhere.
bool is_present(const fs::path& path);

bool leads_to_directory(const fs::path& path);

// Stops a little past `kMaxFileBytes`.
std::string read_bytes(const fs::path& path);

// Leaves out hidden files and editors' auto-saves. Other backups do not end in `.glp`.
std::set<std::string> visible_names(const fs::path& directory);

}  // namespace glp2cpp::frontend
