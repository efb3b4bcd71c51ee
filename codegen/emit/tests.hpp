// The questions that a matching tree asks, as C++ conditions.
#pragma once

#include "codegen/emit/scope.hpp"

namespace glp2cpp::codegen {

// Whether the position has the key. An unbound or assigned reader has none.
std::string key_test(Scope& scope, PositionId position, const Key& key);

// For `Identical`, an expression of type `Glance`.
std::string condition_test(Scope& scope, const Condition& condition);

std::string shortcut_test(Scope& scope, const Shortcut& shortcut);

}  // namespace glp2cpp::codegen
