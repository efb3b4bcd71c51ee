// The text form of diagnostics, after Clang's.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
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

// The changed lines shown of one report.
constexpr std::size_t kFixesShown = 3;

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

// A line, and the marks to show under it.
struct MarkedText {
  ShownText shown;
  std::string marks;

  void add(std::string_view text) { shown.add(text); }

  // An empty text still gets its first mark.
  void add_marked(std::string_view text, char first_mark, char other_marks) {
    marks.resize(shown.width, ' ');
    marks += first_mark;
    shown.add(text);
    marks.resize(std::max(marks.size(), shown.width), other_marks);
  }
};

// The first line of a range, cut where the range starts and ends.
struct LineCut {
  std::uint32_t number;
  std::string_view before;
  std::string_view inside;
  std::string_view after;
};

LineCut cut_line(const SourceFile& file, SourceRange range) {
  const std::uint32_t number = file.line_number(range.begin);
  const std::string_view line = file.line(number);
  const std::size_t begin =
      std::min<std::size_t>(range.begin - file.line_start(number), line.size());
  const std::string_view inside = line.substr(begin, range.end - range.begin);
  return {number, line.substr(0, begin), inside, line.substr(begin + inside.size())};
}

bool adds_lines(const FixIt& fix) {
  return fix.replacement.find('\n') != std::string::npos;
}

std::string joined_messages(std::span<const FixIt> edits) {
  std::string text;
  for (const FixIt& edit : edits) {
    if (text.find(edit.message) == std::string::npos) {
      text += text.empty() ? edit.message : "; " + edit.message;
    }
  }
  return text;
}

class TextRenderer {
 public:
  TextRenderer(const Sources& sources, const RenderOptions& options)
      : sources_(sources), goal_(goal_source(options)), colour_(options.colour) {}

  void add(const Report& report) {
    const bool is_error = report.severity == Severity::Error;
    add_heading(report.range, is_error ? paint(kRed, "error:") : paint(kMagenta, "warning:"),
                fmt::format("{} [{}]", paint(kBold, shown_message(report.message)), report.name));
    add_source(report.range);
    for (const std::string& hint : report.hints) {
      add_remark("help:", hint);
    }
    add_fixes(report);
    for (const Note& note : report.notes) {
      add_heading(note.range, paint(kCyan, "note:"), shown_message(note.message));
      add_source(note.range);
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

  void add_source(SourceRange range) {
    const LineCut line = cut_line(file_of(range), range);
    MarkedText marked;
    marked.add(keep_end(line.before, kContextBytes));
    marked.add_marked(keep_start(line.inside, kMarkedBytes), '^', '~');
    marked.add(keep_start(line.after, kContextBytes));
    add_line(line.number, marked);
  }

  void add_line(std::uint32_t line_number, const MarkedText& marked) {
    const std::string number = fmt::format("{:5}", line_number);
    const std::string& text = marked.shown.text;
    const std::size_t indent = marked.marks.find_first_not_of(' ');
    text_ += fmt::format("{} |{}{}\n", number, text.empty() ? "" : " ", text);
    if (indent != std::string::npos) {
      text_ += fmt::format("{:{}} | {:{}}{}\n", "", number.size(), "", indent,
                           paint(kGreen, marked.marks.substr(indent)));
    }
  }

  // Whether `next` lies a little further along the line that `fix` changes.
  bool is_shown_with(const FixIt& fix, const FixIt& next) const {
    if (fix.range.file != next.range.file || fix.range.end > next.range.begin ||
        next.range.begin - fix.range.end > kContextBytes || adds_lines(fix) || adds_lines(next)) {
      return false;
    }
    const SourceFile& file = file_of(fix.range);
    return file.line_number(fix.range.begin) == file.line_number(next.range.end);
  }

  void add_fixes(const Report& report) {
    std::span<const FixIt> rest = report.fixes;
    for (std::size_t shown = 0; !rest.empty() && shown < kFixesShown; ++shown) {
      std::size_t count = 1;
      while (count < rest.size() && is_shown_with(rest[count - 1], rest[count])) {
        ++count;
      }
      add_fix(rest.first(count), report.range.file);
      rest = rest.subspan(count);
    }
    if (!rest.empty()) {
      add_remark("fix:", fmt::format("and {} more", rest.size()));
    }
  }

  // Shows the line as it would be, or just the new lines if the fix adds whole ones.
  void add_fix(std::span<const FixIt> edits, FileId report_file) {
    const FixIt& first = edits.front();
    const std::string where =
        first.range.file == report_file ? "" : fmt::format(" (at {})", place(first.range));
    add_remark("fix:", joined_messages(edits) + where);
    if (adds_lines(first)) {
      add_new_lines(first.replacement);
    } else if (edits.size() > 1 || !first.replacement.empty()) {
      add_edited_line(edits);
    }
  }

  void add_edited_line(std::span<const FixIt> edits) {
    const SourceFile& file = file_of(edits.front().range);
    const LineCut line = cut_line(file, edits.front().range.through(edits.back().range));
    const std::string_view text = file.text();
    MarkedText marked;
    marked.add(keep_end(line.before, kContextBytes));
    std::uint32_t offset = edits.front().range.begin;
    for (const FixIt& edit : edits) {
      const char mark = edit.range.begin == edit.range.end ? '+' : '~';
      marked.add(text.substr(offset, edit.range.begin - offset));
      if (!edit.replacement.empty()) {
        marked.add_marked(keep_start(edit.replacement, kMarkedBytes), mark, mark);
      }
      offset = edit.range.end;
    }
    marked.add(keep_start(line.after, kContextBytes));
    add_line(line.number, marked);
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
