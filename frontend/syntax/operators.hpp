// The binary operators of terms, for the parser and the printer. All associate to the left.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "frontend/syntax/lexer.hpp"

namespace glp2cpp::frontend {

// From the loosest to the tightest.
enum class Level : std::uint8_t { Difference, Qualifier, Comparison, Sum, Product, Primary };

constexpr Level tighter_than(Level level) {
  return static_cast<Level>(static_cast<int>(level) + 1);
}

constexpr std::optional<Level> operator_level(TokenKind kind, std::string_view text) {
  switch (kind) {
    case TokenKind::Backslash:
      return Level::Difference;
    case TokenKind::Hash:
      return Level::Qualifier;
    case TokenKind::Equals:
    case TokenKind::Comparison:
      return Level::Comparison;
    case TokenKind::Plus:
    case TokenKind::Minus:
      return Level::Sum;
    case TokenKind::Times:
      return Level::Product;
    case TokenKind::Name:
      return text == "mod" ? std::optional(Level::Product) : std::nullopt;
    default:
      return std::nullopt;
  }
}

// Whether the token joins the two sides of a head, guard or goal.
constexpr bool is_goal_operator(TokenKind kind) {
  return kind == TokenKind::Assign || kind == TokenKind::Univ || kind == TokenKind::Equals ||
         kind == TokenKind::Comparison || kind == TokenKind::GoalComparison;
}

}  // namespace glp2cpp::frontend
