#include "rt/core/print.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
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
class Printer::Walk {
 public:
  Walk(Printer& printer, bool watches_cycles) : printer_(printer), watches_(watches_cycles) {}

  // Without watching for cycles, gives up on a term that looks larger than the heap.
  std::optional<std::string> print(Term term, std::size_t most_bytes) {
    constexpr std::size_t kMostUnwatched = std::size_t{1} << 22;
    std::size_t patience = std::min(printer_.machine_.heap().used_words(), kMostUnwatched) + 1;
    steps_.push_back({Step::Kind::Term, term});
    while (!steps_.empty()) {
      if (text_.size() > most_bytes) {
        return text_ + "...";
      }
      const Step step = steps_.back();
      steps_.pop_back();
      if (!watches_ && step.kind <= Step::Kind::Rest && --patience == 0) {
        return std::nullopt;
      }
      take(step);
    }
    return text_;
  }

 private:
  struct Step {
    enum class Kind : std::uint8_t { Term, Rest, Comma, Parenthesis, Bracket, Leave };

    Kind kind;
    Term term = kNil;
  };

  void take(const Step& step) {
    switch (step.kind) {
      case Step::Kind::Term:
        return print_term(printer_.machine_.resolve(step.term));
      case Step::Kind::Rest:
        return print_rest(printer_.machine_.resolve(step.term));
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
  bool enter(Term term) {
    if (!watches_) {
      return true;
    }
    if (!path_.insert(address(term)).second) {
      return false;
    }
    steps_.push_back({Step::Kind::Leave, term});
    return true;
  }

  void print_term(Term term) {
    if (!is_list(term) && !is_structure(term)) {
      text_ += printer_.leaf_text(term);
    } else if (!enter(term)) {
      text_ += "<circular>";
    } else if (is_list(term)) {
      text_ += '[';
      steps_.push_back({Step::Kind::Bracket});
      push_cell(term);
    } else {
      text_ += printer_.functor_text(term) + '(';
      push_fields(fields_of(term));
    }
  }

  void print_rest(Term rest) {
    if (is_list(rest) && enter(rest)) {
      text_ += ", ";
      push_cell(rest);
    } else if (rest != kNil) {
      text_ += " | ";
      print_term(rest);
    }
  }

  void push_cell(Term cell) {
    steps_.push_back({Step::Kind::Rest, tail(cell)});
    steps_.push_back({Step::Kind::Term, head(cell)});
  }

  void push_fields(std::span<Term> fields) {
    steps_.push_back({Step::Kind::Parenthesis});
    for (std::size_t index = fields.size(); index > 0; --index) {
      steps_.push_back({Step::Kind::Term, fields[index - 1]});
      if (index > 1) {
        steps_.push_back({Step::Kind::Comma});
      }
    }
  }

  Printer& printer_;
  bool watches_;
  std::string text_;
  std::vector<Step> steps_;
  std::unordered_set<const Term*> path_;
};

std::string Printer::print(Term term, std::size_t most_bytes) {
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
    return fmt::format("{}", integer_value(term));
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
