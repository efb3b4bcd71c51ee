#include "driver/toolchain.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "driver/build_config.hpp"
#include "driver/error.hpp"
#include "driver/files.hpp"
#include "driver/terminal.hpp"

namespace glp2cpp::driver {
namespace {

namespace fs = std::filesystem;

Words compiler_words() {
  const char* variable = std::getenv("CXX");
  const std::string text = variable != nullptr ? variable : "";
  // The whole text may name a compiler whose path has spaces.
  if (text.find('/') != std::string::npos && !find_program(text).empty()) {
    return {text};
  }
  const Words words = split_words(text);
  return words.empty() ? Words{"c++"} : words;
}

// gold links a program in a fraction of the default linker's time.
bool should_use_gold(const Words& compiler) {
  const auto picks_linker = [](const std::string& word) {
    return word.starts_with("-fuse-ld") || word.starts_with("--ld-path");
  };
  return std::ranges::none_of(compiler, picks_linker) && !find_program("ld.gold").empty();
}

std::string file_stamp(const std::string& path) {
  struct stat file {};
  if (stat(path.c_str(), &file) != 0) {
    return "";
  }
  return fmt::format("{} {} {}.{}\n", file.st_ino, file.st_size, file.st_mtim.tv_sec,
                     file.st_mtim.tv_nsec);
}

}  // namespace

Toolchain::Toolchain(const Options& options) : options_(options) {
  const fs::path home = fs::read_symlink("/proc/self/exe").parent_path();
  const bool in_build_tree = fs::exists(home / "lib/libglp2cpp_rt.a");
  include_directory_ = (home / (in_build_tree ? "include" : kInstalledIncludes)).lexically_normal();
  library_directory_ = (home / (in_build_tree ? "lib" : kInstalledLibraries)).lexically_normal();
  if (!fs::exists(library_directory_ + "/libglp2cpp_rt.a")) {
    throw Error(fmt::format("cannot find the runtime library in '{}' or '{}'", library_directory_,
                            (home / "lib").native()));
  }
}

Words Toolchain::compile_flags() const {
  return {"-std=c++20", "-ffp-contract=off", "-fno-tree-slp-vectorize", "-I" + include_directory_};
}

Words Toolchain::archives() const {
  Words files;
  for (const std::string& name : split_words(kRuntimeLibraries)) {
    files.push_back(fmt::format("{}/lib{}.a", library_directory_, name));
  }
  return files;
}

Words Toolchain::link_flags() const {
  Words flags = archives();
  flags.emplace_back("-Wl,--push-state,--as-needed");
  append(flags, split_words(kSharedDependencies));
  append(flags, {"-Wl,--pop-state", "-pthread"});
  return flags;
}

Words Toolchain::command(const std::string& source, const std::string& executable) const {
  Words words = compiler_words();
  if (should_use_gold(words)) {
    words.emplace_back("-fuse-ld=gold");
  }
  append(words, compile_flags());
  append(words, {"-O" + options_.optimisation, "-pipe", source, "-o", executable});
  // A module calls the runtime of the program that loads it, which exports just that much.
  if (!options_.module.empty()) {
    append(words, {"-shared", "-fPIC", "-fvisibility=hidden", "-Wl,--as-needed"});
    return words;
  }
  if (!options_.link_statically) {
    append(words,
           {"-Xlinker", "--dynamic-list=" + include_directory_ + "/glp/detail/exported.list"});
  }
  // With its dependencies inside, a program starts sooner and runs where they are not installed.
  append(words, archives());
  append(words, {"-L" + library_directory_, "-Wl,--gc-sections,--as-needed", "-pthread"});
  append(words, split_words(kStaticDependencies));
  if (options_.link_statically) {
    words.emplace_back("-static");
  }
  return words;
}

std::string Toolchain::build(const std::string& code) const {
  const TemporaryDirectory scratch;
  const std::string source = scratch.file("program.cpp");
  const std::string executable = scratch.file("program");
  const std::string log = scratch.file("log");
  write_outputs({{source, code}});

  const Words words = command(source, executable);
  if (options_.verbose) {
    fmt::print(stderr, "{}\n", join_words(words));
  }
  const int status = [&] {
    const Progress progress("Compiling C++");
    return run_tool(words, log);
  }();
  if (status != 0 || options_.verbose) {
    fmt::print(stderr, "{}", read_file(log));
  }
  if (status != 0) {
    throw Error(fmt::format("the C++ compiler '{}' failed with status {}", words.front(), status));
  }
  if (!fs::exists(executable)) {
    throw Error(fmt::format("the C++ compiler '{}' made no executable", words.front()));
  }
  return read_file(executable);
}

std::string Toolchain::fingerprint() const {
  std::string text = join_words(command("", "")) + '\n';
  // Any word may be the compiler itself, behind a launcher such as ccache.
  for (const std::string& word : compiler_words()) {
    text += file_stamp(find_program(word));
  }
  for (const std::string& archive : archives()) {
    text += file_stamp(archive);
  }
  for (const auto& header : fs::recursive_directory_iterator(include_directory_ + "/glp")) {
    text += file_stamp(header.path());
  }
  return text;
}

}  // namespace glp2cpp::driver
