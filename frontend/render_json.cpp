// The JSON form of diagnostics. docs/diagnostics.md gives the format.

#include <fmt/core.h>

#include "frontend/render.hpp"
#include "frontend/unicode.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr int kJsonVersion = 1;

// JSON must be valid UTF-8, so a stray byte becomes U+FFFD.
std::string json_string(std::string_view text) {
  std::string json = "\"";
  for (std::size_t offset = 0; offset < text.size();) {
    const Character character = character_at(text, offset);
    if (!character.is_valid) {
      json += "\\ufffd";
    } else if (character.code == '\n') {
      json += "\\n";
    } else if (character.code < ' ') {
      json += fmt::format("\\u{:04x}", static_cast<unsigned>(character.code));
    } else {
      json += character.code == '"' || character.code == '\\' ? "\\" : "";
      json += text.substr(offset, character.size);
    }
    offset += character.size;
  }
  return json + '"';
}

std::string json_position(Position position) {
  return fmt::format(R"({{"line": {}, "column": {}}})", position.line, position.column);
}

class JsonRenderer {
 public:
  JsonRenderer(const Sources& sources, const RenderOptions& options)
      : sources_(sources), goal_(goal_source(options)) {}

  std::string json(const Report& report) const {
    return fmt::format(R"({{"severity": "{}", "name": {}, "message": {}, "range": {}, )"
                       R"("notes": {}, "hints": {}, "fixes": {}}})",
                       report.severity == Severity::Error ? "error" : "warning",
                       json_string(report.name), json_string(report.message), json(report.range),
                       json(report.notes), json(report.hints), json(report.fixes));
  }

 private:
  static std::string json(const std::string& text) { return json_string(text); }

  std::string json(SourceRange range) const {
    const SourceFile& file = range.file == kGoalFile ? goal_ : sources_.files[range.file];
    return fmt::format(R"({{"file": {}, "start": {}, "end": {}}})", json_string(file.path()),
                       json_position(file.position(range.begin)),
                       json_position(file.position(range.end)));
  }

  std::string json(const Note& note) const {
    return fmt::format(R"({{"message": {}, "range": {}}})", json(note.message), json(note.range));
  }

  std::string json(const FixIt& fix) const {
    return fmt::format(R"({{"message": {}, "range": {}, "replacement": {}}})", json(fix.message),
                       json(fix.range), json(fix.replacement));
  }

  template <typename Item>
  std::string json(const std::vector<Item>& items) const {
    std::string array = "[";
    for (const Item& item : items) {
      array += array.size() > 1 ? ", " : "";
      array += json(item);
    }
    return array + ']';
  }

  const Sources& sources_;
  SourceFile goal_;
};

}  // namespace

std::string render_json(const Diagnostics& diagnostics, const Sources& sources,
                        const RenderOptions& options) {
  const JsonRenderer renderer(sources, options);
  std::string reports;
  for (const Report* report : diagnostics.in_source_order()) {
    reports += reports.empty() ? "\n  " : ",\n  ";
    reports += renderer.json(*report);
  }
  return fmt::format(
      "{{\"version\": {}, \"errors\": {}, \"warnings\": {}, \"diagnostics\": [{}]}}\n",
      kJsonVersion, diagnostics.error_count(), diagnostics.warning_count(), reports);
}

}  // namespace glp2cpp::frontend
