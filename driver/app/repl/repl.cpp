#include "driver/app/repl/repl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "driver/app/process.hpp"
#include "driver/app/repl/lines.hpp"
#include "driver/app/run.hpp"
#include "frontend/print.hpp"
#include "frontend/spelling.hpp"

namespace glp2cpp::app {
namespace {

// `glp2cpp --repl` sets the variable, and on this status builds the program again and restarts it.
constexpr const char* kReloadVariable = "GLP2CPP_RELOAD";
constexpr int kReloadStatus = 75;

constexpr std::string_view kLayout = " \t\r\n";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kLayout), text.size()));
  return text.substr(0, text.find_last_not_of(kLayout) + 1);
}

std::string_view status_text(Outcome outcome) {
  switch (outcome) {
    case Outcome::Succeeded:
      return "succeeds";
    case Outcome::Failed:
      return "failed";
    case Outcome::Suspended:
      return "suspended";
    case Outcome::Limit:
      return "limit";
    default:
      return "interrupted";
  }
}

class Repl {
 public:
  Repl(Application& application, Options options, Console& console)
      : application_(application),
        program_(application.program()),
        options_(std::move(options)),
        console_(console),
        lines_(open_lines(completions())) {}

  int run() {
    catch_interrupts();
    if (lines_->is_terminal()) {
      console_.print_line("Type a goal, or :help. Tab completes a name; Ctrl-D leaves.");
    }
    if (options_.goal) {
      solve(*options_.goal);
    }
    while (!exit_status_ && console_.write_error() == 0) {
      const Line entry = read_entry();
      if (entry.kind == Line::Kind::EndOfInput) {
        break;
      }
      // A Ctrl-C that came while no goal ran is not meant for this one.
      forget_interrupt();
      perform(trimmed(entry.text));
    }
    return exit_status_.value_or(0);
  }

 private:
  struct Command {
    std::string_view name;
    std::string_view placeholder;
    std::string_view help;
    void (Repl::*perform)(std::string_view argument);
  };

  // An abbreviation means the first that it fits.
  static const std::array<Command, 8> kCommands;

  [[nodiscard]] std::vector<std::string> completions() const {
    std::vector<std::string> words;
    for (const frontend::Procedure& procedure : program_.procedures) {
      if (procedure.is_public()) {
        words.push_back(frontend::print_name(procedure.name) + (procedure.arity() > 0 ? "(" : ""));
      }
    }
    for (const Command& command : kCommands) {
      words.push_back(fmt::format("{}{}", command.name, command.placeholder.empty() ? "" : " "));
    }
    return words;
  }

  // A line that ends in a comma goes on in the next.
  Line read_entry() {
    console_.flush();
    Line entry = lines_->read("?- ");
    while (trimmed(entry.text).ends_with(',') && !trimmed(entry.text).starts_with('%')) {
      Line more = lines_->read("|  ");
      if (more.kind == Line::Kind::Cancelled) {
        return more;
      }
      if (trimmed(more.text).empty()) {
        break;
      }
      entry.text += '\n' + more.text;
    }
    return entry;
  }

  void perform(std::string_view entry) {
    if (entry.starts_with(':')) {
      obey(entry.ends_with('.') ? entry.substr(0, entry.size() - 1) : entry);
    } else if (!entry.empty() && !entry.starts_with('%')) {
      solve(entry);
    }
  }

  void solve(std::string_view goal) {
    const Outcome outcome = run_goal(application_, goal, options_, console_);
    forget_interrupt();
    if (outcome != Outcome::Rejected) {
      console_.print(fmt::format("→ {}\n\n", status_text(outcome)));
    }
  }

  void obey(std::string_view entry) {
    const std::string_view name = entry.substr(0, entry.find_first_of(kLayout));
    frontend::NearestName nearest(name);
    for (const Command& command : kCommands) {
      if (command.name.starts_with(name)) {
        (this->*command.perform)(trimmed(entry.substr(name.size())));
        return;
      }
      nearest.consider(command.name);
    }
    console_.announce("error", fmt::format("there is no command `{}`; try `{}`", name,
                                           nearest.best().value_or(":help")));
  }

