#include "driver/command.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <glp/keys.hpp>
#include <new>
#include <utility>

#include "driver/cache.hpp"
#include "driver/compile.hpp"
#include "driver/depfile.hpp"
#include "driver/error.hpp"
#include "driver/files.hpp"
#include "driver/options.hpp"
#include "driver/process.hpp"
#include "driver/toolchain.hpp"

namespace glp2cpp::driver {
namespace {

// A program that finds this variable set offers `:reload`, and then exits with this status.
constexpr const char* kReloadVariable = "GLP2CPP_RELOAD";
constexpr int kReloadStatus = 75;

void complain(const char* text) {
  std::fprintf(stderr, "glp2cpp: error: %s\n", text);
}

std::string flags_text(const Options& options) {
  const Toolchain toolchain(options);
  Words flags;
  if (options.print_cxxflags) {
    append(flags, toolchain.compile_flags());
  }
  if (options.print_libs) {
    append(flags, toolchain.link_flags());
  }
  return join_words(flags) + '\n';
}

int open_executable(const Checked& checked, const Options& options) {
  return open_cached_executable(Toolchain(options), translate_program(checked.program, options));
}

// The name by which this process, or a child until it execs, can open a descriptor's file.
std::string path_of(int descriptor) {
  return fmt::format("/proc/self/fd/{}", descriptor);
}

std::string executable_bytes(const Checked& checked, const Options& options) {
  // A run is about to need the same executable, so one build serves both.
  if (options.goal) {
    return read_file(path_of(open_executable(checked, options)));
  }
  return Toolchain(options).build(translate_program(checked.program, options));
}

void write_files(const Checked& checked, const Options& options) {
  Words destinations = {options.output, options.header, options.executable, options.module,
                        options.depfile};
  std::erase(destinations, "");
  check_destinations(destinations, checked.files);

  std::vector<Output> outputs;
  if (!options.output.empty()) {
    outputs.push_back({options.output, emit_program(checked.program, options)});
  }
  if (!options.header.empty()) {
    outputs.push_back({options.header, emit_header(checked.program, options)});
  }
  if (!options.executable.empty()) {
    outputs.push_back({options.executable, executable_bytes(checked, options), true});
  }
  if (!options.module.empty()) {
    outputs.push_back({options.module, executable_bytes(checked, options), true});
  }
  if (!options.depfile.empty()) {
    const std::string& built = options.module.empty() ? options.executable : options.module;
    const std::string& target = built.empty() ? options.output : built;
    outputs.push_back({options.depfile,
                       dependency_rule(target, options.path, checked.files, checked.directories)});
  }
  write_outputs(outputs);
}

Words program_command(const Options& options, const Words& last) {
  Words command = {options.path};
  append(command, options.program_arguments);
  append(command, last);
  return command;
}

// Returns the program as it is now on disk or, after saying why that cannot be, the old one.
int reload(int old, const Options& options) {
  try {
    if (const auto checked = check_program(options)) {
      const int fresh = open_executable(*checked, options);
      close(old);
      return fresh;
    }
  } catch (const Error& error) {
    complain(error.what());
  }
  std::fputs("glp2cpp: keeping the program as it was\n", stderr);
  return old;
}

int run_repl(int executable, const Options& options) {
  setenv(kReloadVariable, "1", 1);
  while (true) {
    const int status = run_interactive(path_of(executable), program_command(options, {"-i"}));
    if (status != kReloadStatus) {
      return status;
    }
    executable = reload(executable, options);
  }
}

int perform(const Options& options) {
  if (!options.reply.empty() || options.print_cxxflags || options.print_libs) {
    write_outputs({{"-", options.reply.empty() ? flags_text(options) : options.reply}});
    return kDone;
  }
  if (!options.keys.empty()) {
    glp::SecretKey::generate().save(options.keys);
    return kDone;
  }
  const auto checked = check_program(options);
  if (!checked) {
    return kRejected;
  }
  write_files(*checked, options);
  if (options.goal) {
    replace_process(open_executable(*checked, options),
                    program_command(options, {"--", *options.goal}));
  }
  return options.repl ? run_repl(open_executable(*checked, options), options) : kDone;
}

}  // namespace

int run_command(std::vector<std::string> words) {
  try {
    return perform(parse_options(std::move(words)));
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(error.what());
  }
  return kUnusable;
}

}  // namespace glp2cpp::driver
