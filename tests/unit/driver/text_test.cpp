// The driver's pure functions: words, pieces and layout.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "driver/format.hpp"
#include "driver/pieces.hpp"
#include "driver/process.hpp"

namespace glp2cpp::driver {
namespace {

TEST(Words, SplitAsInAShellWithoutExpansion) {
  const std::vector<std::pair<std::string, Words>> cases = {
      {" \t", {}},
      {"ccache  g++ -O1 ", {"ccache", "g++", "-O1"}},
      {R"('a b'c "d 'e" f\ g '')", {"a bc", "d 'e", "f g", ""}},
      {R"($HOME '\' ; *)", {"$HOME", "\\", ";", "*"}},
  };
  for (const auto& [text, words] : cases) {
    EXPECT_EQ(split_words(text), words) << text;
    EXPECT_EQ(split_words(join_words(words)), words) << text;
  }
}

TEST(Words, AreQuotedOnlyWhereAShellWouldChangeThem) {
  EXPECT_EQ(join_words({"-I/usr/é", "-Wl,-z", "a b", "$x", "it's"}),
            R"(-I/usr/é -Wl,-z 'a b' '$x' 'it'\''s')");
}

TEST(Pieces, EndOnlyBetweenDeclarations) {
  const std::vector<std::string_view> pieces = {
      "namespace a::b {\n\n",
      "void f() {\n  {}\n\n  g();\n}\n\n",
      "char c = '{';\nint n = 1'000;\n\n",
      "auto s = \"\\\"{\";  // {\n\n",
      "/* {\n\n */\n\n",
      "auto r = R\"x({)\"\n\n)x\";\n\n",
      "}  // namespace a::b\n\n",
      "int main() {\n\n}\n",
  };
  std::string code;
  for (const std::string_view piece : pieces) {
    code += piece;
  }
  EXPECT_EQ(cut_into_pieces(code, 1), pieces);
  EXPECT_EQ(cut_into_pieces(code, code.size() + 1), std::vector<std::string_view>{code});
  EXPECT_TRUE(cut_into_pieces("", 1).empty());
}

TEST(Pieces, KeepATableApart) {
  const std::vector<std::string_view> pieces = {"int a;\n\nint b;\n\n", "int t[] = {\n1,\n};\n\n",
                                                "int c;\n\nint d;\n"};
  EXPECT_EQ(cut_into_pieces(fmt::format("{}{}{}", pieces[0], pieces[1], pieces[2]), 1000), pieces);
}

#ifdef GLP2CPP_HAS_LIBFORMAT

TEST(Format, KeepsTheRowsOfATableAndTheShapeOfALabel) {
  EXPECT_EQ(format_cpp("Row t[] = {\n{1,\n2},\n};\n"), "Row t[] = {\n    {1,\n     2},\n};\n");
  EXPECT_EQ(format_cpp("void f() {\nend:\n{\ng();\nh();\n}\n}\n"),
            "void f() {\nend: {\n  g();\n  h();\n}\n}\n");
}

TEST(Format, LaysOutEveryPieceAlike) {
  std::string code = "namespace n {\nnamespace {\n\n";
  std::string expected = code;
  for (int number = 0; number < 1000; ++number) {
    code += fmt::format("int f{}(int *p){{if(p){{return 1;}}return 0;}}\n\n", number);
    expected += fmt::format(
        "int f{}(int* p) {{\n  if (p) {{\n    return 1;\n  }}\n  return 0;\n}}\n\n", number);
  }
  code += "} // namespace\n} // namespace n\n\nint  main( ){return 0;}\n";
  expected += "}  // namespace\n}  // namespace n\n\nint main() {\n  return 0;\n}\n";
  EXPECT_TRUE(format_cpp(code) == expected);
}

TEST(Format, LeavesAHugeDeclarationAsItIs) {
  std::string huge = "int table[]={";
  for (int item = 0; item < 100'000; ++item) {
    huge += "1,";
  }
  huge += "};\n\n";
  EXPECT_TRUE(format_cpp("int  a;\n\n" + huge + "int  b;\n") == "int a;\n\n" + huge + "int b;\n");
}

#endif

}  // namespace
}  // namespace glp2cpp::driver
