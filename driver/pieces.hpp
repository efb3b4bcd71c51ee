// Cuts C++ text into pieces that can be laid out independently.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace glp2cpp::driver {

// Whether the code initialises an array.
bool holds_table(std::string_view code);

// Cuts only at blank lines between declarations at namespace scope. A piece is shorter than `size`
// and holds no table, unless it is one such declaration. The pieces, joined, are the text.
std::vector<std::string_view> cut_into_pieces(std::string_view code, std::size_t size);

}  // namespace glp2cpp::driver
