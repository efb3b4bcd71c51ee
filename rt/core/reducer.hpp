// Reduces a goal by the paper's whole matching table, clause by clause.
//
// This is the cold path that all procedures share. A matching tree hands a goal over when it meets
// what the types do not promise, such as a term at a produced position, or a guard that needs the
// scheduler. The body's goals are queued, and so return to compiled code.
#pragma once

#include <unordered_map>
#include <vector>

#include "rt/core/frame.hpp"
#include "rt/core/guards.hpp"

namespace glp::detail {

class Reducer {
 public:
  explicit Reducer(Machine& machine) : machine_(machine), frame_(machine) {}

  // `has_turn` says that the goal came from a queue, so no caller is waiting to go on.
  void reduce(Term* goal, bool has_turn);

  std::vector<Term> blockers(Term* goal);

  // A wrapper is a goal that brings the goal inside it back here, with what it knew last time.
  Term* wrap(Term* goal);
  static Term* unwrap(Term* goal);

  Term build_literal(std::size_t index);

 private:
  // `writer` is `kNil` when no timer is running.
  struct Timer {
    Term writer = kNil;
    bool has_fired = false;
  };

  static void resume_wrapper(Core& core, Term* arguments);
  static const Procedure kWrapper;

  const std::vector<Clause>& clauses_of(const Procedure& procedure);

  void attempt(Term* goal, bool has_turn, Timer timer);
  std::optional<std::size_t> choose(Term* goal, const Circumstances& circumstances);
  Verdict try_clause(const Clause& clause, Term* goal, const Circumstances& circumstances);
  Verdict try_twins(const Circumstances& circumstances);
  Verdict try_guards(const Clause& clause, const Circumstances& circumstances);
  Verdict try_guard(Guard guard, std::span<const Term> operands,
                    const Circumstances& circumstances);
  bool keep_goal_readers(std::vector<Term>& readers);

  void commit(const Procedure& procedure, std::size_t clause_index);
  void call_kernel(const Procedure& kernel, std::uint32_t first);

  void suspend(Term* goal, Timer timer);
  bool still_waits(Term readers, Term frontiers);
  [[nodiscard]] std::vector<Term> needed_readers() const;

  Machine& machine_;
  Frame frame_;
  std::unordered_map<const Procedure*, std::vector<Clause>> clauses_;

  bool some_clause_suspends_ = false;
  Needs goal_needs_;
  Needs clause_needs_;
  Needs guard_needs_;
  std::vector<Term> overwritten_;
};

}  // namespace glp::detail
