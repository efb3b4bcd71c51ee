// The text form of diagnostics, after Clang's.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "frontend/render.hpp"
#include "frontend/unicode.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr std::string_view kBold = "\x1b[1m";
constexpr std::string_view kRed = "\x1b[1;31m";
constexpr std::string_view kGreen = "\x1b[1;32m";
constexpr std::string_view kMagenta = "\x1b[1;35m";
constexpr std::string_view kCyan = "\x1b[1;36m";
constexpr std::string_view kPlain = "\x1b[0m";

// The bytes shown of a long line on each side of the mark, of the mark itself, and of a message.
constexpr std::size_t kContextBytes = 100;
constexpr std::size_t kMarkedBytes = 160;
constexpr std::size_t kMessageBytes = 2000;

using CodeRange = std::pair<char32_t, char32_t>;

// Controls and invisible characters, which could steer the terminal or hide the fault.
constexpr std::array<CodeRange, 6> kUnprintable{{{0, 0x1F},
                                                 {0x7F, 0x9F},
                                                 {0x200B, 0x200F},
                                                 {0x2028, 0x202E},
                                                 {0x2060, 0x2069},
                                                 {0xFEFF, 0xFEFF}}};

// The common combining marks and double-width scripts. `wcwidth` would need a locale to be set.
constexpr std::array<CodeRange, 4> kCombining{
    {{0x300, 0x36F}, {0x591, 0x5BD}, {0x64B, 0x65F}, {0xFE00, 0xFE0F}}};
constexpr std::array<CodeRange, 7> kDoubleWidth{{{0x1100, 0x115F},
                                                 {0x2E80, 0xA4CF},
                                                 {0xAC00, 0xD7A3},
                                                 {0xF900, 0xFAFF},
                                                 {0xFF00, 0xFF60},
                                                 {0x1F300, 0x1FAFF},
                                                 {0x20000, 0x3FFFD}}};

template <typename Ranges>
bool lies_in(char32_t code, const Ranges& ranges) {
  return std::any_of(ranges.begin(), ranges.end(), [code](const CodeRange& range) {
    return code >= range.first && code <= range.second;
  });
}

// Text made safe for a terminal, and the columns that it takes there.
struct ShownText {
  std::string text;
  std::size_t width = 0;

  void add(std::string_view source) {
    for (std::size_t offset = 0; offset < source.size();) {
      const Character character = character_at(source, offset);
      add(character, source.substr(offset, character.size));
      offset += character.size;
    }
  }

  void add(Character character, std::string_view bytes) {
    const auto code = static_cast<std::uint32_t>(character.code);
    if (!character.is_valid) {
      add(fmt::format("<{:02X}>", code));
    } else if (code == '\t') {
      add(std::string(8 - width % 8, ' '));
    } else if (lies_in(code, kUnprintable)) {
      add(fmt::format("<U+{:04X}>", code));
    } else {
      text += bytes;
      width += lies_in(code, kCombining) ? 0 : (lies_in(code, kDoubleWidth) ? 2 : 1);
    }
  }
};

// The start of the character that holds the byte at `offset`.
std::size_t character_start(std::string_view text, std::size_t offset) {
  while (offset > 0 && offset < text.size() &&
         (static_cast<unsigned char>(text[offset]) & 0xC0U) == 0x80) {
    --offset;
  }
  return offset;
}

std::string keep_start(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) {
    return std::string(text);
  }
  return fmt::format("{}...", text.substr(0, character_start(text, bytes)));
}

std::string keep_end(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) {
    return std::string(text);
  }
  return fmt::format("...{}", text.substr(character_start(text, text.size() - bytes)));
}

// A message may have several lines; those after the first are indented.
std::string shown_message(std::string_view message) {
  const std::string kept = keep_start(message, kMessageBytes);
  std::string_view rest = kept;
  ShownText shown;
  for (auto end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
    shown.add(rest.substr(0, end));
    shown.text += "\n        ";
    rest.remove_prefix(end + 1);
  }
  shown.add(rest);
  return std::move(shown.text);
}

// The first line of a range, cut where the range starts and ends.
struct MarkedLine {
  std::uint32_t number;
  std::string_view before;
  std::string_view marked;
  std::string_view after;
};

MarkedLine marked_line(const SourceFile& file, SourceRange range) {
  const std::uint32_t number = file.line_number(range.begin);
  const std::string_view line = file.line(number);
  const std::size_t begin =
      std::min<std::size_t>(range.begin - file.line_start(number), line.size());
  const std::string_view marked = line.substr(begin, range.end - range.begin);
  return {number, line.substr(0, begin), marked, line.substr(begin + marked.size())};
}

