// A program's files as a plain value, and ranges of text within them.
//
// `Sources` is all that the rest of the compiler knows of the disk. Equal sources link to equal
// programs with equal ids, which lets a compiled program rebuild its `Program` at start-up.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/store.hpp"

namespace glp2cpp::frontend {

enum class FileId : std::uint32_t {};

// The built-in root module, which is the first file of every `Sources`.
constexpr FileId kRootFile{0};

// The text given to `parse_goal`. It is in no `Sources`.
constexpr FileId kGoalFile{0xFFFF'FFFF};

// The bytes [begin, end) of a file's decoded text.
struct SourceRange {
  FileId file{};
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  SourceRange start() const { return {file, begin, begin}; }
  SourceRange finish() const { return {file, end, end}; }
  SourceRange through(SourceRange last) const { return {file, begin, last.end}; }
  bool operator==(const SourceRange&) const = default;
};

// Both count from 1. A column counts characters, so a tab or an `é` is one.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

class SourceFile {
 public:
  SourceFile(std::string name, std::string path, std::string text);

  // Relative to the top of the scope chain, as in "app/agent.glp"; the same wherever the tree is.
  const std::string& name() const { return name_; }

  // As the user would write it, for diagnostics only.
  const std::string& path() const { return path_; }

  // UTF-8 with LF line ends. Bytes that were not valid UTF-8 are kept for the lexer to judge.
  const std::string& text() const { return text_; }

  Position position(std::uint32_t offset) const;
  std::uint32_t line_number(std::uint32_t offset) const;
  std::uint32_t line_start(std::uint32_t line) const { return line_starts_[line - 1]; }

  // The text of a line, without its end.
  std::string_view line(std::uint32_t line) const;

 private:
  std::string name_;
  std::string path_;
  std::string text_;
  std::vector<std::uint32_t> line_starts_;
};

struct Sources {
  // Holds the built-in root and nothing else.
  Sources();

  Store<FileId, SourceFile> files;

  // The program's own file, or the `self.glp` of its directory.
  FileId main{};
  bool is_directory = false;

  std::string_view text(SourceRange range) const;

  // "agent.glp:12", from the file's name, so that it is fit for generated code.
  std::string cite(SourceRange range) const;
};

// A single-file program held in memory.
Sources single_source(std::string name, std::string text);

// Sources as bytes to embed in a compiled program. Paths are left out: unpacked files have their
// names for paths. Unpacking gives nothing if the bytes are damaged or of another version.
std::string pack(const Sources& sources);
std::optional<Sources> unpack(std::string_view bytes);

}  // namespace glp2cpp::frontend
