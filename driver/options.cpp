#include "driver/options.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <filesystem>
#include <map>

#include "codegen/header/identifiers.hpp"
#include "driver/build_config.hpp"
#include "driver/error.hpp"

namespace glp2cpp::driver {
namespace {

constexpr const char* kDescription =
    "glp2cpp compiles a Typed GLP program to C++ or to a native executable.";

constexpr const char* kFooter = R"(Examples:
  glp2cpp app/ --check
  glp2cpp app/ --exe server
  glp2cpp merge.glp --run 'merge([1, 2], [a], Out)' -- --stats
  glp2cpp app/ -o app.cpp --header app.hpp --namespace app

Words after `--` are options for the program that --run or --repl starts.

Environment:
  CXX                the C++ compiler, with any options (default: c++)
  GLP2CPP_CACHE_DIR  where --run and --repl keep executables (default: ~/.cache/glp2cpp)
  NO_COLOR           turns off colour, unless --color=always is given

Exit status: 0 done; 1 the program was rejected; 2 bad usage, or a file or the C++ compiler
could not be used. With --run, the status is that of the goal.)";

// Adds an option that takes one text, which may not be empty.
CLI::Option* add_text(CLI::App& app, const std::string& name, const std::string& kind,
                      std::string& value, const std::string& help) {
  const auto not_empty = [](const std::string& text) -> std::string {
    return text.empty() ? "the value is empty" : "";
  };
  return app.add_option(name, value, help)->type_name(kind)->check(not_empty);
}

// Adds an option that takes one of a few words. As in GCC, the last one given wins.
template <typename Value>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Value& value,
                        const std::map<std::string, Value>& choices, const std::string& help) {
  const std::string words = CLI::detail::join(
      choices, [](const auto& choice) { return choice.first; }, "|");
  const auto choose = [&value, choices, name, words](const std::string& word) {
    if (!choices.contains(word)) {
      throw Error(fmt::format("{} takes {}, not '{}'", name, words, word));
    }
    value = choices.at(word);
  };
  return app.add_option_function<std::string>(name, choose, help)->type_name(words)->take_last();
}

void add_actions(CLI::App& app, Options& options) {
  app.option_defaults()->group("Actions");
  app.add_flag("--check", options.check, "Check and link the program; write nothing");
  add_text(app, "-o,--output", "FILE", options.output, "Write C++ to FILE; - is standard output");
  add_text(app, "--header", "FILE", options.header,
           "With -o: write a typed C++ interface, and leave out main");
  add_text(app, "--exe", "FILE", options.executable, "Build a native executable");
  add_text(app, "--module", "FILE", options.module, "Build a module for other programs to load");
  app.add_option("--run", options.goal, "Build a cached executable and run GOAL")
      ->type_name("GOAL");
  app.add_flag("--repl", options.repl, "Build a cached executable and read goals at a prompt");
  add_choice(app, "--emit", options.emit,
             {{"cpp", Emit::Cpp},
              {"module", Emit::Module},
              {"automata", Emit::Automata},
              {"linked", Emit::Linked},
              {"trees", Emit::Trees},
              {"ir", Emit::Ir},
              {"identities", Emit::Identities}},
             "Print this form of the program, or write it to the file of -o");
  app.add_flag("--cxxflags", options.print_cxxflags, "Print the flags that compile emitted C++");
  app.add_flag("--libs", options.print_libs, "Print the flags that link it");
  add_text(app, "--make-keys", "NAME", options.keys, "Write NAME.key and NAME.pub, keys for links");
}

void add_translation(CLI::App& app, Options& options) {
  app.option_defaults()->group("Translation");
  add_choice(app, "--schedule", options.fifo, {{"fast", false}, {"fifo", true}},
             "Run goals in any fair order (default), or from one queue");
  add_text(app, "--root", "DIR", options.root, "The top of the scope chain");
  add_text(app, "--namespace", "NS", options.name_space,
           "The namespace for --header (default: the program's name)");
  app.add_flag_callback(
      "--no-format", [&options] { options.format = false; }, "Skip the layout of emitted C++");
  add_text(app, "--depfile", "FILE", options.depfile,
           "Write a Make rule that lists what the output depends on");

  app.option_defaults()->group("Executables");
  add_choice(app, "-O", options.optimisation,
             {{"0", "0"}, {"1", "1"}, {"2", "2"}, {"3", "3"}, {"s", "s"}},
             "The C++ compiler's optimisation level (default: 2)");
  app.add_flag("--static", options.link_statically, "Link no shared library");
  app.add_flag("-v,--verbose", options.verbose, "Show the C++ compiler's command and messages");
}

