#include "driver/app/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <string_view>

namespace glp2cpp::app {
namespace {

// Empty if it cannot be read. The files of interest are short.
std::string read_system_file(const std::string& path) {
  std::FILE* const file = std::fopen(path.c_str(), "r");
  if (file == nullptr) {
    return "";
  }
  std::array<char, 8192> buffer{};
  const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file);
  std::fclose(file);
  return {buffer.data(), size};
}

// The rest of the line after `label`.
std::optional<std::string_view> text_after(std::string_view text, std::string_view label) {
  const std::size_t start = text.find(label);
  if (start == std::string_view::npos) {
    return std::nullopt;
  }
  text.remove_prefix(start + label.size());
  return text.substr(0, text.find('\n'));
}

// Reads "4096" or "  4 kB". A group without a limit has "max", which gives nothing.
std::optional<std::size_t> bytes_after(std::string_view text, std::string_view label) {
  std::string_view rest = text_after(text, label).value_or("");
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t"), rest.size()));
  std::size_t amount = 0;
  if (std::from_chars(rest.begin(), rest.end(), amount).ec != std::errc()) {
    return std::nullopt;
  }
  return rest.ends_with("kB") ? amount * 1024 : amount;
}

// A group is bound by the limits of all those above it too.
std::size_t within_group_limits(std::size_t bytes, const std::string& top, std::string_view group,
                                std::string_view file) {
  while (true) {
    const std::string limit = read_system_file(fmt::format("{}{}/{}", top, group, file));
    bytes = std::min(bytes, bytes_after(limit, "").value_or(bytes));
    const std::size_t slash = group.rfind('/');
    if (slash == std::string_view::npos) {
      return bytes;
    }
    group = group.substr(0, slash);
  }
}

}  // namespace

std::optional<std::size_t> memory_capacity(const std::string& root) {
  const std::string machine = read_system_file(root + "/proc/meminfo");
  std::optional<std::size_t> memory = bytes_after(machine, "MemTotal:");
  if (!memory) {
    return std::nullopt;
  }
  std::size_t swap = bytes_after(machine, "SwapTotal:").value_or(0);
  const std::string groups = '\n' + read_system_file(root + "/proc/self/cgroup");
  const std::string top = root + "/sys/fs/cgroup";
  if (const auto group = text_after(groups, "\n0::")) {
    memory = within_group_limits(*memory, top, *group, "memory.max");
    swap = within_group_limits(swap, top, *group, "memory.swap.max");
  }
  if (const auto group = text_after(groups, ":memory:")) {
    memory = within_group_limits(*memory, top + "/memory", *group, "memory.limit_in_bytes");
  }
  return *memory + swap;
}

// The limit counts what is mapped, so it allows for what is mapped and unused, as by a sanitizer.
void limit_memory_to_capacity() {
  const std::optional<std::size_t> capacity = memory_capacity("");
  const std::string status = read_system_file("/proc/self/status");
  const std::size_t mapped = bytes_after(status, "VmData:").value_or(0);
  const std::size_t used = bytes_after(status, "RssAnon:").value_or(0);
  rlimit limit{};
  if (capacity && getrlimit(RLIMIT_DATA, &limit) == 0) {
    const rlim_t bytes = mapped - std::min(mapped, used) + *capacity / 16 * 15;
    limit.rlim_cur = std::min(limit.rlim_cur, bytes);
    setrlimit(RLIMIT_DATA, &limit);
  }
}

}  // namespace glp2cpp::app
