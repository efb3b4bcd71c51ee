#include "typecheck/procedure_check.hpp"
#include "typecheck/activation.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "typecheck/clause_errors.hpp"
#include "typecheck/coverage.hpp"
#include "typecheck/inference.hpp"
#include "typecheck/srsw.hpp"
#include "typecheck/warnings.hpp"

namespace glp2cpp::typecheck {
namespace {

TypedClause typed_clause(const ModedClause& moded) {
  Types& types = moded.environment().types;
  TypedClause typed;
  for (const VariableId id : moded.clause().variables.ids()) {
    TypedVariable variable;
    variable.is_licensed_by_type = moded.is_licensed_by_type(id);
    if (moded.supplier(id) != nullptr && !types.automaton[moded.value(id)].reaches.unknown) {
      variable.value = moded.value(id);
    }
    if (types.subtyping.is_subtype(variable.value, state_of(Primitive::Integer))) {
      variable.kind = ValueKind::Integer;
    } else if (types.subtyping.is_subtype(variable.value, state_of(Primitive::Real))) {
      variable.kind = ValueKind::Real;
    }
    typed.variables.add(variable);
  }
  return typed;
}

// Notes the types that abstract parameters would have to be for a clause's errors to go away.
void add_forced_types(const ModedClause& moded, std::vector<Offer>& forced) {
  Environment& environment = moded.environment();
  const auto force = [&](StateId abstract, StateId actual) {
    for (const Offer& offer : environment.types.offers.of({abstract}, {actual})) {
      if (offer.type.state != offer.parameter &&
          std::find(forced.begin(), forced.end(), offer) == forced.end()) {
        forced.push_back(offer);
      }
    }
  };
  for (const Occurrence& occurrence : moded.occurrences()) {
    if (moded.is_too_narrow(occurrence)) {
      force(occurrence.type.state, moded.value(occurrence.term->variable));
      force(moded.value(occurrence.term->variable), occurrence.type.state);
    }
  }
  for (const EmptyMeet& empty : moded.empty_meets()) {
    force(empty.value, moded.occurrences()[empty.occurrence].type.state);
  }
  for (const ModedGoal& goal : moded.goals()) {
    if (goal.kind != ModedGoal::Kind::Inferred) {
      continue;
    }
    const Callee& callee = environment.callees[goal.signature->procedure];
    const Bindings bindings = environment.instance(*goal.signature, goal.bindings).bindings;
    for (const Offer& offer : callee.forced) {
      if (!environment.types.automaton[offer.type].reaches.parameter) {
        force(bindings[callee.signature.index_of_parameter(offer.parameter)].state,
              offer.type.state);
      }
    }
  }
}

bool has_parameter_in_union(const Automaton& automaton, std::span<const Type> types) {
  return std::any_of(types.begin(), types.end(),
                     [&](Type type) { return automaton[type].reaches.parameter_in_union; });
}

void add_uses(const ModedClause& moded, Verdict& verdict) {
  Environment& environment = moded.environment();
  for (const ModedGoal& goal : moded.goals()) {
    if (goal.part != Part::Body || goal.signature == nullptr || goal.signature->is_faulty) {
      continue;
    }
    const Callee& callee = environment.callees[goal.signature->procedure];
    if (goal.kind != ModedGoal::Kind::Recursive && !callee.signature.parameters.empty()) {
      verdict.uses.push_back(environment.instance(*goal.signature, goal.bindings));
      verdict.is_sensitive = verdict.is_sensitive || callee.is_sensitive;
    }
  }
}

class ProcedureChecker {
 public:
  ProcedureChecker(Environment& environment, const Instance& instance, Extent extent)
      : environment_(environment),
        id_(instance.procedure),
        procedure_(environment.program.procedures[id_]),
        signature_(environment.callees[id_].signature),
        arguments_(environment.arguments(signature_, instance.bindings)),
        is_abstract_(!instance.bindings.empty() && instance.bindings == signature_.parameters),
        extent_(extent),
        has_misfit_(arguments_.size()) {}

