#include "frontend/diagnostics.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "frontend/limits.hpp"

namespace glp2cpp::frontend {

Report& Report::note(SourceRange where, std::string text) {
  notes.push_back({where, std::move(text)});
  return *this;
}

Report& Report::hint(std::string text) {
  hints.push_back(std::move(text));
  return *this;
}

Report& Report::fix(SourceRange where, std::string replacement, std::string text) {
  fixes.push_back({where, std::move(replacement), std::move(text)});
  return *this;
}

std::vector<const Report*> Diagnostics::in_source_order() const {
  std::vector<const Report*> order;
  order.reserve(reports_.size());
  for (const Report& report : reports_) {
    order.push_back(&report);
  }
  std::sort(order.begin(), order.end(), [](const Report* left, const Report* right) {
    return std::tie(left->range.file, left->range.begin, left) <
           std::tie(right->range.file, right->range.begin, right);
  });
  return order;
}

bool Diagnostics::is_full(Severity severity) const {
  return (severity == Severity::Error ? errors_ : warnings_) >= kMaxReports;
}

void Diagnostics::promote_warnings() {
  for (Report& report : reports_) {
    report.severity = Severity::Error;
  }
  errors_ += std::exchange(warnings_, 0);
}

Report& Diagnostics::add(Severity severity, std::string_view name, SourceRange range,
                         std::string message) {
  is_last_dropped_ = is_full(severity);
  Report& report = is_last_dropped_ ? dropped_ : reports_.emplace_back();
  ++(severity == Severity::Error ? errors_ : warnings_);
  report = {severity, name, range, std::move(message), {}, {}, {}};
  return report;
}

}  // namespace glp2cpp::frontend
