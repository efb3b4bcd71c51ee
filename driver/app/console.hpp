// Standard output, for what a program prints and answers, and standard error, for all else.
//
// Text is buffered, and keeps its order when both streams go to the same place.
#pragma once

#include <unistd.h>

#include <optional>
#include <string>
#include <string_view>

namespace glp2cpp::app {

class Console {
 public:
  explicit Console(std::string_view program_name);

  // Without a value, standard error is coloured if it is a terminal.
  void choose_colour(std::optional<bool> wanted);
  [[nodiscard]] bool has_colour() const { return has_colour_; }

  // To standard output. A terminal gets it at once.
  void print(std::string_view text);
  void print_line(std::string_view line);

  // To standard error: `explain` at once, and `log` when it suits.
  void explain(std::string_view text);
  void log(std::string_view text);

  // Explains with the line "PROGRAM: LABEL: TEXT". It needs no memory.
  void announce(std::string_view label, std::string_view text);

  void flush();

  // Why standard output could not be written, or 0. What is printed after that is discarded.
  [[nodiscard]] int write_error() const { return write_error_; }

 private:
  void append(int descriptor, std::string_view text);
  void write_through(std::string_view text);

  std::string_view program_name_;
  std::string buffer_;
  int descriptor_ = STDOUT_FILENO;
  int write_error_ = 0;
  bool prints_to_terminal_;
  bool has_colour_ = false;
};

}  // namespace glp2cpp::app
