// Expands type references into states of the automaton, each instantiation of a template once.
//
// Expansion reports nothing by itself, since inference tries instantiations that it then
// discards. A state that is not deterministic is marked as a flaw, for its user to report.
#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "frontend/diagnostics.hpp"
#include "frontend/program.hpp"
#include "typecheck/automaton.hpp"
#include "typecheck/definitions.hpp"

namespace glp2cpp::typecheck {

// A type for each parameter of a definition or declaration.
using Bindings = std::vector<Type>;

class Expander {
 public:
  Expander(const frontend::Program& program, Automaton& automaton)
      : program_(program), automaton_(automaton) {}

  // Expands every definition, templates at their abstract types, and reports what is wrong.
  void check_definitions(frontend::Diagnostics& diagnostics);

  Type type(frontend::TypeId id) const { return definition_types_[id]; }

  std::vector<Type> expand(std::span<const frontend::TypeExpr> references,
                           const Bindings& bindings);

  // The abstract types of these parameters.
  Bindings abstract(const std::vector<std::string>& parameters);

  // Reports a flaw at a use of it, and the same only if nothing has reported it yet.
  void report_flaw(StateId flaw, frontend::SourceRange use,
                   frontend::Diagnostics& diagnostics) const;
  void report_new_flaw(StateId flaw, frontend::SourceRange use, frontend::Diagnostics& diagnostics);

  // Counts new states and alternatives, and says whether they are within the limits.
  bool has_room(std::size_t states, std::size_t alternatives);

  // Past a limit, new instantiations expand to `kUnknown`. This reports it at `use`, once.
  void report_limit(frontend::SourceRange use, frontend::Diagnostics& diagnostics);
  void forget_limit_report() { is_limit_reported_ = false; }
  bool is_past_limit() const { return is_past_limit_; }

 private:
  // A state that has yet to get its alternatives.
  struct Draft {
    std::span<const frontend::TypeExpr> alternatives;
    Bindings bindings;

    // For each alternative in turn: the type it refers to, or the arguments of its structure.
    std::vector<Type> parts;
  };

  Type resolve(const frontend::TypeExpr& type, const Bindings& bindings, frontend::TypeId owner);
  Type instantiate(frontend::TypeId id, Bindings arguments);
  StateId add_draft(State state, std::span<const frontend::TypeExpr> alternatives,
                    const Bindings& bindings);
  void complete_drafts();
  void resolve_parts(StateId id, Draft& draft);
  void flatten(StateId id, const Draft& draft, const std::vector<bool>& is_flat);
  void mark_flaw(StateId id, frontend::Report report);

  const frontend::Program& program_;
  Automaton& automaton_;
  Definitions definitions_;
  frontend::Store<frontend::TypeId, Type> definition_types_;
  std::map<std::pair<frontend::TypeId, Bindings>, StateId> instances_;
  std::unordered_map<std::string, StateId> abstract_types_;

  // The drafts are the last states of the automaton, from `first_draft_` on.
  std::deque<Draft> drafts_;
  StateId first_draft_{};

  std::map<StateId, frontend::Report> flaws_;
  std::set<StateId> reported_flaws_;
  std::set<frontend::TypeId> flawed_definitions_;

  std::size_t expanded_states_ = 0;
  std::size_t alternatives_ = 0;
  bool is_past_limit_ = false;
  bool is_limit_reported_ = false;
};

}  // namespace glp2cpp::typecheck
