#include "rt/core/clause.hpp"

#include <algorithm>
#include <charconv>

namespace glp::detail {
namespace {

// The text comes from the compiler, so it is well formed.
class ClauseReader {
 public:
  ClauseReader(const Program& program, std::string_view text) : program_(program), text_(text) {}

  bool at_end() {
    text_.remove_prefix(std::min(text_.find_first_not_of(' '), text_.size()));
    return text_.empty();
  }

  Clause read_clause(std::size_t arity) {
    Clause clause;
    read_terms(clause, arity);
    for (char letter = read_letter(); letter != ';'; letter = read_letter()) {
      read_call(clause, letter);
    }
    return clause;
  }

 private:
  char read_letter() {
    if (at_end()) {
      return ';';
    }
    const char letter = text_.front();
    text_.remove_prefix(1);
    return letter;
  }

  template <typename Value>
  Value read_number() {
    Value value = 0;
    const char* const end = std::from_chars(text_.begin(), text_.end(), value).ptr;
    text_.remove_prefix(static_cast<std::size_t>(end - text_.begin()));
    return value;
  }

  void read_call(Clause& clause, char letter) {
    const auto callee = read_number<std::uint32_t>();
    const auto first = static_cast<std::uint32_t>(clause.patterns.size());
    if (letter == 's') {
      clause.shared.push_back(callee);
    } else if (letter == 'g') {
      clause.guards.push_back({Call::Kind::Guard, callee, first});
      read_terms(clause, operand_count(static_cast<Guard>(callee)));
    } else if (letter == 't') {
      clause.body.push_back({Call::Kind::GuardGoal, callee, first});
      read_terms(clause, operand_count(static_cast<Guard>(callee)));
    } else if (letter == 'e') {
      clause.body.push_back({Call::Kind::Assignment, 0, first});
      read_terms(clause, 2);
    } else {
      clause.body.push_back({Call::Kind::Procedure, callee, first});
      read_terms(clause, program_.procedures[callee].arity);
    }
  }

  Pattern read_integer() {
    const auto value = read_number<Int>();
    if (fits_small(value)) {
      return {Pattern::Kind::Word, 0, bits(small(value))};
    }
    return {Pattern::Kind::Integer, 0, static_cast<Word>(value)};
  }

  Pattern read_structure() {
    const auto name = read_number<std::uint32_t>();
    read_letter();
    return {Pattern::Kind::Structure, 0, bits(functor(name, read_number<std::size_t>()))};
  }

  Pattern read_pattern() {
    switch (read_letter()) {
      case 'w':
        return {Pattern::Kind::Writer, 0, read_number<Word>()};
      case 'r':
        return {Pattern::Kind::Reader, 0, read_number<Word>()};
      case 'i':
        return read_integer();
      case 'd':
        return {Pattern::Kind::Real, 0, read_number<Word>()};
      case 'a':
        return {Pattern::Kind::Word, 0, bits(atom(read_number<std::uint32_t>()))};
      case 'f':
        return read_structure();
      default:
        return {Pattern::Kind::Cell};
    }
  }

  void read_terms(Clause& clause, std::size_t count) {
    std::vector<Pattern>& patterns = clause.patterns;
    const std::size_t first = patterns.size();
    for (; count > 0; --count) {
      const Pattern& pattern = patterns.emplace_back(read_pattern());
      count += field_count(pattern);
      if (pattern.kind == Pattern::Kind::Writer || pattern.kind == Pattern::Kind::Reader) {
        clause.variable_count = std::max<std::size_t>(clause.variable_count, pattern.word + 1);
      }
    }
    // From the back, so that the fields of each node already know where they end.
    for (std::size_t index = patterns.size(); index > first; --index) {
      auto end = static_cast<std::uint32_t>(index);
      for (std::size_t fields = field_count(patterns[index - 1]); fields > 0; --fields) {
        end = patterns[end].end;
      }
      patterns[index - 1].end = end;
    }
  }

  const Program& program_;
  std::string_view text_;
};

}  // namespace

std::size_t field_count(const Pattern& pattern) {
  if (pattern.kind == Pattern::Kind::Structure) {
    return arity_in(Term{pattern.word});
  }
  return pattern.kind == Pattern::Kind::Cell ? 2 : 0;
}

std::vector<Clause> read_clauses(const Program& program, std::string_view text, std::size_t arity) {
  std::vector<Clause> clauses;
  for (ClauseReader reader(program, text); !reader.at_end();) {
    clauses.push_back(reader.read_clause(arity));
  }
  return clauses;
}

}  // namespace glp::detail
