// Why a goal failed: what each of its clauses objected to, and who may have called it.
#pragma once

#include "driver/app/explain/scene.hpp"

namespace glp2cpp::app {

// `reason` is empty if the goal matched no clause.
std::string explain_failure(Scene& scene, const rt::GoalView& goal, std::string_view reason);

}  // namespace glp2cpp::app
