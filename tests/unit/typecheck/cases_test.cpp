// Runs the programs in cases/. A file holds many, each after a line `%%% Title`:
//
//   code  % <- name            this line has that diagnostic; there are no others
//   code  % <- name (fix)      it has fix-its, which cure it and add no error
//   % file: self.glp           starts a file of a directory program
//   %% goal: text              a goal that is accepted, or that `% <- name` refuses
//
// messages.txt holds the whole text of every diagnostic. GLP2CPP_UPDATE=1 rewrites it.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "tests/unit/typecheck/support.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr std::string_view kMark = "  % <- ";
constexpr std::string_view kFolder = GLP2CPP_SOURCE_DIR "/tests/unit/typecheck";

struct CaseFile {
  std::string name;
  std::string text;
};

struct CaseGoal {
  std::string text;
  std::string refusal;
};

struct Case {
  std::string title;
  std::vector<CaseFile> files;
  std::vector<CaseGoal> goals;

  // Each as "t.glp:3 name".
  std::multiset<std::string> expected;

  void add_line(std::string line) {
    std::string mark;
    if (const std::size_t at = line.find(kMark); at != std::string::npos) {
      mark = line.substr(at + kMark.size());
      line.erase(at);
    }
    if (line.starts_with("%% goal: ")) {
      goals.push_back({line.substr(line.find(':') + 2), mark});
      return;
    }
    if (line.starts_with("% file: ")) {
      files.push_back({line.substr(line.find(':') + 2), ""});
      return;
    }
    CaseFile& file = files.empty() ? files.emplace_back(CaseFile{"t.glp", ""}) : files.back();
    file.text += line + '\n';
    if (!mark.empty()) {
      const auto number = std::count(file.text.begin(), file.text.end(), '\n');
      expected.insert(fmt::format("{}:{} {}", file.name, number, mark));
    }
  }
};

std::vector<Case> read_cases() {
  std::set<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(fmt::format("{}/cases", kFolder))) {
    paths.insert(entry.path());
  }
  std::vector<Case> cases;
  for (const std::filesystem::path& path : paths) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      if (line.starts_with("%%% ")) {
        cases.emplace_back().title = fmt::format("{}: {}", path.stem().string(), line.substr(4));
      } else {
        cases.back().add_line(line);
      }
    }
  }
  return cases;
}

// The first file is the program's own.
frontend::Sources sources_of(const std::vector<CaseFile>& files) {
  frontend::Sources sources = frontend::single_source(files[0].name, files[0].text);
  sources.is_directory = files[0].name == "self.glp";
  for (const CaseFile& file : std::span(files).subspan(1)) {
    sources.files.add({file.name, file.name, file.text});
  }
  return sources;
}

std::multiset<std::string> findings(const Checked& checked) {
  std::multiset<std::string> found;
  for (const frontend::Report& report : checked.diagnostics.reports()) {
    found.insert(fmt::format("{} {}{}", checked.typed.program().sources.cite(report.range),
                             report.name, report.fixes.empty() ? "" : " (fix)"));
  }
  return found;
}

// All that the reports say, in a form that depends on neither the renderer nor the root's layout.
std::string describe(const frontend::Diagnostics& diagnostics, const frontend::Sources& sources,
                     std::string_view goal) {
  const auto place = [&](frontend::SourceRange range) {
    const std::string_view marked = range.file == frontend::kGoalFile
                                        ? goal.substr(range.begin, range.end - range.begin)
                                        : sources.text(range);
    return fmt::format("{} {{{}}}",
                       range.file == frontend::kRootFile ? "<root>" : sources.cite(range), marked);
  };
  std::string text;
  for (const frontend::Report* report : diagnostics.in_source_order()) {
    text += fmt::format("{} {} [{}]\n", place(report->range), report->message, report->name);
    for (const std::string& hint : report->hints) {
      text += fmt::format("  help: {}\n", hint);
    }
    for (const frontend::FixIt& fix : report->fixes) {
      text +=
          fmt::format("  fix: {} to {{{}}}: {}\n", place(fix.range), fix.replacement, fix.message);
    }
    for (const frontend::Note& note : report->notes) {
      text += fmt::format("  note: {} {}\n", place(note.range), note.message);
    }
  }
  return text;
}

