#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <sstream>

#include "codegen/emit/code.hpp"
#include "tests/unit/codegen/compiled.hpp"

namespace glp2cpp::codegen {
namespace {

std::string contents_of(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

// The tables before them change with the root module.
std::string functions_in(const std::string& code) {
  const std::size_t start = code.find("};\n\n", code.find("constexpr Program")) + 4;
  return code.substr(start, code.find("\n}  // namespace") - start);
}

void expect_golden(const std::filesystem::path& path, const std::string& text) {
  if (std::getenv("GLP2CPP_UPDATE") != nullptr) {
    std::ofstream(path) << text;
  }
  EXPECT_EQ(contents_of(path), text) << path;
}

TEST(Golden, EmittedCodeAndTrees) {
  const std::filesystem::path folder = GLP2CPP_SOURCE_DIR "/tests/unit/codegen/golden";
  const Compiled program(contents_of(folder / "program.glp"));
  expect_golden(folder / "fast.golden", functions_in(translate(program.typed, {})));
  expect_golden(folder / "fifo.golden",
                functions_in(translate(program.typed, {.schedule = Schedule::Fifo})));
  expect_golden(folder / "trees.golden", print_trees(program.typed, {}));
  expect_golden(folder / "ir.golden", print_ir(program.typed, {}));
}

TEST(Text, StaysInsideItsLiteral) {
  EXPECT_EQ(string_literal(std::string("a\0001\"\\\n\xC3\xA9", 8)), R"("a\0001\"\\\n\303\251")");
  EXPECT_EQ(string_literal("?\?/"), "\"?\\?/\"");
  EXPECT_EQ(string_literals("a\nb"), (std::vector<std::string>{R"("a\n")", R"("b")"}));
  EXPECT_EQ(string_literals(""), std::vector<std::string>{"\"\""});
}

TEST(Text, StaysInsideItsComment) {
  Code code;
  code.comment("one\n#error two\r\\");
  code.comment("{");
  code.line("x;");
  EXPECT_EQ(code.finish(), "// one #error two\n// \nx;\n");
}

TEST(Names, AreDistinctIdentifiers) {
  Names names;
  EXPECT_EQ(names.take(identifier_for("a-b"), "_1"), "a_b_1");
  EXPECT_EQ(names.take(identifier_for("a_b"), "_1"), "a_b_v2_1");
  EXPECT_EQ(names.take(identifier_for("a_b_v2"), "_1"), "a_b_v2_v2_1");
  EXPECT_EQ(identifier_for("=.."), "equals_dot_dot");
  EXPECT_EQ(identifier_for("__\xC3\xA9__"), "unnamed");
}

TEST(Numbers, KeepTheirKindAndValue) {
  EXPECT_EQ(real_literal(2), "2.0");
  EXPECT_EQ(real_literal(-0.0), "-0.0");
  EXPECT_EQ(real_literal(1e100), "1e+100");
  EXPECT_EQ(integer_literal(std::numeric_limits<std::int64_t>::min()), "INT64_MIN");
}

}  // namespace
}  // namespace glp2cpp::codegen
