#include "driver/pieces.hpp"

#include <algorithm>
#include <cctype>
#include <string>

namespace glp2cpp::driver {
namespace {

std::size_t just_after(std::string_view code, std::string_view closer, std::size_t from) {
  const std::size_t found = code.find(closer, from);
  return found == std::string_view::npos ? code.size() : found + closer.size();
}

std::size_t end_of_quoted(std::string_view code, std::size_t start) {
  std::size_t at = start + 1;
  while (at < code.size() && code[at] != code[start]) {
    at += code[at] == '\\' ? 2 : 1;
  }
  return std::min(at + 1, code.size());
}

// The end of the comment, literal or number that starts at `start`; otherwise the next character.
std::size_t end_of_token(std::string_view code, std::size_t start) {
  const std::string_view rest = code.substr(start);
  if (rest.starts_with("//")) {
    return std::min(code.find('\n', start), code.size());
  }
  if (rest.starts_with("/*")) {
    return just_after(code, "*/", start + 2);
  }
  if (rest.starts_with("R\"")) {
    const std::string delimiter(rest.substr(2, rest.find('(') - 2));
    return just_after(code, ')' + delimiter + '"', start + 2);
  }
  if (rest.front() == '"' || rest.front() == '\'') {
    return end_of_quoted(code, start);
  }
  if (std::isdigit(static_cast<unsigned char>(rest.front())) != 0) {
    return std::min(code.find_first_not_of("0123456789abcdefABCDEFxX'", start), code.size());
  }
  return start + 1;
}

bool opens_namespace(std::string_view code, std::size_t brace) {
  const std::string_view line = code.substr(code.rfind('\n', brace) + 1);
  return line.starts_with("namespace ") || line.starts_with("inline namespace ");
}

// The offset after each blank line that is outside all braces but those of namespaces.
std::vector<std::size_t> possible_cuts(std::string_view code) {
  std::vector<std::size_t> cuts;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < code.size(); at = end_of_token(code, at)) {
    if (code[at] == '{' && (depth > 0 || !opens_namespace(code, at))) {
      ++depth;
    } else if (code[at] == '}' && depth > 0) {
      --depth;
    } else if (depth == 0 && code.substr(at).starts_with("\n\n")) {
      cuts.push_back(at + 2);
    }
  }
  cuts.push_back(code.size());
  return cuts;
}

}  // namespace

bool holds_table(std::string_view code) {
  return code.find("[] =\n") != std::string_view::npos ||
         code.find("[] = {\n") != std::string_view::npos;
}

std::vector<std::string_view> cut_into_pieces(std::string_view code, std::size_t size) {
  std::vector<std::string_view> pieces;
  std::size_t start = 0;
  std::size_t end = 0;
  bool after_table = false;
  for (const std::size_t cut : possible_cuts(code)) {
    const bool is_table = holds_table(code.substr(end, cut - end));
    if ((cut - start >= size || is_table || after_table) && end > start) {
      pieces.push_back(code.substr(start, end - start));
      start = end;
    }
    end = cut;
    after_table = is_table;
  }
  if (end > start) {
    pieces.push_back(code.substr(start));
  }
  return pieces;
}

}  // namespace glp2cpp::driver
