#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {

std::string spell(const frontend::Term& variable, const frontend::Clause& clause) {
  return clause.variables[variable.variable].name + (variable.is_reader ? "?" : "");
}

bool source_starts_with(const frontend::Program& program, SourceRange range,
                        std::string_view text) {
  return range.file == frontend::kGoalFile || program.sources.text(range).starts_with(text);
}

void fix_reader_mark(Report& report, const frontend::Term& variable, const frontend::Clause& clause,
                     const frontend::Program& program) {
  const std::string text = spell(variable, clause);
  const SourceRange range = variable.range;
  if (range.end - range.begin != text.size() || !source_starts_with(program, range, text)) {
    return;
  }
  if (variable.is_reader) {
    report.fix({range.file, range.end - 1, range.end}, "", "remove `?`");
  } else {
    report.fix(range.finish(), "?", "add `?`");
  }
}

}  // namespace glp2cpp::typecheck
