// The front end bounds the depth of a written term, so these functions may recurse.
#include "driver/app/terms.hpp"

#include "rt/core/builtins.hpp"

namespace glp2cpp::app {
namespace {

using frontend::TermKind;

rt::Term build_term(rt::Machine& machine, const frontend::Term& term,
                    const VariableValues& values) {
  switch (term.kind) {
    case TermKind::Variable:
      return values(term);
    case TermKind::Integer:
      return machine.integer(term.integer);
    case TermKind::Real:
      return machine.real(term.real);
    case TermKind::String:
      return machine.string(term.text);
    case TermKind::Structure:
      return machine.structure(machine.string(term.text),
                               build_terms(machine, term.arguments, values));
    case TermKind::List:
      return machine.list(build_terms(machine, term.items(), values),
                          build_term(machine, term.tail(), values));
    case TermKind::Nil:
      break;
  }
  return rt::kNil;
}

class Comparison {
 public:
  Comparison(rt::Machine& machine, const VariableMeeting& meet, std::size_t most_items)
      : machine_(machine), meet_(meet), most_items_(most_items) {}

  std::optional<Mismatch> compare_all(std::span<const frontend::Term> patterns,
                                      std::span<const rt::Term> terms) {
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      if (const std::optional<Mismatch> found = compare(patterns[index], terms[index])) {
        return found;
      }
    }
    return std::nullopt;
  }

 private:
  std::optional<Mismatch> compare(const frontend::Term& pattern, rt::Term term) {
    term = machine_.resolve(term);
    if (pattern.is_variable() ? !meet_(pattern, term) : !may_have_top(pattern, term)) {
      return Mismatch{&pattern, term};
    }
    if (!pattern.is_compound() || is_variable(term)) {
      return std::nullopt;
    }
    return pattern.kind == TermKind::List ? compare_list(pattern, term)
                                          : compare_all(pattern.arguments, fields_of(term));
  }

  std::optional<Mismatch> compare_list(const frontend::Term& pattern, rt::Term list) {
    rt::Term rest = list;
    for (std::size_t index = 0; index < pattern.items().size(); ++index) {
      if (is_variable(rest) || index == most_items_) {
        return std::nullopt;
      }
      if (!is_list(rest)) {
        return Mismatch{&pattern, list};
      }
      if (const std::optional<Mismatch> found = compare(pattern.items()[index], head(rest))) {
        return found;
      }
      rest = machine_.resolve(tail(rest));
    }
    const std::optional<Mismatch> found = compare(pattern.tail(), rest);
    return found && pattern.tail().kind == TermKind::Nil ? Mismatch{&pattern, list} : found;
  }

  [[nodiscard]] bool may_have_top(const frontend::Term& pattern, rt::Term term) const {
    if (is_variable(term)) {
      return true;
    }
    switch (pattern.kind) {
      case TermKind::Integer:
        return is_integer(term) && integer_value(term) == pattern.integer;
      case TermKind::Real:
        return is_real(term) && real_value(term) == pattern.real;
      case TermKind::String:
        return is_string(term) && term != rt::kNil && machine_.text_of(term) == pattern.text;
      case TermKind::Structure:
        return is_structure(term) && fields_of(term).size() == pattern.arguments.size() &&
               machine_.text_of(name_of(term)) == pattern.text;
      case TermKind::List:
        return is_list(term);
      default:
        return term == rt::kNil;
    }
  }

  rt::Machine& machine_;
  const VariableMeeting& meet_;
  std::size_t most_items_;
};

}  // namespace

std::vector<rt::Term> build_terms(rt::Machine& machine, std::span<const frontend::Term> terms,
                                  const VariableValues& values) {
  std::vector<rt::Term> built;
  built.reserve(terms.size());
  for (const frontend::Term& term : terms) {
    built.push_back(build_term(machine, term, values));
  }
  return built;
}

std::optional<Mismatch> find_mismatch(rt::Machine& machine,
                                      std::span<const frontend::Term> patterns,
                                      std::span<const rt::Term> terms, const VariableMeeting& meet,
                                      std::size_t most_items) {
  return Comparison(machine, meet, most_items).compare_all(patterns, terms);
}

rt::Guard runtime_guard(frontend::BuiltinGuard guard) {
  std::size_t index = 0;
  while (rt::guard_procedure(static_cast<rt::Guard>(index)).name != guard_info(guard).name) {
    ++index;
  }
  return static_cast<rt::Guard>(index);
}

}  // namespace glp2cpp::app
