#include "typecheck/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include "frontend/print.hpp"
#include "typecheck/term_view.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Term;

constexpr Diagnostic2 kUncoveredInput{Severity::Error, "uncovered-input",
                                      "no clause of `{0}` accepts `{1}`"};

// The heads that one report shows.
constexpr std::size_t kMostHeadsShown = 5;

// A position of the argument's type, with what the clauses have there.
struct Position {
  StateId state;
  std::vector<TermView> patterns;

  // It is argument `index` of `structure` at the position `parent`. The first has no structure.
  std::size_t parent = 0;
  const Structure* structure = nullptr;
  std::size_t index = 0;
};

struct Omission {
  std::size_t position;

  // With neither, the type there is `Term` or a parameter, which needs a variable.
  const Constant* constant = nullptr;
  const Structure* structure = nullptr;
};

// Breadth first, so that the omissions found are the shallowest.
class CoverageSearch {
 public:
  CoverageSearch(const Automaton& automaton, Position top) : automaton_(automaton) {
    positions_.push_back(std::move(top));
    for (std::size_t next = 0; next < positions_.size() && !has_enough(); ++next) {
      examine(next, std::exchange(positions_[next].patterns, {}));
    }
  }

  const std::vector<Omission>& omissions() const { return omissions_; }
  const Position& position(std::size_t index) const { return positions_[index]; }

 private:
  bool has_enough() const { return omissions_.size() > kMostHeadsShown; }

  void examine(std::size_t position, const std::vector<TermView>& patterns) {
    const State& state = automaton_[positions_[position].state];
    const auto is_variable = [](TermView view) { return view.term().is_variable(); };
    if (state.is_unknown || std::any_of(patterns.begin(), patterns.end(), is_variable)) {
      return;
    }
    if (state.is_term() || !state.parameters.empty()) {
      omissions_.push_back({position});
      return;
    }
    std::set<Constant> constants;
    std::vector<std::vector<TermView>> by_structure(state.structures.size());
    for (const TermView pattern : patterns) {
      if (!pattern.term().is_compound()) {
        constants.insert(*constant_of(pattern.term()));
      } else if (const Structure* found = state.find(pattern.functor(), pattern.arity())) {
        by_structure[found - state.structures.data()].push_back(pattern);
      }
    }
    for (const Constant& constant : state.constants) {
      if (!has_enough() && !constants.contains(constant)) {
        omissions_.push_back({position, &constant});
      }
    }
    for (std::size_t index = 0; index < by_structure.size() && !has_enough(); ++index) {
      descend(position, state.structures[index], by_structure[index]);
    }
  }

  void descend(std::size_t parent, const Structure& structure,
               const std::vector<TermView>& patterns) {
    if (patterns.empty()) {
      omissions_.push_back({parent, nullptr, &structure});
      return;
    }
    for (std::size_t index = 0; index < structure.arguments.size(); ++index) {
      if (structure.arguments[index].is_consumed()) {
        continue;
      }
      Position below{structure.arguments[index].state, {}, parent, &structure, index};
      for (const TermView pattern : patterns) {
        below.patterns.push_back(pattern.argument(index));
      }
      positions_.push_back(std::move(below));
    }
  }

  const Automaton& automaton_;
  std::deque<Position> positions_;
  std::vector<Omission> omissions_;
};

// Writes the head of a clause that would accept an omitted path.
class HeadWriter {
 public:
  // If `closes_outputs`, an output stream is `[]`. Any other output is `_?`.
  HeadWriter(const Automaton& automaton, const CoverageSearch& search, bool closes_outputs)
      : automaton_(automaton),
        search_(search),
        closes_outputs_(closes_outputs),
        blank_(variables_.add({"_"})) {}

  std::string write(std::string_view name, std::span<const Type> arguments, std::size_t argument,
                    const Omission& omission) const {
    std::vector<Term> head;
    for (const Type type : arguments) {
      head.push_back(blank(type));
    }
    head[argument] = path_to(omission);
    return frontend::print_call(name, head, variables_);
  }

