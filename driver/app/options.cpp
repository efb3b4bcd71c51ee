#include "driver/app/options.hpp"

#include <fmt/core.h>

#include <array>
#include <cctype>
#include <charconv>
#include <cmath>

#include "driver/app/outcome.hpp"
#include "frontend/spelling.hpp"

namespace glp2cpp::app {
namespace {

// What followed an option, with the option's name for complaints.
struct OptionValue {
  std::string_view option;
  std::string_view text;
};

struct Option {
  std::string_view name;
  std::string_view letter;

  // Empty if the option takes no value.
  std::string_view placeholder;
  std::string_view help;
  void (*apply)(Options&, OptionValue);
};

[[noreturn]] void refuse(OptionValue value, std::string_view wanted) {
  throw Error(fmt::format("{} needs {}, not '{}'", value.option, wanted, value.text));
}

// Takes a number off the front of `text`. Zero if there is none.
double take_number(std::string_view& text) {
  double number = 0;
  const auto result = std::from_chars(text.begin(), text.end(), number, std::chars_format::fixed);
  text.remove_prefix(static_cast<std::size_t>(result.ptr - text.begin()));
  return std::isfinite(number) ? number : 0;
}

// Zero if `unit` is none.
double bytes_in_unit(std::string unit) {
  for (char& letter : unit) {
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  double bytes = 1;
  for (const std::string prefix : {"", "K", "M", "G", "T"}) {
    if (unit == prefix || unit == prefix + "B" || (!prefix.empty() && unit == prefix + "IB")) {
      return bytes;
    }
    bytes *= 1024;
  }
  return 0;
}

std::size_t read_size(OptionValue value) {
  constexpr double kLargest = 0x1p56;
  std::string_view rest = value.text;
  const double number = take_number(rest);
  const double bytes = number * bytes_in_unit(std::string(rest));
  if (bytes < 1 || bytes > kLargest) {
    refuse(value, "a positive size such as 512K, 64M or 2G");
  }
  return static_cast<std::size_t>(bytes);
}

double read_seconds(OptionValue value) {
  std::string_view rest = value.text;
  const double seconds = take_number(rest);
  if (seconds <= 0 || !(rest.empty() || rest == "s")) {
    refuse(value, "a positive number of seconds such as 10 or 0.5");
  }
  return seconds;
}

std::optional<bool> read_colour(OptionValue value) {
  if (value.text != "auto" && value.text != "always" && value.text != "never") {
    refuse(value, "auto, always or never");
  }
  return value.text == "auto" ? std::nullopt : std::optional(value.text == "always");
}

void add_module(Options& options, OptionValue value) {
  const std::size_t equals = value.text.find('=');
  const std::string name(value.text.substr(0, equals));
  if (equals == std::string_view::npos || name[0] < 'A' || name[0] > 'Z') {
    refuse(value, "a variable of the goal and a file, as in M=plugin.so");
  }
  if (!options.modules.try_emplace(name, value.text.substr(equals + 1)).second) {
    throw Error(fmt::format("--module gives {} twice", name));
  }
}

template <auto kMember>
void set_flag(Options& options, OptionValue /*value*/) {
  options.*kMember = true;
}

template <auto kMember, auto kRead>
void set_value(Options& options, OptionValue value) {
  options.*kMember = kRead(value);
}

// Agents.

template <Endpoint::Kind kKind>
void add_endpoint(Options& options, OptionValue value) {
  const std::size_t equals = value.text.find('=');
  if (equals == std::string_view::npos || equals == 0) {
    refuse(value, "a variable of the goal and an address, such as Line=7000 or Line=host:7000");
  }
  options.agents.endpoints.push_back({kKind, std::string(value.text.substr(0, equals)),
                                      std::string(value.text.substr(equals + 1))});
}

template <auto kMember>
void add_text(Options& options, OptionValue value) {
  (options.agents.*kMember).emplace_back(value.text);
}

void set_attestation(Options& options, OptionValue value) {
  if (value.text != "program" && value.text != "type") {
    refuse(value, "program or type");
  }
  options.agents.link.attestation =
      value.text == "type" ? glp::Attestation::Type : glp::Attestation::Program;
}

template <auto kMember>
void set_link_time(Options& options, OptionValue value) {
  constexpr double kDecades = 1e9;
  const std::chrono::duration<double> time(std::min(read_seconds(value), kDecades));
  options.agents.link.*kMember = std::chrono::round<std::chrono::milliseconds>(time);
}

template <auto kMember>
void set_link_limit(Options& options, OptionValue value) {
  options.agents.link.limits.*kMember = read_size(value);
}

// In the order of `--help`.
constexpr Option kOptions[] = {
    {"--interactive", "-i", "", "Read goals at a prompt, or a line at a time from a pipe",
     set_flag<&Options::interactive>},
    {"--list", "", "", "List the entry points", set_flag<&Options::list>},
    {"--module", "", "VAR=FILE", "Load a module as the value of VAR? in the goal", add_module},
    {"--max-heap", "", "SIZE", "Stop when the live data passes SIZE, such as 64M or 2G",
     set_value<&Options::max_heap, read_size>},
    {"--timeout", "", "SECONDS", "Stop a goal that has run for this long",
     set_value<&Options::timeout, read_seconds>},
    {"--nursery", "", "SIZE", "Collect garbage after every SIZE of allocation",
     set_value<&Options::nursery, read_size>},
    {"--trace", "", "", "Print each reduction, suspension and wake-up", set_flag<&Options::trace>},
    {"--stats", "", "", "Print reductions, suspensions, collections and peak heap",
     set_flag<&Options::stats>},
    {"--thread", "", "GOAL", "Run GOAL too, on a thread; goals share variables by name",
     add_text<&AgentOptions::threads>},
    {"--listen", "", "VAR=ADDRESS", "Link VAR to the first peer that calls [HOST:]PORT",
     add_endpoint<Endpoint::Kind::Listen>},
    {"--connect", "", "VAR=ADDRESS", "Link VAR to the peer that listens at [HOST:]PORT",
     add_endpoint<Endpoint::Kind::Connect>},
    {"--serve", "", "VAR=ADDRESS", "Add to the stream VAR a link to each peer that calls",
     add_endpoint<Endpoint::Kind::Serve>},
    {"--key", "", "FILE", "Encrypt links with this secret key",
     [](Options& options, OptionValue value) { options.agents.key_file = value.text; }},
    {"--allow", "", "[VAR=]FILE", "The public keys that peers may have",
     add_text<&AgentOptions::allow_files>},
    {"--make-keys", "", "NAME", "Write NAME.key and NAME.pub",
     [](Options& options, OptionValue value) { options.keys = value.text; }},
    {"--attest", "", "WHAT", "What peers must agree on: program (default) or type",
     set_attestation},
    {"--silence", "", "SECONDS", "Lose a peer that is silent for this long (default: 10)",
     set_link_time<&glp::LinkOptions::silence>},
    {"--patience", "", "SECONDS", "Wait this long for a peer to appear (default: 60)",
     set_link_time<&glp::LinkOptions::patience>},
    {"--max-message", "", "SIZE", "The largest message that a peer may send (default: 4M)",
     set_link_limit<&glp::LinkLimits::message_bytes>},
    {"--max-variables", "", "N", "The most variables that a peer may leave open (default: 1M)",
     set_link_limit<&glp::LinkLimits::variables>},
    {"--color", "", "WHEN", "Colour messages: auto, always or never",
     set_value<&Options::colour, read_colour>},
    {"--help", "-h", "", "Print this summary", set_flag<&Options::help>},
    {"--version", "", "", "Print the compiler's version and the schedule",
     set_flag<&Options::version>},
};

const Option& find_option(std::string_view name) {
  frontend::NearestName nearest(name);
  for (const Option& option : kOptions) {
    if (name == option.name || name == option.letter) {
      return option;
    }
    nearest.consider(option.name);
  }
  if (name == "--schedule") {
    throw Error("the schedule is fixed when a program is built: give --schedule to glp2cpp");
  }
  const std::string advice =
      nearest.best() ? fmt::format("did you mean '{}'?", *nearest.best()) : "try --help";
  throw Error(fmt::format("unknown option '{}'; {}", name, advice));
}

// Takes the option's value from `rest` unless it follows an equals sign.
void read_option(Options& options, std::string_view word, std::span<const char* const>& rest) {
  const std::size_t equals = word.find('=');
  const Option& option = find_option(word.substr(0, equals));
  std::string_view value;
  if (equals != std::string_view::npos) {
    if (option.placeholder.empty()) {
      throw Error(fmt::format("{} takes no value", option.name));
    }
    value = word.substr(equals + 1);
  } else if (!option.placeholder.empty()) {
    if (rest.empty()) {
      throw Error(fmt::format("{0} needs a value: {0} {1}", option.name, option.placeholder));
    }
    value = rest.front();
    rest = rest.subspan(1);
  }
  option.apply(options, {option.name, value});
}

}  // namespace

Options parse_options(std::span<const char* const> words) {
  Options options;
  bool only_goals = false;
  while (!words.empty()) {
    const std::string_view word = words.front();
    words = words.subspan(1);
    if (!only_goals && word == "--") {
      only_goals = true;
    } else if (!only_goals && word.starts_with('-')) {
      read_option(options, word, words);
    } else if (options.goal) {
      throw Error(fmt::format("'{}' is a second goal; put the whole goal in quotes", word));
    } else {
      options.goal = word;
    }
  }
  return options;
}

std::string help_text(std::string_view program_name) {
  std::string text = fmt::format(
      "Usage: {} [OPTION...] ['GOAL']\n\n"
      "Type-checks GOAL, a conjunction of calls, runs it, and prints `Name = term` for each of\n"
      "its writers. Without a goal, runs `main` if there is one.\n\nOptions:\n",
      program_name);
  for (const Option& option : kOptions) {
    const std::string usage =
        fmt::format("{:2}{} {} {}", option.letter, option.letter.empty() ? ' ' : ',', option.name,
                    option.placeholder);
    text += fmt::format("  {:26}{}\n", usage, option.help);
  }
  return text +
         "\nExit status:\n"
         "  0  succeeded: no goal is left\n"
         "  1  failed: a goal matched no clause, or a built-in aborted\n"
         "  2  rejected: the goal or the usage is bad, or the output cannot be written\n"
         "  3  suspended: goals still wait, and nothing can wake them\n"
         "  4  limit: --max-heap or --timeout was reached, or memory ran out\n"
         "  5  unlinked: a link to another process was refused or lost\n";
}

std::string size_text(std::size_t bytes) {
  constexpr std::array kUnits{"bytes", "KiB", "MiB", "GiB", "TiB"};
  auto amount = static_cast<double>(bytes);
  std::size_t unit = 0;
  for (; amount >= 1024 && unit + 1 < kUnits.size(); ++unit) {
    amount /= 1024;
  }
  return fmt::format("{} {}", std::round(amount * 10) / 10, kUnits[unit]);
}

}  // namespace glp2cpp::app