  void help(std::string_view /*argument*/) {
    console_.print("A goal takes one line, or goes on after a comma. Ctrl-C stops it.\n\n");
    for (const Command& command : kCommands) {
      const std::string usage = fmt::format("{} {}", command.name, command.placeholder);
      console_.print(fmt::format("  {:18}{}\n", usage, command.help));
    }
  }

  void list(std::string_view /*argument*/) { console_.print(application_.list_entry_points()); }

  void show_type(std::string_view name) { show(name, false); }
  void show_clauses(std::string_view name) { show(name, true); }

  // `name` may have an arity, as in `merge/3`.
  void show(std::string_view name, bool with_clauses) {
    frontend::NearestName nearest(name);
    std::string text;
    for (const frontend::Procedure& procedure : program_.procedures) {
      if (procedure.is_from_root() && !procedure.is_public()) {
        continue;
      }
      nearest.consider(procedure.name);
      if (name == procedure.name || name == frontend::print_name(procedure.name) ||
          name == frontend::print_indicator(procedure.name, procedure.arity())) {
        const frontend::SourceRange range = procedure.declaration.range;
        const bool is_whole = with_clauses && !procedure.clauses.empty();
        text += quote(is_whole ? range.through(procedure.clauses.back().range) : range);
      }
    }
    for (const frontend::TypeDefinition& type : program_.types) {
      nearest.consider(type.name);
      text += type.name == name ? quote(type.range) : "";
    }
    if (text.empty()) {
      complain_of_name(name, nearest);
    }
    console_.print(text);
  }

  void complain_of_name(std::string_view name, const frontend::NearestName& nearest) {
    if (name.empty()) {
      console_.announce("error", "name a procedure or a type, as in `:type merge`");
      return;
    }
    const std::string advice =
        nearest.best() ? fmt::format("; did you mean `{}`?", *nearest.best()) : "";
    console_.announce("error", fmt::format("no procedure or type is named `{}`{}", name, advice));
  }

  [[nodiscard]] std::string quote(frontend::SourceRange range) const {
    return fmt::format("% {}\n{}\n", program_.sources.cite(range), program_.sources.text(range));
  }

  void trace(std::string_view argument) { set_switch(options_.trace, "Tracing is", argument); }
  void stats(std::string_view argument) { set_switch(options_.stats, "Statistics are", argument); }

  void set_switch(bool& setting, std::string_view subject, std::string_view argument) {
    if (!argument.empty() && argument != "on" && argument != "off") {
      console_.announce("error", fmt::format("expected `on` or `off`, not `{}`", argument));
      return;
    }
    setting = argument.empty() ? !setting : argument == "on";
    console_.print(fmt::format("{} {}.\n", subject, setting ? "on" : "off"));
  }

  void reload(std::string_view /*argument*/) {
    if (environment_variable(kReloadVariable).empty()) {
      console_.announce("error", "only `glp2cpp PATH --repl` can build the program again");
    } else {
      exit_status_ = kReloadStatus;
    }
  }

  void quit(std::string_view /*argument*/) { exit_status_ = 0; }

  Application& application_;
  const frontend::Program& program_;
  Options options_;
  Console& console_;
  std::unique_ptr<Lines> lines_;
  std::optional<int> exit_status_;
};

const std::array<Repl::Command, 8> Repl::kCommands{{
    {":help", "", "Show this summary", &Repl::help},
    {":list", "", "List the entry points", &Repl::list},
    {":type", "NAME", "Show a procedure's declaration or a type's definition", &Repl::show_type},
    {":show", "NAME", "Show a procedure with its clauses", &Repl::show_clauses},
    {":trace", "[on|off]", "Switch tracing", &Repl::trace},
    {":stats", "[on|off]", "Switch statistics after each goal", &Repl::stats},
    {":reload", "", "Build the program again, under `glp2cpp PATH --repl`", &Repl::reload},
    {":quit", "", "Leave", &Repl::quit},
}};

}  // namespace

int run_repl(Application& application, const Options& options, Console& console) {
  return Repl(application, options, console).run();
}

}  // namespace glp2cpp::app
