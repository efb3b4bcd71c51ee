#include "rt/modules/module_file.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/auxv.h>

#include <algorithm>
#include <filesystem>

#include "rt/modules/elf_file.hpp"

namespace glp::detail {

// Is found by its symbol just when the rest of this copy of the runtime is.
void runtime_mark() {}

namespace {

constexpr const char* kRuntimeMarkSymbol = "_ZN3glp6detail12runtime_markEv";
constexpr std::string_view kTableFormat = "1";

// How many builds of one path a process can hold at once.
constexpr int kMostBuilds = 1000;

// Takes the line `KEY VALUE` off the table. The value is fit to be quoted.
std::optional<std::string> take_field(std::string_view& table, std::string_view key) {
  constexpr std::size_t kLongestValue = 64;
  const std::size_t end = table.find('\n');
  if (end == table.npos || !table.starts_with(key)) {
    return std::nullopt;
  }
  std::string value(table.substr(key.size(), std::min(end - key.size(), kLongestValue)));
  std::replace_if(
      value.begin(), value.end(), [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  table.remove_prefix(end + 1);
  return value;
}

void check_table(std::string_view table) {
  const std::optional<std::string> format = take_field(table, "glp module ");
  if (!format) {
    throw BadModule("it is not a GLP module; build one with `glp2cpp PATH --module FILE`");
  }
  if (*format != kTableFormat) {
    throw BadModule(fmt::format("its table has format {}, and this runtime reads {}; rebuild it",
                                *format, kTableFormat));
  }
  const std::string runtime = take_field(table, "runtime ").value_or("unknown");
  if (runtime != GLP2CPP_RUNTIME_VERSION) {
    throw BadModule(fmt::format("it was built for runtime version {}, and this is {}; rebuild it",
                                runtime, GLP2CPP_RUNTIME_VERSION));
  }
}

void check_runtime_is_exported() {
  if (dlsym(RTLD_DEFAULT, kRuntimeMarkSymbol) == reinterpret_cast<void*>(runtime_mark)) {
    return;
  }
  throw BadModule(getauxval(AT_BASE) == 0
                      ? "a statically linked executable cannot load modules"
                      : "this executable does not export the GLP runtime; link it with -rdynamic");
}

// `dlopen` searches for a name without a slash, and expands what follows a dollar sign.
std::string name_for_dlopen(const std::string& path, const ElfFile& file) {
  std::error_code error;
  const std::string absolute = std::filesystem::absolute(path, error);
  const bool is_plain = !error && absolute.find('$') == std::string::npos;
  return is_plain ? absolute : fmt::format("/proc/self/fd/{}", file.descriptor());
}

std::shared_ptr<void> open_library(const std::string& name) {
  void* const library = dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    throw BadModule(dlerror());
  }
  return {library, dlclose};
}

// `dlopen` answers a name that it knows with the code that it has, even if the file has been
// replaced since. Another spelling of the name makes it look at the file.
std::shared_ptr<const Program> load_program(std::string name, const std::string& table) {
  for (int build = 0; build < kMostBuilds; ++build) {
    const std::shared_ptr<void> library = open_library(name);
    const auto* const loaded = static_cast<const char*>(dlsym(library.get(), "glp_module_table"));
    const auto* const program = static_cast<Program*>(dlsym(library.get(), "glp_module_program"));
    if (loaded == nullptr || program == nullptr) {
      throw BadModule("it lacks the symbols of a module");
    }
    if (loaded == table) {
      return {library, program};
    }
    name.insert(name.rfind('/'), "/.");
  }
  throw BadModule(fmt::format("{} other builds of it are still loaded", kMostBuilds));
}

}  // namespace

ModuleCode open_module(const std::string& path) {
  try {
    if (path.find('\0') != std::string::npos) {
      throw BadModule("the path has a null character");
    }
    ElfFile file(path);
    const std::string table = file.section(".glp_module").value_or("");
    check_table(table);
    check_runtime_is_exported();
    return {path, load_program(name_for_dlopen(path, file), table)};
  } catch (const BadModule& reason) {
    throw BadModule(fmt::format("cannot load the module '{}': {}", path.c_str(), reason.what()));
  }
}

}  // namespace glp::detail
