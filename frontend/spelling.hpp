// Finds the name that a misspelt one was meant to be.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace glp2cpp::frontend {

// Keeps the nearest of the candidates it is shown; of equally near ones, the first in the alphabet.
class NearestName {
 public:
  explicit NearestName(std::string_view misspelt);

  void consider(std::string_view candidate);

  // Nothing if no candidate was near enough to be a slip.
  const std::optional<std::string>& best() const { return best_; }

 private:
  std::string misspelt_;
  std::size_t distance_;
  std::optional<std::string> best_;
};

}  // namespace glp2cpp::frontend
