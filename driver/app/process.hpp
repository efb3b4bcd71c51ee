// What belongs to the whole process, and so is kept out of the runtime: signals and limits.
#pragma once

#include <chrono>
#include <cstddef>
#include <string_view>

namespace glp2cpp::app {

// Empty if it is not set.
std::string_view environment_variable(const char* name);

// From now on Ctrl-C does not end the process. It is noted, and cuts a blocking call short.
void catch_interrupts();
bool is_interrupted();
void forget_interrupt();

// Returns early on Ctrl-C.
void sleep_until(std::chrono::steady_clock::time_point time);

// How much of the main thread's stack a machine may use.
std::size_t stack_allowance();

}  // namespace glp2cpp::app
