#include "typecheck/reports.hpp"

#include <algorithm>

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

std::string abridge(std::string text) {
  constexpr std::size_t kLongest = 72;
  if (text.size() <= kLongest) {
    return text;
  }
  // Never inside a UTF-8 character.
  std::size_t end = kLongest;
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) {
    --end;
  }
  text.resize(end);
  return text + "...";
}

}  // namespace glp2cpp::typecheck
