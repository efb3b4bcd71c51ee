#include "driver/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "driver/error.hpp"
#include "driver/signals.hpp"

namespace glp2cpp::driver {
namespace {

constexpr int kSignalStatusBase = 128;

std::vector<char*> argument_vector(const Words& command) {
  std::vector<char*> arguments;
  for (const std::string& word : command) {
    arguments.push_back(const_cast<char*>(word.c_str()));
  }
  arguments.push_back(nullptr);
  return arguments;
}

[[noreturn]] void cannot_run(const Words& command, int cause) {
  throw Error(fmt::format("cannot run '{}': {}", command.front(), std::strerror(cause)));
}

// With a log, the child leads a process group of its own, away from the terminal.
pid_t spawn(const std::string& file, const Words& command, const char* log) {
  posix_spawnattr_t attributes;
  posix_spawn_file_actions_t actions;
  posix_spawnattr_init(&attributes);
  posix_spawn_file_actions_init(&actions);

  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  if (log != nullptr) {
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log, O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  }

  // A parent that ignores SIGCHLD passes that on, and the child's status would be lost.
  std::signal(SIGCHLD, SIG_DFL);
  pid_t child = 0;
  const int error = posix_spawnp(&child, file.c_str(), &actions, &attributes,
                                 argument_vector(command).data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) {
    cannot_run(command, error);
  }
  return child;
}

int run_and_wait(const std::string& file, const Words& command, const char* log) {
  sigset_t awaited = stop_signals();
  sigaddset(&awaited, SIGCHLD);
  const HeldSignals held(awaited);
  const pid_t child = spawn(file, command, log);
  const bool interactive = log == nullptr;

  int status = 0;
  int stopped_by = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    const int signal = sigwaitinfo(&awaited, nullptr);
    const bool from_keyboard = signal == SIGINT || signal == SIGQUIT;
    if (signal > 0 && signal != SIGCHLD && !(interactive && from_keyboard)) {
      stopped_by = signal;
      kill(interactive ? child : -child, signal);
    }
  }
  if (stopped_by != 0) {
    raise(stopped_by);
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : kSignalStatusBase + WTERMSIG(status);
}

bool is_plain_in_shell(unsigned char c) {
  return std::isalnum(c) != 0 || c >= 0x80 ||
         std::string_view("+,-./:=@_%").find(static_cast<char>(c)) != std::string_view::npos;
}

std::string quote_for_shell(const std::string& word) {
  if (!word.empty() && std::ranges::all_of(word, is_plain_in_shell)) {
    return word;
  }
  std::string quoted = "'";
  for (const char c : word) {
    quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  }
  return quoted + '\'';
}

}  // namespace

Words split_words(std::string_view text) {
  Words words;
  bool in_word = false;
  char quote = '\0';
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote == '\0' && std::isspace(static_cast<unsigned char>(c)) != 0) {
      in_word = false;
      continue;
    }
    if (!in_word) {
      words.emplace_back();
      in_word = true;
    }
    if (c == '\\' && quote != '\'' && at + 1 < text.size()) {
      words.back() += text[++at];
    } else if (quote == '\0' && (c == '\'' || c == '"')) {
      quote = c;
    } else if (c == quote) {
      quote = '\0';
    } else {
      words.back() += c;
    }
  }
  return words;
}

std::string join_words(const Words& words) {
  std::string line;
  for (const std::string& word : words) {
    line += line.empty() ? "" : " ";
    line += quote_for_shell(word);
  }
  return line;
}

std::string find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) {
    return access(name.c_str(), X_OK) == 0 ? name : "";
  }
  const char* variable = std::getenv("PATH");
  std::string_view rest = variable != nullptr ? variable : "/bin:/usr/bin";
  while (!rest.empty()) {
    const std::string_view directory = rest.substr(0, rest.find(':'));
    rest.remove_prefix(std::min(rest.size(), directory.size() + 1));
    std::string file = fmt::format("{}/{}", directory.empty() ? "." : directory, name);
    if (access(file.c_str(), X_OK) == 0) {
      return file;
    }
  }
  return "";
}

int run_tool(const Words& command, const std::string& log) {
  return run_and_wait(command.front(), command, log.c_str());
}

int run_interactive(const std::string& file, const Words& command) {
  return run_and_wait(file, command, nullptr);
}

void replace_process(int descriptor, const Words& command) {
  fexecve(descriptor, argument_vector(command).data(), environ);
  cannot_run(command, errno);
}

}  // namespace glp2cpp::driver
