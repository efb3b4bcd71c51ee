#include "frontend/spelling.hpp"

#include <algorithm>
#include <array>

namespace glp2cpp::frontend {
namespace {

constexpr std::size_t kLongestSpelling = 64;

// A wrong letter costs twice what the wrong case of a right one does.
constexpr std::size_t kEditCost = 2;

std::size_t substitution_cost(char left, char right) {
  if (left == right) {
    return 0;
  }
  constexpr unsigned kCaseBit = 0x20;
  const unsigned folded = static_cast<unsigned char>(left) | kCaseBit;
  const bool is_letter = folded >= 'a' && folded <= 'z';
  return is_letter && folded == (static_cast<unsigned char>(right) | kCaseBit) ? 1 : kEditCost;
}

// The cost of the insertions, deletions, substitutions and swaps that turn one into the other.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::array<std::array<std::size_t, kLongestSpelling + 1>, 3> rows{};
  for (std::size_t j = 0; j <= right.size(); ++j) {
    rows[0][j] = j * kEditCost;
  }
  for (std::size_t i = 1; i <= left.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    const auto& two_above = rows[(i + 1) % 3];
    row[0] = i * kEditCost;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      row[j] = std::min(std::min(above[j], row[j - 1]) + kEditCost,
                        above[j - 1] + substitution_cost(left[i - 1], right[j - 1]));
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + kEditCost);
      }
    }
  }
  return rows[left.size() % 3][right.size()];
}

}  // namespace

// One edit in three letters is a slip, up to three edits. A shorter name may only change case.
NearestName::NearestName(std::string_view misspelt)
    : misspelt_(misspelt),
      distance_(std::clamp<std::size_t>(misspelt.size() / 3 * kEditCost, 1, 3 * kEditCost)) {}

void NearestName::consider(std::string_view candidate) {
  const std::size_t longer = std::max(candidate.size(), misspelt_.size());
  const std::size_t shorter = std::min(candidate.size(), misspelt_.size());
  if (longer > kLongestSpelling || (longer - shorter) * kEditCost > distance_) {
    return;
  }
  const std::size_t distance = edit_distance(misspelt_, candidate);
  if (distance == 0 || distance > distance_) {
    return;
  }
  if (!best_ || distance < distance_ || candidate < *best_) {
    best_ = candidate;
    distance_ = distance;
  }
}

}  // namespace glp2cpp::frontend