 private:
  Term blank(Type type) const {
    if (closes_outputs_ && !type.is_consumed() && automaton_[type].lists({})) {
      return frontend::make_nil({});
    }
    return frontend::make_variable(blank_, !type.is_consumed(), {});
  }

  std::vector<Term> blanks(const Structure& structure) const {
    std::vector<Term> arguments;
    for (const Type type : structure.arguments) {
      arguments.push_back(blank(type.dual()));
    }
    return arguments;
  }

  Term path_to(const Omission& omission) const {
    Term term = blank({kWildcard, Mode::Consumed});
    if (omission.constant != nullptr) {
      term = term_of(*omission.constant);
    } else if (omission.structure != nullptr) {
      term = frontend::make_structure(omission.structure->functor, blanks(*omission.structure), {});
    }

    // A run of list tails is made into one list at its end, since it may be long.
    std::vector<Term> items;
    const auto close_list = [&] {
      if (!items.empty()) {
        std::reverse(items.begin(), items.end());
        term = frontend::make_list(std::exchange(items, {}), std::move(term), {});
      }
    };
    for (std::size_t index = omission.position; index != 0;) {
      const Position& position = search_.position(index);
      std::vector<Term> arguments = blanks(*position.structure);
      if (position.structure->is_list_cell() && position.index == 1) {
        items.push_back(std::move(arguments[0]));
      } else {
        close_list();
        arguments[position.index] = std::move(term);
        term = frontend::make_structure(position.structure->functor, std::move(arguments), {});
      }
      index = position.parent;
    }
    close_list();
    return term;
  }

  const Automaton& automaton_;
  const CoverageSearch& search_;
  bool closes_outputs_;
  frontend::Variables variables_;
  frontend::VariableId blank_;
};

bool omits_nil(const Omission& omission) {
  return omission.constant != nullptr && omission.constant->kind == ConstantKind::Nil;
}

}  // namespace

void check_coverage(const Automaton& automaton, const frontend::Procedure& procedure,
                    std::span<const Type> arguments, std::size_t argument,
                    Diagnostics& diagnostics) {
  if (!arguments[argument].is_consumed() || procedure.clauses.empty()) {
    return;
  }
  Position top{arguments[argument].state, {}};
  for (const frontend::Clause& clause : procedure.clauses) {
    if (clause.head[argument].is_variable()) {
      return;
    }
    top.patterns.emplace_back(clause.head[argument]);
  }
  const CoverageSearch search(automaton, std::move(top));
  const std::vector<Omission>& omissions = search.omissions();
  if (omissions.empty()) {
    return;
  }

  const auto head = [&](const Omission& omission, bool closes_outputs) {
    return HeadWriter(automaton, search, closes_outputs)
        .write(procedure.name, arguments, argument, omission);
  };
  const Omission& first = omissions.front();
  Report& report = diagnostics.emit(
      kUncoveredInput, procedure.declaration.arguments[argument].range,
      frontend::print_indicator(procedure.name, procedure.arity()), abridge(head(first, false)));
  if (first.constant == nullptr && first.structure == nullptr) {
    report.hint(fmt::format("only a variable covers every term of `{}`",
                            automaton.name(search.position(first.position).state)));
  }
  for (std::size_t index = 1; index < omissions.size(); ++index) {
    report.hint(index == kMostHeadsShown ? "and there are more"
                                         : fmt::format("nor does any accept `{}`",
                                                       abridge(head(omissions[index], false))));
  }
  if (omissions.size() <= kMostHeadsShown &&
      std::all_of(omissions.begin(), omissions.end(), omits_nil)) {
    std::string clauses;
    for (const Omission& omission : omissions) {
      clauses += fmt::format("\n{}.", head(omission, true));
    }
    report.fix(procedure.clauses.back().range.finish(), clauses,
               "add a clause for the end of the stream");
  }
}

}  // namespace glp2cpp::typecheck
