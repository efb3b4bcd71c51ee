#include "rt/core/print.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <unordered_set>
#include <vector>

namespace glp::detail {
namespace {

constexpr std::array<std::string_view, 27> kOperators{
    ":-", "::=", ":=", "=", "=..", "..=", "<",   ">",  "=<", ">=", "=:=", "=\\=", "=?=", "=?\\=",
    "@<", "+",   "-",  "*", "/",   "//",  "mod", "\\", "#",  "@",  ";",   ":",    "~",
};

bool is_name_character(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
         (letter >= '0' && letter <= '9') || letter == '_';
}

bool is_plain_name(std::string_view text) {
  return !text.empty() && text[0] >= 'a' && text[0] <= 'z' && text != "mod" &&
         text != "procedure" && std::all_of(text.begin(), text.end(), is_name_character);
}

// `point` is the number of digits before the decimal point.
std::string positional(const std::string& digits, int point) {
  const auto count = static_cast<int>(digits.size());
  if (point <= 0) {
    return fmt::format("0.{:0>{}}", digits, count - point);
  }
  if (point >= count) {
    return fmt::format("{:0<{}}.0", digits, point);
  }
  const auto whole = static_cast<std::size_t>(point);
  return fmt::format("{}.{}", digits.substr(0, whole), digits.substr(whole));
}

}  // namespace

std::string real_text(double value, bool allow_exponent) {
  if (std::isnan(value)) {
    return "NaN";
  }
  if (std::signbit(value)) {
    return "-" + real_text(-value, allow_exponent);
  }
  if (std::isinf(value)) {
    return "Infinity";
  }
  std::array<char, 32> buffer{};
  const char* const end =
      std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr;
  const std::string scientific(buffer.cbegin(), end);
  std::string digits = scientific.substr(0, scientific.find('e'));
  const int exponent = std::stoi(scientific.substr(digits.size() + 1));
  if (allow_exponent && (exponent >= 21 || exponent < -6)) {
    return fmt::format("{}e{:+}", digits, exponent);
  }
  std::erase(digits, '.');
  return positional(digits, exponent + 1);
}

std::string quoted_if_needed(std::string_view text) {
  if (is_plain_name(text)) {
    return std::string(text);
  }
  constexpr std::string_view kEscaped = "\\'\n\t\r";
  constexpr std::string_view kEscapes = "\\'ntr";
  std::string quoted = "'";
  for (const char letter : text) {
    const std::size_t escape = kEscaped.find(letter);
    if (escape != std::string_view::npos) {
      quoted += '\\';
    }
    quoted += escape == std::string_view::npos ? letter : kEscapes[escape];
  }
  return quoted + "'";
}

std::string quoted_functor(std::string_view name) {
  const bool is_operator = std::count(kOperators.begin(), kOperators.end(), name) > 0;
  return is_operator ? std::string(name) : quoted_if_needed(name);
}

// Prints one term from a stack of what is still to come.
//
// Marking a cycle where it closes takes a set of all the enclosing terms, which is dear for a long
// list. So the first walk only looks for a cycle, by Brent's method, and gives up if there is one.
class Printer::Walk {
 public:
  Walk(Printer& printer, bool marks_cycles) : printer_(printer), marks_cycles_(marks_cycles) {}

  std::optional<std::string> print(Term term, std::size_t most_bytes) {
    print_term(term, 1);
    while (!steps_.empty() && !has_given_up_) {
      if (text_.size() > most_bytes) {
        return text_ + "...";
      }
      const Step step = steps_.back();
      steps_.pop_back();
      take(step);
    }
    return has_given_up_ ? std::nullopt : std::optional(std::move(text_));
  }

 private:
  struct Step {
    enum class Kind : std::uint8_t { Term, Rest, Comma, Parenthesis, Bracket, Leave };

    Kind kind;
    Term term = kNil;

    // Counts from 1. Each cell of a list is inside the one before.
    std::size_t depth = 0;
  };

