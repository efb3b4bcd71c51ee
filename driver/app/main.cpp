// The `main` of every compiled program.
#include <fmt/core.h>

#include <cstring>
#include <glp/detail/generated.hpp>

#include "driver/app/agents/agents.hpp"
#include "driver/app/repl/repl.hpp"
#include "driver/app/run.hpp"

namespace glp2cpp::app {
namespace {

struct Invocation {
  const rt::Program& tables;
  std::string_view packed_sources;
  std::string_view name;
  std::span<const char* const> words;
};

std::string version_text(const Invocation& invocation) {
  const bool is_fifo = invocation.tables.schedule == rt::Schedule::Fifo;
  return fmt::format("{}, compiled by glp2cpp {} with --schedule={}\n", invocation.name,
                     GLP2CPP_VERSION, is_fifo ? "fifo" : "fast");
}

int perform(const Invocation& invocation, Console& console) {
  const Options options = parse_options(invocation.words);
  console.choose_colour(options.colour);
  if (options.help || options.version) {
    console.print(options.help ? help_text(invocation.name) : version_text(invocation));
    return 0;
  }
  if (options.keys) {
    make_keys(*options.keys);
    return 0;
  }
  Application application(invocation.tables, invocation.packed_sources);
  if (options.list) {
    console.print(application.list_entry_points());
    return 0;
  }
  application.modules().load(options);
  if (options.agents.has_agents()) {
    return static_cast<int>(run_agents(application, options, console));
  }
  if (options.interactive) {
    return run_repl(application, options, console);
  }
  if (!options.goal && !application.has_main()) {
    throw Error(
        fmt::format("no goal was given, and there is no `main`. The entry points are:\n\n{}\n"
                    "Run one with `{} 'GOAL'`, or try --help.",
                    application.list_entry_points(), invocation.name));
  }
  return static_cast<int>(run_goal(application, options.goal.value_or("main"), options, console));
}

int run_program(const Invocation& invocation) {
  Console console(invocation.name);
  try {
    const int status = perform(invocation, console);
    console.flush();
    if (console.write_error() != 0) {
      throw Error(
          fmt::format("cannot write to standard output: {}", std::strerror(console.write_error())));
    }
    return status;
  } catch (const Error& error) {
    console.announce("error", error.what());
    return static_cast<int>(Outcome::Rejected);
  } catch (const std::bad_alloc&) {
    console.announce("limit", "out of memory");
    return static_cast<int>(Outcome::Limit);
  }
}

}  // namespace
}  // namespace glp2cpp::app

int glp::detail::run_main(const Program& program, Text sources, int argc, char** argv) {
  const std::span<const char* const> words(argv, static_cast<std::size_t>(argc));
  const std::string_view path = words.empty() ? "program" : words.front();
  return glp2cpp::app::run_program({.tables = program,
                                    .packed_sources = {sources.data, sources.size},
                                    .name = path.substr(path.rfind('/') + 1),
                                    .words = words.subspan(words.empty() ? 0 : 1)});
}
