// What must be known of the type definitions before any is expanded: that expansion ends, and
// the mode that each alias stands for.
#pragma once

#include <cstdint>
#include <optional>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"

namespace glp2cpp::typecheck {

constexpr frontend::Diagnostic<std::string_view> kCircularType{
    frontend::Severity::Error, "circular-type",
    "`{0}` is defined in terms of itself, with no structure in between"};

struct DefinitionFacts {
  // It must not be expanded. The error has been reported.
  bool is_faulty = false;

  // It is an alias that ends at an input type, after an odd number of `?`.
  bool is_dual = false;

  // It is an alias that ends at this one of its own parameters.
  std::optional<std::uint32_t> parameter;
};

using Definitions = frontend::Store<frontend::TypeId, DefinitionFacts>;

// Reports circular aliases and templates that grow.
Definitions survey_definitions(const frontend::Program& program,
                               frontend::Diagnostics& diagnostics);

}  // namespace glp2cpp::typecheck
