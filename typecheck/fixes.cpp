#include "typecheck/fixes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/print.hpp"

namespace glp2cpp::typecheck {
namespace {

// Says whether `next`, which comes later, was on the same line.
bool join_edit(Edit& edit, const Edit& next, const frontend::Program& program) {
  const SourceRange between = edit.range.finish().through(next.range.start());
  const std::string_view kept = source_at(program, between);
  if (between.file == frontend::kGoalFile || kept.find('\n') != std::string_view::npos) {
    return false;
  }
  edit.range = edit.range.through(next.range);
  edit.text += kept;
  edit.text += next.text;
  return true;
}

}  // namespace

void add_fix(Report& report, std::vector<Edit> edits, const std::string& message,
             const frontend::Program& program) {
  std::sort(edits.begin(), edits.end(),
            [](const Edit& one, const Edit& other) { return one.range.begin < other.range.begin; });
  std::vector<Edit> lines;
  for (Edit& edit : edits) {
    if (lines.empty() || !join_edit(lines.back(), edit, program)) {
      lines.push_back(std::move(edit));
    }
  }
  for (Edit& line : lines) {
    report.fix(line.range, std::move(line.text), &line == lines.data() ? message : "and here");
  }
}

// One that has taken the place of a variable of the user's has its name too.
bool is_from_unfolding(frontend::VariableId variable, const frontend::Clause& clause) {
  const frontend::Variables& written = clause.as_written().variables;
  return index_of(variable) >= written.size() &&
         std::none_of(written.begin(), written.end(), [&](const frontend::Variable& own) {
           return own.name == clause.variables[variable].name;
         });
}

std::string spell(const frontend::Term& term, const frontend::Clause& clause) {
  if (!clause.before_unfolding) {
    return abridge(print_term(term, clause.variables));
  }
  frontend::Variables names = clause.variables;
  for_each_variable(term, [&](const frontend::Term& variable) {
    if (is_from_unfolding(variable.variable, clause)) {
      names[variable.variable].name = "_";
    }
  });
  return abridge(print_term(term, names));
}

std::string_view source_at(const frontend::Program& program, SourceRange range) {
  return range.file == frontend::kGoalFile ? "" : program.sources.text(range);
}

bool source_starts_with(const frontend::Program& program, SourceRange range,
                        std::string_view text) {
  return range.file == frontend::kGoalFile || source_at(program, range).starts_with(text);
}

std::optional<Edit> flip_mode(const frontend::Term& variable, const frontend::Clause& clause,
                              const frontend::Program& program) {
  const std::string text = spell(variable, clause);
  const SourceRange range = variable.range;
  if (range.end - range.begin != text.size() || !source_starts_with(program, range, text)) {
    return std::nullopt;
  }
  if (variable.is_reader) {
    return Edit{range, clause.variables[variable.variable].name};
  }
  return Edit{range.finish(), "?"};
}

bool fix_capital(Report& report, const frontend::Term& variable, const frontend::Clause& clause,
                 const State& type) {
  const std::string meant = uncapitalise(spell(variable, clause));
  if (clause.before_unfolding || !type.lists({ConstantKind::String, 0, 0, meant})) {
    return false;
  }
  report.hint("a name that starts with a capital letter is a variable");
  report.fix(variable.range, meant, fmt::format("did you mean the constant `{}`?", meant));
  return true;
}

void fix_equals(Report& report, const frontend::Call& call, const frontend::Program& program) {
  if (const std::optional<SourceRange> sign = program.find_sign(call, "=")) {
    report.fix(*sign, ":=", "use `:=`");
  }
}

bool fix_untyped_number(Report& report, const ModedClause& moded, VariableId variable) {
  const Occurrence* writer = moded.supplier(variable);
  if (writer == nullptr || writer->site.part != Part::Body ||
      !moded.calls_root(moded.goal_at(writer->site), "=")) {
    return false;
  }
  const frontend::Call& call = *moded.goal_at(writer->site).call;
  const frontend::TermKind kind = call.arguments[1].kind;
  if (kind != frontend::TermKind::Integer && kind != frontend::TermKind::Real) {
    return false;
  }
  report.hint(fmt::format("`=` takes no type from a literal; with `:=`, `{}` is {}",
                          moded.clause().variables[variable].name,
                          kind == frontend::TermKind::Integer ? "an `Integer`" : "a `Real`"));
  fix_equals(report, call, moded.environment().program);
  return true;
}

}  // namespace glp2cpp::typecheck
