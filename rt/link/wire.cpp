#include "rt/link/wire.hpp"

#include <fmt/core.h>

namespace glp::detail::link {

void Input::expect_end() const {
  if (!empty()) {
    throw Violation("a message has bytes after its end");
  }
}

void Input::cut_short() {
  throw Violation("a message is cut short");
}

void Input::too_large() {
  throw Violation("a number has more than 64 bits");
}

std::string printable(std::string_view text, std::size_t most_bytes) {
  std::string shown;
  for (const char letter : text.substr(0, most_bytes)) {
    if (letter >= ' ' && letter <= '~') {
      shown += letter;
    } else {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(letter));
    }
  }
  return text.size() > most_bytes ? shown + "..." : shown;
}

}  // namespace glp::detail::link
