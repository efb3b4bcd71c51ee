#include "driver/app/explain/scene.hpp"

#include "frontend/render.hpp"

namespace glp2cpp::app {

std::string render(const Scene& scene, const frontend::Diagnostics& diagnostics) {
  return frontend::render_text(diagnostics, scene.application.program().sources,
                               {.colour = scene.console.has_colour(), .goal = scene.goal.text});
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace glp2cpp::app
