// The lines of `--trace`, on standard error.
#pragma once

#include "driver/app/explain/scene.hpp"

namespace glp2cpp::app {

// A built-in has no clause.
void trace_reduction(Scene& scene, const rt::GoalView& goal, std::optional<std::size_t> clause);

void trace_suspension(Scene& scene, const rt::GoalView& goal, std::span<const rt::Term> readers);
void trace_wake_up(Scene& scene, const rt::GoalView& goal);
void trace_failure(Scene& scene, const rt::GoalView& goal);

}  // namespace glp2cpp::app
