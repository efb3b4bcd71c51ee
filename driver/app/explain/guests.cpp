#include "driver/app/explain/guests.hpp"

#include <fmt/core.h>

#include "rt/core/builtins.hpp"
#include "rt/core/guests.hpp"

namespace glp2cpp::app {

// A `:=` knows its clause. A kernel runs within the clause that calls it.
std::string place_in_module(rt::Machine& machine, const rt::GoalView& goal) {
  const rt::Guest* guest = goal.procedure->guest != nullptr ? goal.procedure->guest : machine.guest;
  std::string_view place = goal.procedure->place;
  if (goal.site != rt::Site::Unknown) {
    guest = machine.guests().guest_at(goal.site);
    if (guest != nullptr) {
      place = guest->procedures[procedure_in(goal.site) - guest->first_procedure].place;
    }
  }
  if (guest == nullptr) {
    return "";
  }
  const bool is_users = !place.empty() && !place.starts_with('<');
  return fmt::format("{}the module '{}'", is_users ? fmt::format("{} of ", place) : "",
                     guest->name);
}

}  // namespace glp2cpp::app
