// Explains the goals of loaded modules, whose sources the program does not have.
#pragma once

#include <string>

#include "driver/app/terms.hpp"

namespace glp2cpp::app {

// As in "greeter.glp:4 of the module 'greeter.so'". Empty for a goal of the program itself.
std::string place_in_module(rt::Machine& machine, const rt::GoalView& goal);

}  // namespace glp2cpp::app
