#include "driver/cache.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sodium.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "driver/error.hpp"
#include "driver/files.hpp"

namespace glp2cpp::driver {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostEntries = 64;

// Pruning touches only files with this extension, in case the directory holds others.
constexpr const char* kEntryExtension = ".glp2cpp-1";

std::optional<fs::path> path_from(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && *value != '\0' ? std::optional<fs::path>(value) : std::nullopt;
}

std::optional<fs::path> cache_directory() {
  if (auto chosen = path_from("GLP2CPP_CACHE_DIR")) {
    return chosen;
  }
  if (const auto caches = path_from("XDG_CACHE_HOME")) {
    return *caches / "glp2cpp";
  }
  if (const auto home = path_from("HOME")) {
    return *home / ".cache/glp2cpp";
  }
  return std::nullopt;
}

bool is_ours_alone(const struct stat& file) {
  return file.st_uid == geteuid() && (file.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

bool prepare_directory(const fs::path& directory) {
  std::error_code ignored;
  if (fs::create_directories(directory, ignored)) {
    fs::permissions(directory, fs::perms::owner_all, ignored);
  }
  struct stat found {};
  return stat(directory.c_str(), &found) == 0 && S_ISDIR(found.st_mode) && is_ours_alone(found) &&
         access(directory.c_str(), W_OK) == 0;
}

std::string entry_name(const std::string& inputs) {
  std::array<unsigned char, crypto_hash_sha256_BYTES> hash{};
  crypto_hash_sha256(hash.data(), reinterpret_cast<const unsigned char*>(inputs.data()),
                     inputs.size());
  std::array<char, 2 * crypto_hash_sha256_BYTES + 1> digits{};
  sodium_bin2hex(digits.data(), digits.size(), hash.data(), hash.size());
  return std::string(digits.data()) + kEntryExtension;
}

// The open file is judged, not its name, so it cannot be swapped after the check. An entry that a
// crash left empty counts as missing.
std::optional<int> open_entry(const fs::path& entry) {
  const int descriptor = open(entry.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW);
  if (descriptor < 0) {
    return std::nullopt;
  }
  struct stat found {};
  if (fstat(descriptor, &found) != 0 || !is_ours_alone(found) || found.st_size == 0) {
    close(descriptor);
    return std::nullopt;
  }
  // The time of last use decides what is pruned.
  futimens(descriptor, nullptr);
  return descriptor;
}

int store_entry(const fs::path& entry, std::string executable) {
  std::error_code ignored;
  if (fs::is_symlink(entry, ignored)) {
    fs::remove(entry, ignored);
  }
  const mode_t mask = umask(077);
  write_outputs({{entry, std::move(executable), true}});
  umask(mask);
  if (const auto descriptor = open_entry(entry)) {
    return *descriptor;
  }
  throw Error(fmt::format("cannot use '{}' as a private executable", entry.native()));
}

// The newest entry is spared by name, since file times may be coarse or from another clock.
void prune_around(const fs::path& newest) {
  std::error_code ignored;
  std::vector<std::pair<fs::file_time_type, fs::path>> entries;
  for (const auto& entry : fs::directory_iterator(newest.parent_path(), ignored)) {
    if (entry.path().extension() == kEntryExtension && entry.path() != newest) {
      entries.emplace_back(entry.last_write_time(ignored), entry.path());
    }
  }
  std::ranges::sort(entries, std::greater());
  for (std::size_t old = kMostEntries - 1; old < entries.size(); ++old) {
    fs::remove(entries[old].second, ignored);
  }
}

}  // namespace

int open_cached_executable(const Toolchain& toolchain, const std::string& code) {
  const auto directory = cache_directory();
  if (!directory || !prepare_directory(*directory)) {
    const TemporaryDirectory scratch;
    return store_entry(scratch.file("program"), toolchain.build(code));
  }
  const fs::path entry = *directory / entry_name(toolchain.fingerprint() + '\0' + code);
  if (const auto descriptor = open_entry(entry)) {
    return *descriptor;
  }
  const int descriptor = store_entry(entry, toolchain.build(code));
  prune_around(entry);
  return descriptor;
}

}  // namespace glp2cpp::driver
