// Errors and warnings, collected in a value. `render.hpp` turns them into text or JSON.
//
// Each kind is declared near the check that emits it, and documented with an example:
//
//   constexpr Diagnostic<std::string_view> kNoWriter{Severity::Error, NAME, "`{0}` has no writer"};
//   diagnostics.emit(kNoWriter, range, name).note(other, "read here").fix(mark, "", "remove `?`");
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "frontend/source.hpp"

namespace glp2cpp::frontend {

enum class Severity : std::uint8_t { Warning, Error };

template <typename... Args>
struct Diagnostic {
  Severity severity;
  std::string_view name;
  std::string_view format;
};

struct Note {
  SourceRange range;
  std::string message;
};

// An empty range inserts, an empty replacement deletes. A report's fix-its are applied together.
struct FixIt {
  SourceRange range;
  std::string replacement;
  std::string message;
};

struct Report {
  Severity severity = Severity::Error;
  std::string_view name;
  SourceRange range;
  std::string message;
  std::vector<Note> notes;
  std::vector<std::string> hints;
  std::vector<FixIt> fixes;

  // Points at another place that is involved.
  Report& note(SourceRange where, std::string text);

  // Adds advice or a counter-example that has no place of its own.
  Report& hint(std::string text);

  Report& fix(SourceRange where, std::string replacement, std::string text);
};

class Diagnostics {
 public:
  // The reference is good until the next report is made.
  template <typename... Args>
  Report& emit(const Diagnostic<Args...>& kind, SourceRange range,
               const std::type_identity_t<Args>&... args) {
    return add(kind.severity, kind.name, range,
               fmt::vformat(kind.format, fmt::make_format_args(args...)));
  }

  // The report made last, to add to. There must be one.
  Report& last() { return is_last_dropped_ ? dropped_ : reports_.back(); }

  // In the order made. Those past `kMaxReports` of a severity are counted and not kept.
  const std::vector<Report>& reports() const { return reports_; }
  std::vector<const Report*> in_source_order() const;

  std::size_t error_count() const { return errors_; }
  std::size_t warning_count() const { return warnings_; }
  bool has_errors() const { return errors_ != 0; }

  // Whether one more report of this severity would be dropped, so is not worth any effort.
  bool is_full(Severity severity) const;

  // Turns the warnings made so far into errors, for `-Werror`.
  void promote_warnings();

 private:
  Report& add(Severity severity, std::string_view name, SourceRange range, std::string message);

  std::vector<Report> reports_;
  Report dropped_;
  bool is_last_dropped_ = false;
  std::size_t errors_ = 0;
  std::size_t warnings_ = 0;
};

}  // namespace glp2cpp::frontend