class TextRenderer {
 public:
  TextRenderer(const Sources& sources, const RenderOptions& options)
      : sources_(sources), goal_(goal_source(options)), colour_(options.colour) {}

  void add(const Report& report) {
    const bool is_error = report.severity == Severity::Error;
    add_heading(report.range, is_error ? paint(kRed, "error:") : paint(kMagenta, "warning:"),
                fmt::format("{} [{}]", paint(kBold, shown_message(report.message)), report.name));
    add_line(marked_line(file_of(report.range), report.range), '^', '~');
    for (const std::string& hint : report.hints) {
      add_remark("help:", hint);
    }
    for (const FixIt& fix : report.fixes) {
      add_fix(fix, report.range.file);
    }
    for (const Note& note : report.notes) {
      add_heading(note.range, paint(kCyan, "note:"), shown_message(note.message));
      add_line(marked_line(file_of(note.range), note.range), '^', '~');
    }
  }

  std::string take() { return std::move(text_); }

 private:
  const SourceFile& file_of(SourceRange range) const {
    return range.file == kGoalFile ? goal_ : sources_.files[range.file];
  }

  std::string paint(std::string_view style, std::string_view text) const {
    return colour_ ? fmt::format("{}{}{}", style, text, kPlain) : std::string(text);
  }

  std::string place(SourceRange range) const {
    const SourceFile& file = file_of(range);
    const Position position = file.position(range.begin);
    ShownText path;
    path.add(file.path());
    return fmt::format("{}:{}:{}", path.text, position.line, position.column);
  }

  void add_heading(SourceRange range, std::string_view label, std::string_view message) {
    text_ += fmt::format("{} {} {}\n", paint(kBold, place(range) + ":"), label, message);
  }

  void add_remark(std::string_view label, std::string_view message) {
    text_ += fmt::format("      = {} {}\n", paint(kCyan, label), shown_message(message));
  }

  void add_line(const MarkedLine& line, char first_mark, char other_marks) {
    ShownText shown;
    shown.add(keep_end(line.before, kContextBytes));
    const std::size_t indent = shown.width;
    shown.add(keep_start(line.marked, kMarkedBytes));
    std::string marks(std::max<std::size_t>(shown.width - indent, 1), other_marks);
    marks.front() = first_mark;
    shown.add(keep_start(line.after, kContextBytes));

    const std::string number = fmt::format("{:5}", line.number);
    text_ += fmt::format("{} |{}{}\n", number, shown.text.empty() ? "" : " ", shown.text);
    text_ += fmt::format("{:{}} | {:{}}{}\n", "", number.size(), "", indent, paint(kGreen, marks));
  }

  // Shows the line as it would be, or just the new lines if the fix adds whole ones.
  void add_fix(const FixIt& fix, FileId report_file) {
    const bool is_elsewhere = fix.range.file != report_file;
    add_remark("fix:", is_elsewhere ? fmt::format("{} (at {})", fix.message, place(fix.range))
                                    : fix.message);
    if (fix.replacement.find('\n') != std::string::npos) {
      add_new_lines(fix.replacement);
    } else if (!fix.replacement.empty()) {
      MarkedLine line = marked_line(file_of(fix.range), fix.range);
      const char mark = line.marked.empty() ? '+' : '~';
      line.marked = fix.replacement;
      add_line(line, mark, mark);
    }
  }

  void add_new_lines(std::string_view lines) {
    while (!lines.empty()) {
      const std::string_view line = lines.substr(0, lines.find('\n'));
      if (!line.empty()) {
        text_ += fmt::format("    + | {}\n", paint(kGreen, shown_message(line)));
      }
      lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    }
  }

  const Sources& sources_;
  SourceFile goal_;
  bool colour_;
  std::string text_;
};

}  // namespace

SourceFile goal_source(const RenderOptions& options) {
  return {"<goal>", "<goal>", std::string(options.goal)};
}

std::string render_text(const Diagnostics& diagnostics, const Sources& sources,
                        const RenderOptions& options) {
  TextRenderer renderer(sources, options);
  for (const Report* report : diagnostics.in_source_order()) {
    renderer.add(*report);
  }
  std::string text = renderer.take();
  if (diagnostics.is_full(Severity::Error) || diagnostics.is_full(Severity::Warning)) {
    text += fmt::format("Only the first {} diagnostics are shown.\n", diagnostics.reports().size());
  }
  return text;
}

}  // namespace glp2cpp::frontend
