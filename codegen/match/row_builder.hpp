// Turns clauses into the rows of one matrix. Heads are read in matrix.cpp and guards in guards.cpp.
#pragma once

#include "codegen/match/matrix.hpp"

namespace glp2cpp::codegen {

class RowBuilder {
 public:
  RowBuilder(const Plan& plan, ProcedureId id);

  void add_row(const frontend::Clause& clause, const typecheck::TypedClause& typed);
  Matrix finish() { return std::move(matrix_); }

 private:
  PositionId field_of(PositionId parent, const Key& key, std::size_t index);
  [[nodiscard]] const typecheck::State& state_at(PositionId position) const;
  [[nodiscard]] bool is_consumed(PositionId position) const;

  void read_pattern(const Term& term, PositionId position);
  void read_list(const Term& list, PositionId position);
  void read_writer(const Term& writer, PositionId position);
  void check_produced_writers();
  void mark_fillable(std::span<Need> needs) const;

  void need_key(PositionId position, const Key& key);
  void need_bound(PositionId position, Expect expect);
  void need(Condition condition, bool outcome = true);
  void need(Condition::Kind kind, PositionId position);

  // Each is false if the guard has to be left to the reducer.
  bool read_guard(const frontend::Call& call);
  bool read_type_guard(Guard guard, const Term& argument);
  bool read_ground(const Term& argument);
  bool read_comparison(Guard guard, const std::vector<Term>& sides);
  bool read_pair(Guard guard, const std::vector<Term>& arguments);

  void need_identical(Operand left, Operand right, bool outcome);
  void need_divisors(const Expression& expression, const std::vector<Operand>& operands);
  [[nodiscard]] std::optional<Operand> operand_for(const Term& term) const;
  std::optional<Expression> expression_for(const Term& term, std::vector<Operand>& operands);

  const Plan& plan_;
  ProcedureId id_;
  Matrix matrix_;
  std::map<std::tuple<PositionId, Key, std::size_t>, PositionId> fields_;
  std::map<std::string, ConditionId> conditions_;

  Row row_;
  const typecheck::TypedClause* typed_ = nullptr;
  std::vector<std::pair<PositionId, PositionId>> twins_;
  std::vector<PositionId> untyped_writers_;
};

// The one primitive that all of a state's terms lie within, as far as arithmetic cares.
Expect expectation_of(const typecheck::State& state);

}  // namespace glp2cpp::codegen
