// Reports as values, for checks whose findings may be discarded or quoted.
#pragma once

#include <string>
#include <string_view>

#include "frontend/diagnostics.hpp"

namespace glp2cpp::typecheck {

using frontend::Diagnostics;
using frontend::Report;
using frontend::Severity;
using frontend::SourceRange;

// A diagnostic whose arguments are all text.
using Diagnostic0 = frontend::Diagnostic<>;
using Diagnostic1 = frontend::Diagnostic<std::string_view>;
using Diagnostic2 = frontend::Diagnostic<std::string_view, std::string_view>;
using Diagnostic3 = frontend::Diagnostic<std::string_view, std::string_view, std::string_view>;

Report& emit_copy(const Report& report, Diagnostics& diagnostics);
void emit_copies(const Diagnostics& found, Diagnostics& diagnostics);

// There must be one.
const Report& first_error(const Diagnostics& found);

// With its first letter in lower case.
std::string uncapitalise(std::string name);

// Cuts text that is too long to quote in a message.
std::string abridge(std::string_view text);

}  // namespace glp2cpp::typecheck
