#include "frontend/resolve/unfold.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <unordered_set>
#include <utility>

#include "frontend/limits.hpp"
#include "frontend/print.hpp"
#include "frontend/resolve/substitution.hpp"
#include "frontend/syntax/habits.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kNotADefinedGuard{
    Severity::Error, "not-a-defined-guard",
    "`{0}` cannot be a guard: only a procedure of one clause, with no guards and no body, can"};
constexpr Diagnostic<std::string> kGuardNeverMatches{Severity::Error, "guard-never-matches",
                                                     "this guard can never succeed: {0}"};
constexpr Diagnostic<std::size_t, std::size_t> kUnfoldingTooLarge{
    Severity::Error, "unfolding-too-large",
    "unfolding these guards passes the limit of {0} levels, or of {1} terms in a program"};

// A reader in a guard's call, and the part of the unit clause that its value must match.
struct WaitingPair {
  TermView reader;
  TermView pattern;
  const Call* call;
};

struct Mismatch {
  const Call* call;
  std::string reason;
  bool has_pattern_at_output = false;
};

bool is_defined_guard(const Call& guard) {
  return guard.procedure.has_value();
}

bool is_unit(const Procedure& procedure) {
  if (procedure.clauses.size() != 1) {
    return false;
  }
  const Clause& clause = procedure.clauses.front().as_written();
  return clause.guards.empty() && clause.body.empty();
}

std::string describe_top(const Term& term) {
  if (term.kind == TermKind::List) {
    return "a list cell";
  }
  const bool is_structure = term.kind == TermKind::Structure;
  return fmt::format("`{}`", is_structure ? print_indicator(term.text, term.arguments.size())
                                          : print_term(term, {}));
}

bool same_top(const Term& left, const Term& right) {
  if (left.kind != right.kind || !left.is_compound()) {
    return same_term(left, right);
  }
  return left.kind == TermKind::List ||
         (left.text == right.text && left.arguments.size() == right.arguments.size());
}

// Unfolds the defined guards of one clause, by the paper's matching table. Where the table says
// "suspend", the pattern is moved into the head, so that matching the head will do the waiting.
class Unfolder {
 public:
  Unfolder(const Program& program, const Clause& written, std::size_t& budget)
      : program_(program),
        written_(written),
        variables_(written.variables),
        substitution_(count_variables(program, written, budget), budget) {}

  Clause unfold() {
    for (const Term& argument : written_.head) {
      add_head_writers(argument);
    }
    for (const Call& guard : written_.guards) {
      if (is_defined_guard(guard)) {
        match_call(guard);
      }
    }
    match_waiting();
    return build_clause();
  }

 private:
  static const Clause& unit_clause(const Program& program, const Call& guard) {
    return program.procedures[*guard.procedure].clauses.front();
  }

  static std::size_t count_variables(const Program& program, const Clause& clause,
                                     std::size_t budget) {
    std::size_t added = 0;
    for (const Call& guard : clause.guards) {
      added += is_defined_guard(guard) ? unit_clause(program, guard).variables.size() : 0;
    }
    if (added > budget) {
      throw UnfoldingTooLarge{};
    }
    return clause.variables.size() + added;
  }

  void add_head_writers(const Term& term) {
    for_each_variable(term, [&](const Term& variable) {
      if (variable.is_writer()) {
        head_writers_.insert(variable.variable);
      }
    });
  }

  void rename_apart(Term& term, std::size_t first_variable, SourceRange range) {
    substitution_.spend();
    term.range = range;
    if (term.is_variable()) {
      term.variable = static_cast<VariableId>(first_variable + index_of(term.variable));
    }
    for (Term& argument : term.arguments) {
      rename_apart(argument, first_variable, range);
    }
  }

  void match_call(const Call& call) {
    const Clause& unit = unit_clause(program_, call);
    const std::size_t first_variable = variables_.size();
    for (const Variable& variable : unit.variables) {
      variables_.add(variable);
    }
    for (std::size_t i = 0; i < unit.head.size(); ++i) {
      Term& pattern = patterns_.emplace_back(unit.head[i]);
      rename_apart(pattern, first_variable, call.range);
      match({&call.arguments[i], 0, false}, {&pattern, 0, false}, call);
    }
  }

  void match(TermView given, TermView pattern, const Call& call) {
    given = substitution_.resolve(given);
    while (given.term->kind == TermKind::List && pattern.term->kind == TermKind::List) {
      match(given.argument(0), pattern.argument(0), call);
      given = substitution_.resolve(given.rest());
      pattern = pattern.rest();
    }
    if (pattern.is_variable()) {
      match_variable(given, pattern, call);
    } else if (given.is_writer()) {
      substitution_.bind(given.term->variable, pattern);
    } else if (given.is_reader()) {
      waiting_.push_back({given, pattern, &call});
    } else if (!same_top(*given.term, *pattern.term)) {
      throw Mismatch{&call, fmt::format("{} meets {}", describe_top(*given.term),
                                        describe_top(*pattern.term))};
    } else {
      for (std::size_t i = 0; i < pattern.term->arguments.size(); ++i) {
        match(given.argument(i), pattern.argument(i), call);
      }
    }
  }