  ProcedureCheck run() && {
    const Automaton& automaton = environment_.types.automaton;
    result_.verdict.is_sensitive = has_parameter_in_union(automaton, arguments_);
    for (const frontend::Clause& clause : procedure_.clauses) {
      check(clause);
    }
    for (std::size_t index = 0; index < arguments_.size(); ++index) {
      // A misspelt constant leaves a gap that is no error of its own.
      if (!procedure_.is_incomplete && !has_misfit_[index]) {
        check_coverage(automaton, procedure_, arguments_, index, result_.found);
      }
    }
    if (extent_ == Extent::Whole && !result_.found.has_errors() && !procedure_.is_incomplete &&
        !procedure_.is_from_root()) {
      warn_of_unreachable_clauses(automaton, procedure_, arguments_, result_.found);
      warn_of_unproduced_outputs(procedure_, id_, arguments_, result_.found);
    }
    return std::move(result_);
  }

 private:
  void check(const frontend::Clause& clause) {
    if (!clause.before_unfolding) {
      check(clause, result_.found);
      return;
    }
    Diagnostics found;
    check(clause, found);
    if (!found.has_errors() || !report_modes_as_written(*clause.before_unfolding)) {
      emit_copies(found, result_.found);
    }
  }

  // Unfolding turns a misplaced `?` into terms that the user never wrote. With the defined guards
  // taken as goals, their declarations show it where it is.
  bool report_modes_as_written(frontend::Clause clause) {
    const auto is_defined = [](const frontend::Call& guard) { return guard.procedure.has_value(); };
    std::copy_if(clause.guards.begin(), clause.guards.end(), std::back_inserter(clause.body),
                 is_defined);
    std::erase_if(clause.guards, is_defined);
    const std::size_t before = result_.found.error_count();
    report_wrong_modes({ModedClause(environment_, clause, arguments_), id_, result_.found});
    return result_.found.error_count() != before;
  }

  void check(const frontend::Clause& clause, Diagnostics& found) {
    const std::size_t before = found.error_count();
    const std::optional<frontend::Clause> posting = with_posted_goals(environment_.program, clause);
    ModedClause moded(environment_, posting ? *posting : clause, arguments_);
    infer_bindings(moded);
    const Explained explained = report_clause_errors({moded, id_, found});
    add_uses(moded, result_.verdict);
    if (found.error_count() != before) {
      note_errors(moded);
    }
    if (extent_ == Extent::Whole) {
      check_srsw(moded, explained, found);
      check_identities(environment_, clause, found);
      result_.clauses.push_back(typed_clause(moded));
      if (found.error_count() == before && !procedure_.is_from_root()) {
        warn_of_loopholes(moded, found);
        warn_of_premature_guards(moded, found);
        warn_of_unevaluated_operands(moded, found);
      }
    }
  }

  void note_errors(const ModedClause& moded) {
    for (const Misfit& misfit : moded.head_misfits()) {
      has_misfit_[misfit.site.argument] = true;
    }
    for (const Occurrence& occurrence : moded.occurrences()) {
      const Site site = occurrence.site;
      if (occurrence.has_wrong_mode() &&
          (site.part == Part::Head || moded.goal_at(site).call->procedure == id_)) {
        result_.suspect_arguments.insert(site.argument);
      }
    }
    if (is_abstract_) {
      add_forced_types(moded, result_.verdict.forced);
    }
  }

  Environment& environment_;
  ProcedureId id_;
  const frontend::Procedure& procedure_;
  const Signature& signature_;
  std::vector<Type> arguments_;
  bool is_abstract_;
  Extent extent_;
  std::vector<bool> has_misfit_;
  ProcedureCheck result_;
};

}  // namespace

ProcedureCheck check_procedure(Environment& environment, const Instance& instance, Extent extent) {
  return ProcedureChecker(environment, instance, extent).run();
}

}  // namespace glp2cpp::typecheck
