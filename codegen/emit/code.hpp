// C++ text: indented lines, and users' text made safe to stand in them.
#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace glp2cpp::codegen {

// A line that ends with `{` indents those after it, and one that starts with `}` ends that.
class Code {
 public:
  explicit Code(std::size_t depth = 0) : depth_(depth) {}

  template <typename... Values>
  void line(fmt::format_string<Values...> format, Values&&... values) {
    add_line(fmt::vformat(format, fmt::make_format_args(values...)));
  }

  void comment(std::string_view text);
  void unindented(std::string_view text) { text_ += fmt::format("{}\n", text); }
  void label(std::string_view name) { text_ += fmt::format("{}:\n", name); }
  void blank() { text_ += '\n'; }
  void append(const Code& other) { text_ += other.text_; }

  std::string finish() { return std::move(text_); }

 private:
  void add_line(std::string_view text);

  std::string text_;
  std::size_t depth_;
};

// Hands out each identifier once.
class Names {
 public:
  // `stem` + `ending`, with a number between them if that is taken.
  std::string take(const std::string& stem, std::string_view ending = "");

 private:
  std::unordered_map<std::string, std::size_t> taken_;
};

// Letters, digits and single underscores within, which spell the text as far as they can.
std::string identifier_for(std::string_view text);

// One literal of plain ASCII that holds exactly these bytes.
std::string string_literal(std::string_view bytes);

// The same as adjacent literals of a readable length.
std::vector<std::string> string_literals(std::string_view bytes);

std::string integer_literal(std::int64_t value);
std::string real_literal(double value);

// `function(a, b)`.
std::string call_text(std::string_view function, const std::vector<std::string>& arguments);
std::string joined(const std::vector<std::string>& parts, std::string_view separator = ", ");

}  // namespace glp2cpp::codegen
