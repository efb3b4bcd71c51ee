#include "codegen/emit/code.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace glp2cpp::codegen {
namespace {

constexpr std::size_t kLongestIdentifier = 40;
constexpr std::size_t kLongestComment = 88;
constexpr std::size_t kLongestLiteral = 80;

bool is_printable(char byte) {
  return byte >= ' ' && byte <= '~';
}

bool is_alphanumeric(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9');
}

std::string_view word_for(char symbol) {
  constexpr std::array<std::pair<char, std::string_view>, 12> kWords{{
      {'+', "plus"},
      {'-', "minus"},
      {'*', "star"},
      {'/', "slash"},
      {'\\', "backslash"},
      {'=', "equals"},
      {'<', "less"},
      {'>', "greater"},
      {'.', "dot"},
      {',', "comma"},
      {':', "colon"},
      {'#', "hash"},
  }};
  const auto* const found = std::find_if(kWords.begin(), kWords.end(),
                                         [symbol](const auto& one) { return one.first == symbol; });
  return found == kWords.end() ? "" : found->second;
}

// Octal escapes end by themselves, and `\?` keeps a trigraph from forming.
void append_escaped(std::string& text, char byte) {
  if (byte == '\n') {
    text += "\\n";
  } else if (!is_printable(byte)) {
    text += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
  } else if (byte == '"' || byte == '\\' || (byte == '?' && text.ends_with('?'))) {
    text += {'\\', byte};
  } else {
    text += byte;
  }
}

}  // namespace

void Code::add_line(std::string_view text) {
  depth_ -= text.starts_with('}') ? 1 : 0;
  text_.append(2 * depth_, ' ');
  text_ += text;
  text_ += '\n';
  depth_ += text.ends_with('{') ? 1 : 0;
}

// A backslash at the end, or its trigraph, would swallow the next line.
void Code::comment(std::string_view text) {
  std::string shown;
  for (const char byte : text) {
    if (shown.size() >= kLongestComment) {
      shown += "...";
      break;
    }
    if (byte != ' ' && is_printable(byte)) {
      shown += byte;
    } else if (!shown.ends_with(' ')) {
      shown += ' ';
    }
  }
  shown.erase(shown.find_last_not_of("\\/{ ") + 1);
  add_line("// " + shown);
}

std::string Names::take(const std::string& stem, std::string_view ending) {
  std::string name = fmt::format("{}{}", stem, ending);
  std::size_t& count = taken_[name];
  if (++count == 1) {
    return name;
  }
  return take(fmt::format("{}_v{}", stem, count), ending);
}

std::string identifier_for(std::string_view text) {
  const bool is_symbolic = std::none_of(text.begin(), text.end(), is_alphanumeric);
  std::string name;
  for (const char byte : text.substr(0, kLongestIdentifier)) {
    if (is_alphanumeric(byte)) {
      name += byte;
      continue;
    }
    if (!name.empty() && !name.ends_with('_')) {
      name += '_';
    }
    name += is_symbolic ? word_for(byte) : "";
  }
  if (name.ends_with('_')) {
    name.pop_back();
  }
  return name.empty() ? "unnamed" : name;
}

std::string string_literal(std::string_view bytes) {
  std::string text = "\"";
  for (const char byte : bytes) {
    append_escaped(text, byte);
  }
  return text + '"';
}

std::vector<std::string> string_literals(std::string_view bytes) {
  std::vector<std::string> pieces;
  while (!bytes.empty() || pieces.empty()) {
    const std::string_view most = bytes.substr(0, kLongestLiteral);
    const std::size_t size = std::min(most.find('\n'), kLongestLiteral) + 1;
    pieces.push_back(string_literal(bytes.substr(0, size)));
    bytes.remove_prefix(std::min(size, bytes.size()));
  }
  return pieces;
}

std::string integer_literal(std::int64_t value) {
  return value == std::numeric_limits<std::int64_t>::min() ? "INT64_MIN" : std::to_string(value);
}

std::string real_literal(double value) {
  if (std::isinf(value)) {
    return value < 0 ? "-__builtin_inf()" : "__builtin_inf()";
  }
  const std::string text = fmt::format("{}", value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string call_text(std::string_view function, const std::vector<std::string>& arguments) {
  return fmt::format("{}({})", function, joined(arguments));
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    text += &part == parts.data() ? "" : separator;
    text += part;
  }
  return text;
}

}  // namespace glp2cpp::codegen