void expect_fixes_to_cure(std::vector<CaseFile> files, const frontend::Diagnostics& diagnostics) {
  std::vector<frontend::FixIt> fixes;
  std::set<std::string_view> cured_warnings;
  std::size_t errors_left = diagnostics.error_count();
  for (const frontend::Report& report : diagnostics.reports()) {
    fixes.insert(fixes.end(), report.fixes.begin(), report.fixes.end());
    if (!report.fixes.empty() && report.severity == frontend::Severity::Error) {
      --errors_left;
    } else if (!report.fixes.empty()) {
      cured_warnings.insert(report.name);
    }
  }
  if (fixes.empty()) {
    return;
  }
  std::sort(fixes.begin(), fixes.end(),
            [](const auto& one, const auto& other) { return one.range.begin > other.range.begin; });
  for (const auto& [range, replacement, message] : fixes) {
    std::string& text = files.at(index_of(range.file) - 1).text;
    text.replace(range.begin, range.end - range.begin, replacement);
  }
  const Checked fixed(sources_of(files));
  EXPECT_EQ(fixed.diagnostics.error_count(), errors_left) << fixed.messages();
  for (const frontend::Report& report : fixed.diagnostics.reports()) {
    EXPECT_FALSE(cured_warnings.contains(report.name)) << fixed.messages();
  }
}

// Gives the text of the goal's diagnostics.
std::string expect_verdict(TypedProgram& typed, const CaseGoal& goal) {
  frontend::Diagnostics diagnostics;
  const auto clause = frontend::parse_goal(typed.program(), goal.text, diagnostics);
  const bool is_accepted = clause && check_goal(typed, *clause, diagnostics);
  std::string names;
  for (const frontend::Report& report : diagnostics.reports()) {
    names += report.name;
  }
  std::string text = describe(diagnostics, typed.program().sources, goal.text);
  EXPECT_EQ(names, goal.refusal) << goal.text << '\n' << text;
  EXPECT_EQ(is_accepted, goal.refusal.empty()) << goal.text;
  return text;
}

std::string run_case(const Case& test) {
  SCOPED_TRACE(test.title);
  Checked checked(sources_of(test.files));
  std::string messages = describe(checked.diagnostics, checked.typed.program().sources, "");
  EXPECT_EQ(findings(checked), test.expected) << checked.messages();
  expect_fixes_to_cure(test.files, checked.diagnostics);
  if (!test.goals.empty()) {
    frontend::Diagnostics ignored;
    TypedProgram prepared = prepare_for_goals(frontend::link(sources_of(test.files), ignored));
    for (const CaseGoal& goal : test.goals) {
      const std::string text = expect_verdict(checked.typed, goal);
      EXPECT_EQ(expect_verdict(prepared, goal), text);
      messages += text;
    }
  }
  return messages.empty() ? "" : fmt::format("=== {}\n{}\n", test.title, messages);
}

TEST(Cases, HaveTheirVerdictsFixesAndMessages) {
  std::string messages;
  for (const Case& test : read_cases()) {
    messages += run_case(test);
  }
  const std::string path = fmt::format("{}/messages.txt", kFolder);
  if (std::getenv("GLP2CPP_UPDATE") != nullptr) {
    std::ofstream(path) << messages;
  }
  std::ostringstream golden;
  golden << std::ifstream(path).rdbuf();
  EXPECT_TRUE(messages == golden.str()) << "set GLP2CPP_UPDATE=1, and review the difference";
}

}  // namespace
}  // namespace glp2cpp::typecheck
