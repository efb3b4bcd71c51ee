// Runs other programs, always without a shell. Each function throws Error if one cannot start.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace glp2cpp::driver {

using Words = std::vector<std::string>;

inline void append(Words& words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
}

// Splits at blanks, honouring quotes and backslashes as a shell does. Nothing is expanded.
Words split_words(std::string_view text);

// The inverse: one line that a shell reads as these words.
std::string join_words(const Words& words);

// The file that running `name` would execute, or nothing if there is none.
std::string find_program(const std::string& name);

// Runs a tool with its output going to the file `log`. Returns its exit status, or 128 plus the
// signal that ended it. A stop signal ends the tool and all its children, and then stays pending.
int run_tool(const Words& command, const std::string& log);

// Runs a program on this command's own terminal, where Ctrl-C is the program's to handle.
int run_interactive(const std::string& file, const Words& command);

// Becomes the program that is open as `descriptor`.
[[noreturn]] void replace_process(int descriptor, const Words& command);

}  // namespace glp2cpp::driver
