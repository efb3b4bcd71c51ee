#include <fmt/core.h>

#include <array>
#include <glp/link_options.hpp>

namespace glp {
namespace {

// In the order of `LinkState`.
constexpr std::array kStateTexts{"is connecting", "is up",       "has finished",
                                 "was closed",    "was refused", "was lost"};

std::string counted(std::size_t count, const char* one, const char* several) {
  return fmt::format("{} {}", count, count == 1 ? one : several);
}

}  // namespace

std::string LinkStatus::describe() const {
  std::string text = fmt::format("the link{}{} {}", peer.empty() ? "" : " with ", peer,
                                 kStateTexts.at(static_cast<std::size_t>(state)));
  if (!has_ended()) {
    return text;
  }
  text += ": " + reason;
  if (state != LinkState::Refused && unassigned + undelivered > 0) {
    text += fmt::format("\n  left open: {} to come from the peer, and {} to go to it",
                        counted(unassigned, "variable", "variables"), undelivered);
  }
  if (state != LinkState::Refused && waiting > 0) {
    text += fmt::format("\n  {} left waiting:", counted(waiting, "goal was", "goals were"));
    for (const std::string& goal : waiting_goals) {
      text += "\n    " + goal;
    }
    text += waiting > waiting_goals.size() ? "\n    ..." : "";
  }
  return text;
}

}  // namespace glp
