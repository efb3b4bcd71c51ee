// Lays out emitted C++ with Clang's libFormat. Only white space changes.
#pragma once

#include <string>
#include <string_view>

namespace glp2cpp::driver {

// Takes time in proportion to the text. A build without libFormat returns the text as it is.
std::string format_cpp(std::string_view code);

}  // namespace glp2cpp::driver