  void take(const Step& step) {
    switch (step.kind) {
      case Step::Kind::Term:
        return print_term(printer_.machine_.resolve(step.term), step.depth);
      case Step::Kind::Rest:
        return print_rest(printer_.machine_.resolve(step.term), step.depth);
      case Step::Kind::Leave:
        path_.erase(address(step.term));
        return;
      default:
        text_ += step.kind == Step::Kind::Comma     ? ", "
                 : step.kind == Step::Kind::Bracket ? "]"
                                                    : ")";
    }
  }

  // False if the term is inside itself.
  bool enter(Term term, std::size_t depth) {
    if (!marks_cycles_) {
      const Term*& landmark = landmarks_[std::bit_width(depth) - 1];
      if (std::has_single_bit(depth)) {
        landmark = address(term);
      } else if (landmark == address(term)) {
        has_given_up_ = true;
      }
      return true;
    }
    if (!path_.insert(address(term)).second) {
      return false;
    }
    steps_.push_back({Step::Kind::Leave, term});
    return true;
  }

  void print_term(Term term, std::size_t depth) {
    if (!is_list(term) && !is_structure(term)) {
      text_ += printer_.leaf_text(term);
    } else if (!enter(term, depth)) {
      text_ += "<circular>";
    } else if (is_list(term)) {
      text_ += '[';
      steps_.push_back({Step::Kind::Bracket});
      push_cell(term, depth + 1);
    } else {
      text_ += printer_.functor_text(term);
      text_ += '(';
      push_fields(fields_of(term), depth + 1);
    }
  }

  void print_rest(Term rest, std::size_t depth) {
    if (is_list(rest) && enter(rest, depth)) {
      text_ += ", ";
      push_cell(rest, depth + 1);
    } else if (rest != kNil) {
      text_ += " | ";
      print_term(rest, depth);
    }
  }

  void push_cell(Term cell, std::size_t depth) {
    steps_.push_back({Step::Kind::Rest, tail(cell), depth});
    steps_.push_back({Step::Kind::Term, head(cell), depth});
  }

  void push_fields(std::span<Term> fields, std::size_t depth) {
    steps_.push_back({Step::Kind::Parenthesis});
    for (std::size_t index = fields.size(); index > 0; --index) {
      steps_.push_back({Step::Kind::Term, fields[index - 1], depth});
      if (index > 1) {
        steps_.push_back({Step::Kind::Comma});
      }
    }
  }

  Printer& printer_;
  bool marks_cycles_;
  bool has_given_up_ = false;
  std::string text_;
  std::vector<Step> steps_;
  std::unordered_set<const Term*> path_;

  // The enclosing term at each depth that is a power of two.
  std::array<const Term*, 64> landmarks_{};
};

std::string Printer::print(Term term, std::size_t most_bytes) {
  term = machine_.resolve(term);
  if (!is_list(term) && !is_structure(term)) {
    return leaf_text(term);
  }
  if (most_bytes == std::string::npos) {
    if (std::optional<std::string> text = Walk(*this, false).print(term, most_bytes)) {
      return std::move(*text);
    }
  }
  return *Walk(*this, true).print(term, most_bytes);
}

void Printer::name_variable(Term variable, std::string name) {
  names_.try_emplace(address(variable), std::move(name));
}

std::string Printer::leaf_text(Term term) {
  if (is_variable(term)) {
    name_variable(term, fmt::format("X{}", names_.size() + 1));
    return names_[address(term)] + (is_reader(term) ? "?" : "");
  }
  if (is_integer(term)) {
    return std::to_string(integer_value(term));
  }
  if (is_real(term)) {
    met_special_real_ = met_special_real_ || !std::isfinite(real_value(term));
    return real_text(real_value(term), style_ != PrintStyle::Source);
  }
  if (!is_string(term)) {
    return is_module(term) ? "<module>" : "<mutual_ref>";
  }
  const std::string_view text = machine_.text_of(term);
  return term == kNil || style_ == PrintStyle::Bare ? std::string(text) : quoted_if_needed(text);
}

std::string Printer::functor_text(Term structure) const {
  const std::string_view name = machine_.text_of(name_of(structure));
  return style_ == PrintStyle::Bare ? std::string(name) : quoted_functor(name);
}

}  // namespace glp::detail
