// Standard input as lines: edited with libedit on a terminal, and plain from a pipe or a file.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace glp2cpp::app {

struct Line {
  enum class Kind : std::uint8_t { Entered, Cancelled, EndOfInput };

  Kind kind;

  // Without the line's end.
  std::string text;
};

class Lines {
 public:
  virtual ~Lines() = default;

  virtual Line read(const char* prompt) = 0;

  [[nodiscard]] virtual bool is_terminal() const = 0;
};

// `words` are what Tab can complete.
std::unique_ptr<Lines> open_lines(std::vector<std::string> words);

}  // namespace glp2cpp::app
