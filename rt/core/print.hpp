// Terms as text. Neither depth nor cycles are a problem.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>

#include "rt/core/machine.hpp"

namespace glp::detail {

enum class PrintStyle : std::uint8_t {
  // Strings are quoted where the syntax needs it.
  Answer,
  // `send_to_user`: strings are their bare characters.
  Bare,
  // `term_to_string`: as an answer, but a real never has an exponent.
  Source,
};

// Gives a variable the same name in every term that it prints. It must not outlive a collection.
class Printer {
 public:
  Printer(Machine& machine, PrintStyle style) : machine_(machine), style_(style) {}

  // Past `most_bytes` the text ends in "...".
  std::string print(Term term, std::size_t most_bytes = std::string::npos);

  // Variables without a name are X1, X2 and so on.
  void name_variable(Term variable, std::string name);

  // Whether a NaN or an infinity has been printed; the syntax has neither.
  [[nodiscard]] bool met_special_real() const { return met_special_real_; }

 private:
  class Walk;

  std::string leaf_text(Term term);
  [[nodiscard]] std::string functor_text(Term structure) const;

  Machine& machine_;
  PrintStyle style_;
  std::unordered_map<const Term*, std::string> names_;
  bool met_special_real_ = false;
};

// The fewest digits that read back exactly.
std::string real_text(double value, bool allow_exponent = true);

// The string as a constant of the syntax.
std::string quoted_if_needed(std::string_view text);

// The same for a functor, which may also be a bare operator.
std::string quoted_functor(std::string_view name);

}  // namespace glp::detail
