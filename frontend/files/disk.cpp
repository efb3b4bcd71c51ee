#include "frontend/files/disk.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>

#include "frontend/limits.hpp"

namespace glp2cpp::frontend {

void fail_to_read(const fs::path& path, std::error_code error) {
  const bool is_cycle = error == std::errc::too_many_symbolic_link_levels;
  std::error_code ignored;
  const bool is_dangling = fs::is_symlink(path, ignored) && !fs::exists(path, ignored);
  const std::string reason = is_dangling ? "it is a symbolic link to nothing" : error.message();
  throw LoadFailure{fmt::format("cannot read '{}': {}", path.string(),
                                is_cycle ? "its symbolic links form a cycle" : reason)};
}

fs::path real_path(const fs::path& path) {
  std::error_code error;
  fs::path real = fs::canonical(path, error);
  if (error) {
    fail_to_read(path, error);
  }
  return real;
}

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

bool leads_to_directory(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::string read_bytes(const fs::path& path) {
  struct Closer {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  const std::unique_ptr<std::FILE, Closer> file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 1U << 16U> block;
  while (file && std::ferror(file.get()) == 0 && std::feof(file.get()) == 0 &&
         bytes.size() <= kMaxFileBytes) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file.get()));
  }
  if (!file || std::ferror(file.get()) != 0) {
    fail_to_read(path, {errno, std::generic_category()});
  }
  return bytes;
}

std::set<std::string> visible_names(const fs::path& directory) {
  std::set<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(directory, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    std::string name = entry->path().filename().string();
    if (!name.starts_with('.') && !name.starts_with('#')) {
      names.insert(std::move(name));
    }
  }
  if (error) {
    fail_to_read(directory, error);
  }
  return names;
}

}  // namespace glp2cpp::frontend
