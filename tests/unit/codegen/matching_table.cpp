#include "tests/unit/codegen/matching_table.hpp"

#include <algorithm>
#include <map>

namespace glp2cpp::matching_table {
namespace {

// Stands for whatever lies below an unbound reader.
constexpr VariableId kHidden{0xFFFF'FFFF};

Verdict verdict_of(bool succeeds) {
  return succeeds ? Verdict::Succeeds : Verdict::Fails;
}

bool same_functor(const Term& left, const Term& right) {
  return left.kind == right.kind && left.integer == right.integer && left.text == right.text &&
         fields_of(left).size() == fields_of(right).size();
}

Verdict judge_ground(const Term& term) {
  Verdict verdict = Verdict::Succeeds;
  for_each_variable(term, [&verdict](const Term& variable) {
    verdict = std::max(verdict, variable.is_reader ? Verdict::Suspends : Verdict::Fails);
  });
  return verdict;
}

Verdict judge_identical(const Term& left, const Term& right) {
  if (left.is_variable() || right.is_variable()) {
    return std::max(judge_ground(left), judge_ground(right));
  }
  Verdict verdict = verdict_of(same_functor(left, right));
  for (std::size_t index = 0; verdict != Verdict::Fails && index < fields_of(left).size();
       ++index) {
    verdict = std::max(verdict, judge_identical(fields_of(left)[index], fields_of(right)[index]));
  }
  return verdict;
}

// One try of one clause. A failure anywhere outranks a suspension, so every part is looked at.
class Attempt {
 public:
  Attempt(const frontend::Clause& clause, const std::vector<Term>& goal, bool one_waits) {
    for (std::size_t index = 0; index < goal.size(); ++index) {
      match(goal[index], clause.head[index]);
    }
    for (const frontend::Call& guard : clause.guards) {
      if (guard.guard == BuiltinGuard::Otherwise) {
        note(one_waits ? Verdict::Suspends : Verdict::Succeeds);
      } else if (frontend::is_arithmetic(*guard.guard)) {
        try_comparison(guard);
      } else {
        try_guard(guard);
      }
    }
    readers_.erase(kHidden);
  }

  [[nodiscard]] Verdict verdict() const { return verdict_; }
  [[nodiscard]] const Readers& readers() const { return readers_; }

 private:
  void note(Verdict verdict) { verdict_ = std::max(verdict_, verdict); }

  void wait_on(const Term& term) {
    note(Verdict::Suspends);
    for_each_variable(term, [this](const Term& reader) { readers_.insert(reader.variable); });
  }

  void match(const Term& goal, const Term& head) {
    if (goal.is_writer() || head.is_variable()) {
      note(verdict_of(goal.is_writer() != head.is_writer()));
      if (head.is_writer()) {
        values_[head.variable] = goal;
      }
    } else if (goal.is_reader) {
      wait_on(goal);
    } else if (same_functor(goal, head)) {
      for (std::size_t index = 0; index < fields_of(goal).size(); ++index) {
        match(fields_of(goal)[index], fields_of(head)[index]);
      }
    } else {
      note(Verdict::Fails);
    }
  }

  [[nodiscard]] Term value_of(const Term& term) const {
    if (!term.is_variable()) {
      return term;
    }
    const auto found = values_.find(term.variable);
    return found == values_.end() ? frontend::make_variable(kHidden, true, {}) : found->second;
  }

  void try_guard(const frontend::Call& guard) {
    std::vector<Term> operands;
    for (const Term& argument : guard.arguments) {
      operands.push_back(value_of(argument));
    }
    const Verdict verdict = judge(frontend::guard_info(*guard.guard).name, operands);
    note(verdict);
    if (verdict == Verdict::Suspends) {
      std::for_each(operands.begin(), operands.end(), [this](const Term& one) { wait_on(one); });
    }
  }

  void try_comparison(const frontend::Call& guard) {
    const std::optional<std::int64_t> left = evaluate(guard.arguments[0]);
    const std::optional<std::int64_t> right = evaluate(guard.arguments[1]);
    if (left && right) {
      note(verdict_of(compare(frontend::guard_info(*guard.guard).name, *left, *right)));
    }
  }

  // A zero divisor fails the guard even if the dividend is unknown.
  std::optional<std::int64_t> evaluate(const Term& expression) {
    const Term term = value_of(expression);
    if (term.kind == TermKind::Integer) {
      return term.integer;
    }
    if (term.is_variable()) {
      wait_on(term);
      return std::nullopt;
    }
    const std::optional<std::int64_t> left = evaluate(term.arguments[0]);
    const std::optional<std::int64_t> right = evaluate(term.arguments[1]);
    const std::optional<std::int64_t> result =
        calculate(term.text, left.value_or(1), right.value_or(1));
    note(verdict_of(result.has_value()));
    return left && right ? result : std::nullopt;
  }

  Verdict verdict_ = Verdict::Succeeds;
  Readers readers_;
  std::map<VariableId, Term> values_;
};

}  // namespace

std::vector<Term> fields_of(const Term& term) {
  if (term.kind != TermKind::List || term.arguments.size() == 2) {
    return term.arguments;
  }
  Term rest = term;
  rest.arguments.erase(rest.arguments.begin());
  return {term.arguments.front(), rest};
}

std::optional<std::int64_t> calculate(std::string_view operation, std::int64_t left,
                                      std::int64_t right) {
  if (operation == "+" || operation == "-") {
    return operation == "+" ? left + right : left - right;
  }
  if (right == 0) {
    return std::nullopt;
  }
  return operation == "//" ? left / right : (left % right + std::abs(right)) % right;
}

bool compare(std::string_view relation, std::int64_t left, std::int64_t right) {
  if (left == right) {
    return relation == "=<" || relation == ">=" || relation == "=:=";
  }
  return relation == "=\\=" || relation.find(left < right ? '<' : '>') != std::string_view::npos;
}

Verdict judge(std::string_view guard, const std::vector<Term>& operands) {
  const Term& first = operands[0];
  if (guard == "=?=") {
    return judge_identical(first, operands[1]);
  }
  if (guard == "=?\\=") {
    const Verdict same = judge_identical(first, operands[1]);
    return same == Verdict::Suspends ? same : verdict_of(same == Verdict::Fails);
  }
  if (guard == "ground" || (first.is_variable() && guard != "unknown")) {
    return judge_ground(first);
  }
  const std::map<std::string_view, bool> answers{
      {"unknown", first.is_variable()},
      {"known", true},
      {"integer", first.kind == TermKind::Integer},
      {"compound", first.is_compound()},
      {"list", first.kind == TermKind::List || first.kind == TermKind::Nil}};
  return verdict_of(answers.at(guard));
}

Choice choose(const std::vector<frontend::Clause>& clauses, const std::vector<Term>& goal) {
  Choice choice;
  for (std::size_t index = 0; index < clauses.size() && !choice.clause; ++index) {
    const Attempt attempt(clauses[index], goal, !choice.waits.empty());
    if (attempt.verdict() == Verdict::Succeeds) {
      choice.clause = index;
    } else if (attempt.verdict() == Verdict::Suspends) {
      const auto is_otherwise = [](const frontend::Call& guard) {
        return guard.guard == BuiltinGuard::Otherwise;
      };
      choice.waits.push_back(attempt.readers());
      choice.comes_last.push_back(std::ranges::any_of(clauses[index].guards, is_otherwise));
    }
  }
  return choice;
}

}  // namespace glp2cpp::matching_table
