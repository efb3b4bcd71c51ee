// Fuzzes the parser, the linker and the type checker.
//
// An input is one file, or a directory in which each line `% file: NAME` starts another file after
// `self.glp`.

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <utility>

#include "frontend/link.hpp"
#include "frontend/print.hpp"
#include "frontend/unicode.hpp"
#include "tests/fuzz/reports.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp::fuzz {
namespace {

using namespace frontend;

Sources split_files(std::string_view text) {
  constexpr std::string_view kMark = "\n% file: ";
  Sources sources;
  sources.is_directory = text.find(kMark) != std::string_view::npos;
  sources.main = FileId{1};
  std::set<std::string> names{"<root>"};
  std::string name = sources.is_directory ? "self.glp" : "main.glp";
  while (true) {
    const std::size_t end = text.find(kMark);
    if (names.insert(name).second) {
      sources.files.add(SourceFile(name, name, std::string(text.substr(0, end))));
    }
    if (end == std::string_view::npos) {
      return sources;
    }
    text.remove_prefix(end + kMark.size());
    name = text.substr(0, text.find('\n'));
    text.remove_prefix(name.size());
  }
}

std::string reprint(const std::string& text) {
  Diagnostics diagnostics;
  const Program program = link(single_source("linked.glp", text), diagnostics);
  if (diagnostics.has_errors()) {
    std::fputs(render_text(diagnostics, program.sources).c_str(), stderr);
  }
  require(!diagnostics.has_errors(), "the linked program reads back");
  return print_program(program);
}

// A system module may call kernels, which a single file may not.
bool has_system_module(const Program& program) {
  return std::any_of(program.modules.begin() + 1, program.modules.end(),
                     [](const Module& module) { return module.is_system; });
}

void run(std::string_view bytes) {
  Diagnostics diagnostics;
  const typecheck::TypedProgram typed =
      typecheck::check(link(split_files(decode_source(bytes)), diagnostics), diagnostics);
  check_reports(diagnostics, typed.program().sources);
  if (!diagnostics.has_errors() && !has_system_module(typed.program())) {
    const std::string flat = reprint(print_program(typed.program()));
    require(reprint(flat) == flat, "a flat program prints as itself");
  }
}

}  // namespace
}  // namespace glp2cpp::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  glp2cpp::fuzz::run({reinterpret_cast<const char*>(data), size});
  return 0;
}
