// The call graph's cycles, and the habit of each.
//
// A habit only advises the scheduler which interrupted goal to resume first. Any habit is sound
// for any procedure, so these rules may be rough.
#include <algorithm>
#include <limits>
#include <span>

#include "codegen/plan.hpp"

namespace glp2cpp::codegen {
namespace {

using Cycle = std::vector<ProcedureId>;

std::vector<ProcedureId> callees_of(const Plan& plan, ProcedureId id) {
  std::vector<ProcedureId> callees;
  for (const frontend::Clause& clause : plan.program().procedures[id].clauses) {
    for (const frontend::Call& call : clause.body) {
      if (call.procedure && plan.procedures[*call.procedure].role == Role::Function) {
        callees.push_back(*call.procedure);
      }
    }
  }
  return callees;
}

// Tarjan's algorithm, with its own stack. Callees come out first.
class CycleFinder {
 public:
  explicit CycleFinder(const Plan& plan) : plan_(plan), lowest_(plan.procedures.size()) {}

  std::vector<Cycle> find() {
    for (const ProcedureId id : plan_.procedures.ids()) {
      if (plan_.procedures[id].role == Role::Function && lowest_[index_of(id)] == 0) {
        search(id);
      }
    }
    return std::move(cycles_);
  }

 private:
  struct Visit {
    ProcedureId id;
    std::size_t depth;
    std::vector<ProcedureId> callees;
  };

  Visit enter(ProcedureId id) {
    open_.push_back(id);
    lowest_[index_of(id)] = open_.size();
    return {id, open_.size(), callees_of(plan_, id)};
  }

  void search(ProcedureId start) {
    std::vector<Visit> visits{enter(start)};
    while (!visits.empty()) {
      Visit& visit = visits.back();
      std::size_t& lowest = lowest_[index_of(visit.id)];
      if (visit.callees.empty()) {
        if (lowest == visit.depth) {
          close(visit.depth);
        }
        visits.pop_back();
      } else if (lowest_[index_of(visit.callees.back())] == 0) {
        visits.push_back(enter(visit.callees.back()));
      } else {
        lowest = std::min(lowest, lowest_[index_of(visit.callees.back())]);
        visit.callees.pop_back();
      }
    }
  }

  void close(std::size_t depth) {
    Cycle& cycle = cycles_.emplace_back();
    for (; open_.size() >= depth; open_.pop_back()) {
      cycle.push_back(open_.back());
      lowest_[index_of(open_.back())] = std::numeric_limits<std::size_t>::max();
    }
  }

  const Plan& plan_;
  std::vector<std::size_t> lowest_;
  std::vector<ProcedureId> open_;
  std::vector<Cycle> cycles_;
};

// What the recursive clauses of a cycle do.
struct Traits {
  bool divides = false;
  bool consumes = false;
  bool produces = false;
};

// A list, or a structure within one of its own type, at a consumed position.
bool takes_apart(const typecheck::Automaton& automaton, const Term& term, typecheck::Type type) {
  if (!term.is_compound() || !type.is_consumed()) {
    return false;
  }
  if (term.kind == TermKind::List) {
    return true;
  }
  for (std::size_t index = 0; index < term.arguments.size(); ++index) {
    const auto field = automaton.step(type, term.text, term.arguments.size(), index);
    if (field &&
        (field->state == type.state || takes_apart(automaton, term.arguments[index], *field))) {
      return true;
    }
  }
  return false;
}

bool can_carry_output(const typecheck::Automaton& automaton, typecheck::Type type) {
  const typecheck::State& state = automaton[type];
  return type.is_consumed() ? state.reaches.inversion : !state.licenses_readers();
}

bool is_handed_on(const Term& argument, const frontend::Call& call) {
  return std::any_of(call.arguments.begin(), call.arguments.end(), [&](const Term& other) {
    return argument.is_variable() && other.is_variable() && other.variable == argument.variable;
  });
}

void study_clause(const Plan& plan, ProcedureId id, const frontend::Clause& clause,
                  Traits& traits) {
  std::vector<const frontend::Call*> recursions;
  for (const frontend::Call& call : clause.body) {
    if (call.procedure && plan.procedures[*call.procedure].cycle == plan.procedures[id].cycle) {
      recursions.push_back(&call);
    }
  }
  traits.divides = traits.divides || recursions.size() > 1;
  const typecheck::Automaton& automaton = plan.typed.automaton();
  for (std::size_t index = 0; index < clause.head.size() && !recursions.empty(); ++index) {
    const typecheck::Type type = plan.typed.procedure(id).arguments[index];
    const Term& argument = clause.head[index];
    traits.consumes = traits.consumes || takes_apart(automaton, argument, type);
    traits.produces = traits.produces || (can_carry_output(automaton, type) &&
                                          !is_handed_on(argument, *recursions[0]));
  }
}

Habit habit_of(const Traits& traits, bool starts_producer) {
  if (traits.divides) {
    return Habit::Divider;
  }
  if (traits.consumes) {
    return starts_producer ? Habit::Plain : Habit::Consumer;
  }
  return traits.produces ? Habit::Producer : Habit::Plain;
}

}  // namespace

void study_recursion(Plan& plan) {
  // Cycle 0 stands for all that are not functions.
  std::vector<bool> reaches_producer{false};
  for (const Cycle& cycle : CycleFinder(plan).find()) {
    const std::size_t number = reaches_producer.size();
    for (const ProcedureId id : cycle) {
      plan.procedures[id].cycle = number;
    }
    Traits traits;
    std::size_t height = 0;
    bool starts_producer = false;
    for (const ProcedureId id : cycle) {
      for (const frontend::Clause& clause : plan.program().procedures[id].clauses) {
        study_clause(plan, id, clause, traits);
      }
      for (const ProcedureId callee : callees_of(plan, id)) {
        if (const ProcedurePlan& called = plan.procedures[callee]; called.cycle != number) {
          height = std::max(height, called.height + 1);
          starts_producer = starts_producer || reaches_producer[called.cycle];
        }
      }
    }
    const Habit habit = habit_of(traits, starts_producer);
    for (const ProcedureId id : cycle) {
      plan.procedures[id].height = height;
      plan.procedures[id].habit = habit;
    }
    reaches_producer.push_back(starts_producer || habit == Habit::Producer);
  }
}

}  // namespace glp2cpp::codegen
