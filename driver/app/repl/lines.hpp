// Standard input as lines: edited with libedit on a terminal, and plain from a pipe or a file.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace glp2cpp::app {

class Lines {
 public:
  virtual ~Lines() = default;

  // A line without its end, or nothing at the end of the input. Ctrl-C gives an empty line.
  virtual std::optional<std::string> read(const char* prompt) = 0;

  [[nodiscard]] virtual bool is_terminal() const = 0;
};

// `words` are what Tab can complete.
std::unique_ptr<Lines> open_lines(std::vector<std::string> words);

}  // namespace glp2cpp::app