void add_diagnostics(CLI::App& app, Options& options) {
  app.option_defaults()->group("Diagnostics");
  add_choice(app, "-W", options.warnings_are_errors, {{"error", true}, {"no-error", false}},
             "-Werror rejects a program that has warnings");
  add_choice(app, "--diagnostics", options.json_diagnostics, {{"text", false}, {"json", true}},
             "How diagnostics are written to standard error");
  add_choice(app, "--color", options.colour,
             {{"auto", std::nullopt}, {"always", true}, {"never", false}},
             "When diagnostics are coloured (default: on a terminal)");
}

void require(bool holds, const char* complaint) {
  if (!holds) {
    throw Error(complaint);
  }
}

std::string default_namespace(const std::filesystem::path& program) {
  std::filesystem::path path = std::filesystem::absolute(program).lexically_normal();
  if (!path.has_filename() || path.filename() == "self.glp") {
    path = path.parent_path();
  }
  const std::filesystem::path name = path.extension() == ".glp" ? path.stem() : path.filename();
  return codegen::header::namespace_identifier(name.string());
}

void check_combination(const Options& options) {
  const bool runs = options.goal || options.repl;
  const bool is_module = !options.module.empty();
  const bool writes = !options.output.empty() || !options.executable.empty() || is_module;
  const bool builds = runs || !options.executable.empty();
  const bool embeds = !options.header.empty();
  require(!embeds || !options.output.empty(), "--header needs -o");
  if (!options.keys.empty()) {
    require(options.path.empty() && !runs && !writes && !options.check && !options.print_cxxflags &&
                !options.print_libs,
            "--make-keys goes with no program and no other action");
    return;
  }
  if (options.print_cxxflags || options.print_libs) {
    require(options.path.empty() && !runs && !writes && !options.check,
            "--cxxflags and --libs take no program");
    return;
  }
  require(!options.path.empty(), "no program was given; see glp2cpp --help");
  require(options.check || runs || writes,
          "nothing to do: give --check, -o FILE, --exe FILE, --module FILE, --run GOAL or --repl");
  require(!options.check || !(runs || writes), "--check writes and runs nothing; give it alone");
  require(!options.repl || !(options.goal || writes), "--repl goes with no other action");
  require(!embeds || !builds, "--header leaves out main, so no executable can be built with it");
  require(!is_module || !(builds || embeds), "--module goes with no action but -o");
  require(options.emit == Emit::Cpp || !(builds || embeds || is_module),
          "--emit goes with no action but -o");
  require(options.name_space.empty() || embeds, "--namespace needs --header");
  if (!options.name_space.empty() && !codegen::header::is_usable_namespace(options.name_space)) {
    throw Error(fmt::format("'{}' cannot be the C++ namespace of a program", options.name_space));
  }
  require(!options.link_statically || builds, "--static needs --exe");
  require(options.depfile.empty() || !options.executable.empty() || is_module ||
              (writes && options.output != "-"),
          "--depfile needs a file from -o, --exe or --module");
  require(options.executable != "-", "--exe needs a file name");
  require(options.module != "-", "--module needs a file name");
  require(options.program_arguments.empty() || runs, "words after `--` need --run or --repl");
}

}  // namespace

Options parse_options(std::vector<std::string> words) {
  Options options;
  if (const auto dashes = std::ranges::find(words, "--"); dashes != words.end()) {
    options.program_arguments.assign(dashes + 1, words.end());
    words.erase(dashes, words.end());
  }

  CLI::App app(kDescription, "glp2cpp");
  app.footer(kFooter);
  app.get_formatter()->column_width(32);
  app.set_version_flag("--version", "", "Print the version and exit");
  add_text(app, "PATH", "", options.path, "A .glp file, or a directory with a self.glp")
      ->group("Program");
  add_actions(app, options);
  add_translation(app, options);
  add_diagnostics(app, options);
  try {
    // CLI11 takes words from the back.
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    options.reply = app.help();
    return options;
  } catch (const CLI::CallForVersion&) {
    options.reply = fmt::format("glp2cpp {}\n{}\n", kVersion, kBuildDescription);
    return options;
  } catch (const CLI::ParseError& error) {
    throw Error(fmt::format("{}; see glp2cpp --help", error.what()));
  }

  if (app.count("--emit") > 0 && options.output.empty()) {
    options.output = "-";
  }
  check_combination(options);
  if (options.name_space.empty()) {
    options.name_space = options.header.empty() ? "program" : default_namespace(options.path);
  }
  return options;
}

}  // namespace glp2cpp::driver