  void match_variable(TermView given, TermView pattern, const Call& call) {
    if (given.is_writer() != pattern.is_reader()) {
      throw Mismatch{&call,
                     fmt::format("{} is given where its clause {}", describe(given),
                                 pattern.is_reader() ? "assigns a writer" : "reads a value"),
                     pattern.is_reader() && !given.is_variable()};
    }
    if (pattern.is_reader()) {
      inherit_name(pattern.term->variable, given.term->variable);
      substitution_.bind(given.term->variable, pattern);
    } else if (!substitution_.is_bound(pattern.term->variable)) {
      substitution_.bind(pattern.term->variable, given);
    }
  }

  // A reader waits until no other guard can give it a value, so the order of guards is no matter.
  void match_waiting() {
    while (!waiting_.empty()) {
      bool has_progressed = false;
      for (const WaitingPair& pair : std::exchange(waiting_, {})) {
        substitution_.spend();
        has_progressed |= resume(pair);
      }
      if (!has_progressed) {
        const WaitingPair& stuck = waiting_.front();
        throw Mismatch{stuck.call, fmt::format("it waits for {}, which the head does not supply",
                                               describe(stuck.reader))};
      }
    }
  }

  bool resume(const WaitingPair& pair) {
    const TermView given = substitution_.resolve(pair.reader);
    if (!given.is_reader()) {
      match(given, pair.pattern, *pair.call);
      return true;
    }
    if (!head_writers_.contains(given.term->variable)) {
      waiting_.push_back(pair);
      return false;
    }
    substitution_.bind(given.term->variable, pair.pattern.complement());
    add_head_writers(*pair.pattern.term);
    return true;
  }

  std::string describe(TermView view) const {
    if (!view.is_variable()) {
      return describe_top(*view.term);
    }
    const std::string& name = variables_[view.term->variable].name;
    return view.is_reader() ? fmt::format("the reader `{}?`", name)
                            : fmt::format("the writer `{}`", name);
  }

  // So that later messages use the name that the user wrote.
  void inherit_name(VariableId heir, VariableId from) {
    if (!variables_[from].is_anonymous() && index_of(from) < written_.variables.size()) {
      variables_[heir] = variables_[from];
      heirs_.insert(heir);
    }
  }

  std::vector<Term> apply(const std::vector<Term>& terms) {
    std::vector<Term> applied;
    applied.reserve(terms.size());
    for (const Term& term : terms) {
      applied.push_back(substitution_.apply(term));
    }
    return applied;
  }

  Call apply(const Call& call) {
    return {call.guard, call.procedure, call.import, apply(call.arguments), call.range};
  }

  Clause build_clause() {
    Clause clause;
    clause.head = apply(written_.head);
    for (const Call& guard : written_.guards) {
      (is_defined_guard(guard) ? clause.unfolded_guards : clause.guards).push_back(apply(guard));
    }
    for (const Call& goal : written_.body) {
      clause.body.push_back(apply(goal));
    }
    name_new_variables();
    clause.variables = std::move(variables_);
    clause.head_range = written_.head_range;
    clause.range = written_.range;
    return clause;
  }

  // None stays anonymous, since a pattern that is read again repeats its variables.
  void name_new_variables() {
    std::unordered_set<std::string> taken;
    for (const VariableId id : variables_.ids()) {
      std::string& name = variables_[id].name;
      if (index_of(id) >= written_.variables.size() && !heirs_.contains(id)) {
        const std::string stem = variables_[id].is_anonymous() ? "Part" : name;
        name = stem;
        for (std::size_t number = index_of(id); taken.contains(name); ++number) {
          name = fmt::format("{}{}", stem, number);
        }
      }
      taken.insert(name);
    }
  }

  const Program& program_;
  const Clause& written_;
  Variables variables_;
  Substitution substitution_;

  // The heads of the unit clauses, renamed apart. Views point into them.
  std::deque<Term> patterns_;
  std::vector<WaitingPair> waiting_;
  std::unordered_set<VariableId> head_writers_;
  std::unordered_set<VariableId> heirs_;
};

void hint_at_hidden_guard(const Procedure& callee, Report& report) {
  if (find_guard(callee.name, callee.arity())) {
    report.hint("this procedure hides the built-in guard of its name; rename it to use that");
  }
}

