#include "frontend/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "frontend/unicode.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr std::string_view kRootText =
#include "root_text.inc"
    ;

// Packed sources are this line; the main file's number; 1 for a directory or else 0; and then each
// file's name and text. A number ends with a line feed, and a string is its size and its bytes.
constexpr std::string_view kPackHeader = "glp2cpp sources 1\n";

std::optional<std::size_t> take_number(std::string_view& bytes) {
  std::size_t number = 0;
  const char* const end = bytes.data() + bytes.size();
  const auto [next, error] = std::from_chars(bytes.data(), end, number);
  if (error != std::errc{} || next == end || *next != '\n') {
    return std::nullopt;
  }
  bytes = {next + 1, end};
  return number;
}

std::optional<std::string> take_string(std::string_view& bytes) {
  const std::optional<std::size_t> size = take_number(bytes);
  if (!size || *size > bytes.size()) {
    return std::nullopt;
  }
  std::string text(bytes.substr(0, *size));
  bytes.remove_prefix(*size);
  return text;
}

}  // namespace

SourceFile::SourceFile(std::string name, std::string path, std::string text)
    : name_(std::move(name)), path_(std::move(path)), text_(std::move(text)), line_starts_{0} {
  for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
    line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
  }
}

std::uint32_t SourceFile::line_number(std::uint32_t offset) const {
  const auto after = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  return static_cast<std::uint32_t>(after - line_starts_.begin());
}

Position SourceFile::position(std::uint32_t offset) const {
  const std::uint32_t number = line_number(offset);
  const std::size_t before = count_characters(line(number).substr(0, offset - line_start(number)));
  return {number, static_cast<std::uint32_t>(before + 1)};
}

std::string_view SourceFile::line(std::uint32_t line) const {
  const std::size_t end = line < line_starts_.size() ? line_start(line + 1) - 1 : text_.size();
  return std::string_view(text_).substr(line_start(line), end - line_start(line));
}

Sources::Sources() {
  files.add(SourceFile("<root>", "<root>", std::string(kRootText)));
}

std::string_view Sources::text(SourceRange range) const {
  return std::string_view(files[range.file].text()).substr(range.begin, range.end - range.begin);
}

std::string Sources::cite(SourceRange range) const {
  if (range.file == kGoalFile) {
    return "<goal>";
  }
  const SourceFile& file = files[range.file];
  return fmt::format("{}:{}", file.name(), file.line_number(range.begin));
}

Sources single_source(std::string name, std::string text) {
  Sources sources;
  std::string path = name;
  sources.main = sources.files.add(SourceFile(std::move(name), std::move(path), std::move(text)));
  return sources;
}

std::string pack(const Sources& sources) {
  std::string bytes =
      fmt::format("{}{}\n{}\n", kPackHeader, index_of(sources.main), sources.is_directory ? 1 : 0);
  for (const FileId id : sources.files.ids()) {
    if (id != kRootFile) {
      const SourceFile& file = sources.files[id];
      bytes += fmt::format("{}\n{}{}\n{}", file.name().size(), file.name(), file.text().size(),
                           file.text());
    }
  }
  return bytes;
}

std::optional<Sources> unpack(std::string_view bytes) {
  if (!bytes.starts_with(kPackHeader)) {
    return std::nullopt;
  }
  bytes.remove_prefix(kPackHeader.size());
  const std::optional<std::size_t> main = take_number(bytes);
  const std::optional<std::size_t> is_directory = take_number(bytes);
  Sources sources;
  while (!bytes.empty()) {
    const std::optional<std::string> name = take_string(bytes);
    std::optional<std::string> text = take_string(bytes);
    if (!name || !text) {
      return std::nullopt;
    }
    sources.files.add(SourceFile(*name, *name, std::move(*text)));
  }
  if (!main || !is_directory || *main >= sources.files.size()) {
    return std::nullopt;
  }
  sources.main = static_cast<FileId>(*main);
  sources.is_directory = *is_directory != 0;
  return sources;
}

}  // namespace glp2cpp::frontend
