// Decoding, positions, packing, and the two forms of diagnostics.

#include <gtest/gtest.h>

#include "frontend/limits.hpp"
#include "frontend/render.hpp"
#include "frontend/spelling.hpp"
#include "frontend/unicode.hpp"
#include "tests/unit/frontend/support.hpp"

namespace glp2cpp::frontend {
namespace {

using namespace std::string_literals;

TEST(Decoding, EveryMarkedEncodingAndLineEndGivesTheSameText) {
  for (const std::string& bytes : {
           "\u00E9\n\U0001F600\n"s,
           "\uFEFF\u00E9\r\n\U0001F600\r"s,
           "\xFF\xFE\xE9\0\r\0\n\0\x3D\xD8\0\xDE\n\0"s,
           "\xFE\xFF\0\xE9\0\n\xD8\x3D\xDE\0\0\r"s,
           "\xFF\xFE\0\0\xE9\0\0\0\n\0\0\0\0\xF6\x01\0\n\0\0\0"s,
       }) {
    EXPECT_EQ(decode_source(bytes), "\u00E9\n\U0001F600\n");
  }
}

TEST(Decoding, BrokenUtf16StaysInvalid) {
  EXPECT_EQ(decode_source("\xFF\xFE\x3D\xD8x\0y"s), "\xFFx\xFF");
}

TEST(Positions, CountCharactersFromOne) {
  const SourceFile file("f", "f", "one\n\t\u00E9\xE9 a long plain run x\n");
  const auto at = [&](std::size_t offset) {
    const Position position = file.position(static_cast<std::uint32_t>(offset));
    return std::to_string(position.line) + ":" + std::to_string(position.column);
  };
  EXPECT_EQ(at(0), "1:1");
  EXPECT_EQ(at(3), "1:4");
  EXPECT_EQ(at(file.text().find('x')), "2:22");
  EXPECT_EQ(at(file.text().size()), "3:1");
}

TEST(Packing, KeepsNamesAndTextsAndRefusesDamage) {
  Sources sources;
  sources.files.add(SourceFile("self.glp", "/somewhere/self.glp", ""));
  sources.main = sources.files.add(SourceFile("a\nb/self.glp", "elsewhere", "1\n\0"s));
  sources.is_directory = true;
  const std::string bytes = pack(sources);
  const Sources copy = unpack(bytes).value();
  EXPECT_TRUE(copy.is_directory);
  EXPECT_EQ(copy.files[copy.main].path(), "a\nb/self.glp");
  EXPECT_EQ(copy.files[copy.main].text(), "1\n\0"s);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_FALSE(unpack(bytes.substr(0, size))) << size;
  }
}

TEST(Spelling, SuggestsOnlyWhatIsNear) {
  for (const auto& [misspelt, expected] : Rows{{"mrege", "merge"},
                                               {"Merge", "merge"},
                                               {"recieve", "receive"},
                                               {"sent", "send"},
                                               {"go", ""},
                                               {"purged", ""}}) {
    NearestName nearest(misspelt);
    for (const char* name : {"merge", "receive", "send", "do"}) {
      nearest.consider(name);
    }
    EXPECT_EQ(nearest.best().value_or(""), expected) << misspelt;
  }
}

constexpr Diagnostic<std::string_view> kSample{Severity::Error, "sample", "{0}"};

// The report marks the first `X` of the text.
std::string render_line(const std::string& text, const RenderOptions& options = {}) {
  const Sources sources = single_source("f.glp", text);
  const auto begin = static_cast<std::uint32_t>(text.find('X'));
  Diagnostics diagnostics;
  diagnostics.emit(kSample, {sources.main, begin, begin + 2}, "m");
  return render_text(diagnostics, sources, options);
}

TEST(Rendering, TheMarkLiesUnderItsTextOnATerminal) {
  EXPECT_EQ(render_line("a\t\u00E9\u4E16 X?"),
            "f.glp:1:6: error: m [sample]\n"
            "    1 | a       \u00E9\u4E16 X?\n"
            "      |             ^~\n");
}

TEST(Rendering, SourceTextCannotSteerTheTerminal) {
  EXPECT_EQ(render_line("\x1B[2J\xE9 X?"),
            "f.glp:1:7: error: m [sample]\n"
            "    1 | <U+001B>[2J<E9> X?\n"
            "      |                 ^~\n");
}

TEST(Rendering, ALongLineIsCutAroundTheMark) {
  const std::string text = render_line(repeat("\u00E9", 5000) + "X?" + repeat("b", 5000));
  EXPECT_TRUE(text.starts_with("f.glp:1:5001: error: m [sample]\n    1 | ...\u00E9")) << text;
  EXPECT_NE(text.find("\u00E9X?b"), std::string::npos);
  EXPECT_LT(text.size(), 500U);
}

TEST(Rendering, Colour) {
  EXPECT_EQ(render_line("X?", {.colour = true}),
            "\x1B[1mf.glp:1:1:\x1B[0m \x1B[1;31merror:\x1B[0m \x1B[1mm\x1B[0m [sample]\n"
            "    1 | X?\n"
            "      | \x1B[1;32m^~\x1B[0m\n");
}

TEST(Rendering, JsonHoldsAnyText) {
  const Sources sources = single_source("a\"b.glp", "\u00E9X\nY");
  Diagnostics diagnostics;
  diagnostics.emit(kSample, {sources.main, 2, 5}, "\\\n\t\xE9")
      .note({kGoalFile, 0, 1}, "n")
      .hint("h")
      .fix({sources.main, 3, 3}, "?", "f");
  EXPECT_EQ(render_json(diagnostics, sources, {.goal = "g"}),
            R"({"version": 1, "errors": 1, "warnings": 0, "diagnostics": [
  {"severity": "error", "name": "sample", "message": "\\\n\u0009\ufffd", )"
            R"("range": {"file": "a\"b.glp", "start": {"line": 1, "column": 2}, )"
            R"("end": {"line": 2, "column": 2}}, )"
            R"("notes": [{"message": "n", "range": {"file": "<goal>", )"
            R"("start": {"line": 1, "column": 1}, "end": {"line": 1, "column": 2}}}], )"
            R"("hints": ["h"], "fixes": [{"message": "f", "range": {"file": "a\"b.glp", )"
            R"("start": {"line": 1, "column": 3}, "end": {"line": 1, "column": 3}}, )"
            R"("replacement": "?"}]}]})"
            "\n");
}

TEST(Rendering, AFloodOfErrorsIsCutShort) {
  const Linked linked("procedure p.\n" + repeat("p :- q.\n", 2 * kMaxReports));
  EXPECT_EQ(linked.diagnostics.reports().size(), kMaxReports);
  EXPECT_TRUE(render_text(linked.diagnostics, linked.program.sources)
                  .ends_with("Only the first 200 diagnostics are shown.\n"));
}

}  // namespace
}  // namespace glp2cpp::frontend