bool calls_only_unit_clauses(const Program& program, const Clause& clause,
                             Diagnostics& diagnostics) {
  bool is_right = true;
  for (const Call& guard : clause.guards) {
    if (!is_defined_guard(guard)) {
      continue;
    }
    const Procedure& callee = program.procedures[*guard.procedure];
    is_right &= is_unit(callee) && !callee.is_incomplete;
    if (is_unit(callee) || callee.is_incomplete) {
      continue;
    }
    Report& report = diagnostics.emit(kNotADefinedGuard, guard.range,
                                      print_indicator(callee.name, callee.arity()));
    report.hint(callee.name == ":="
                    ? "a guard compares with `=:=`; `:=` belongs in the body"
                    : "call it in the body, and match on its result in another procedure");
    hint_at_hidden_guard(callee, report);
    if (!callee.is_from_root()) {
      report.note(callee.declaration.name_range, "declared here");
    }
  }
  return is_right;
}

// `X? = a` is how Prolog and older GLP test a value.
void advise_on_equals(const Program& program, const Call& call, Report& report) {
  report.hint(
      "`=` assigns the writer on its left; to test a value, use `=?=` or put the pattern "
      "in the head");
  bool has_writer = false;
  for (const Term& side : call.arguments) {
    for_each_variable(side, [&](const Term& variable) { has_writer |= variable.is_writer(); });
  }
  if (const std::optional<SourceRange> sign = program.find_sign(call, "="); sign && !has_writer) {
    const bool is_numeric = looks_numeric(call.arguments[0]) || looks_numeric(call.arguments[1]);
    const std::string test = is_numeric ? "=:=" : "=?=";
    report.fix(*sign, test, fmt::format("use `{}`", test));
  }
}

// Older GLP chose a clause by `receive(msg(M), Ch?, Ch1)`.
std::string advice_on_output(const Program& program, const Call& call) {
  if (!program.calls_root(call, "receive") || call.arguments[0].is_variable()) {
    return "a guard gives its outputs to plain writers; a pattern belongs in the head";
  }
  return fmt::format(
      "to select a message, match `ch([{}|In], Out?)` in the head, and pass on `ch(In?, Out)`",
      program.sources.text(call.arguments[0].range));
}

void report_mismatch(const Program& program, const Mismatch& mismatch, Diagnostics& diagnostics) {
  const Call& call = *mismatch.call;
  if (program.calls_root(call, "=") && !call.arguments.front().is_writer()) {
    advise_on_equals(
        program, call,
        diagnostics.emit(kGuardNeverMatches, call.range, "its left side is no writer"));
    return;
  }
  const Procedure& callee = program.procedures[*call.procedure];
  Report& report = diagnostics.emit(kGuardNeverMatches, call.range, mismatch.reason);
  report.note(callee.clauses.front().head_range, "it is matched against this clause");
  if (mismatch.has_pattern_at_output) {
    report.hint(advice_on_output(program, call));
  }
  hint_at_hidden_guard(callee, report);
}

bool unfold_clause(const Program& program, Clause& clause, std::size_t& budget,
                   Diagnostics& diagnostics) {
  if (!calls_only_unit_clauses(program, clause, diagnostics)) {
    return false;
  }
  const SourceRange guards = clause.guards.front().range.through(clause.guards.back().range);
  const bool was_within_budget = budget > 0;
  try {
    Clause unfolded = Unfolder(program, clause, budget).unfold();
    unfolded.before_unfolding = std::make_shared<const Clause>(std::move(clause));
    clause = std::move(unfolded);
    return true;
  } catch (const Mismatch& mismatch) {
    report_mismatch(program, mismatch, diagnostics);
  } catch (const CircularTerm&) {
    diagnostics.emit(kGuardNeverMatches, guards, "a variable would have to contain itself");
  } catch (const UnfoldingTooLarge&) {
    if (was_within_budget) {
      diagnostics.emit(kUnfoldingTooLarge, guards, kMaxNesting, kMaxUnfoldedTerms);
    }
  }
  return false;
}

}  // namespace

void unfold_defined_guards(Program& program, Diagnostics& diagnostics) {
  std::size_t budget = kMaxUnfoldedTerms;
  const auto has_defined_guard = [](const Clause& clause) {
    return std::any_of(clause.guards.begin(), clause.guards.end(), is_defined_guard);
  };
  for (Procedure& procedure : program.procedures) {
    bool has_failed = false;
    for (Clause& clause : procedure.clauses) {
      has_failed |=
          has_defined_guard(clause) && !unfold_clause(program, clause, budget, diagnostics);
    }
    if (has_failed) {
      std::erase_if(procedure.clauses, has_defined_guard);
      procedure.is_incomplete = true;
    }
  }
}

}  // namespace glp2cpp::frontend
