#include "typecheck/reports.hpp"

#include <algorithm>

#include "frontend/unicode.hpp"

namespace glp2cpp::typecheck {

Report& emit_copy(const Report& report, Diagnostics& diagnostics) {
  Report& copy = diagnostics.emit(Diagnostic0{report.severity, report.name, ""}, report.range);
  copy = report;
  return copy;
}

void emit_copies(const Diagnostics& found, Diagnostics& diagnostics) {
  for (const Report& report : found.reports()) {
    emit_copy(report, diagnostics);
  }
}

const Report& first_error(const Diagnostics& found) {
  return *std::find_if(found.reports().begin(), found.reports().end(),
                       [](const Report& report) { return report.severity == Severity::Error; });
}

std::string uncapitalise(std::string name) {
  if (!name.empty() && name[0] >= 'A' && name[0] <= 'Z') {
    name[0] = static_cast<char>(name[0] - 'A' + 'a');
  }
  return name;
}

std::string abridge(std::string_view text) {
  constexpr std::size_t kLongest = 72;
  return frontend::keep_start(text, kLongest);
}

}  // namespace glp2cpp::typecheck
