// Reading heads.
#include <fmt/core.h>

#include <algorithm>

#include "codegen/match/row_builder.hpp"
#include "frontend/print.hpp"
#include "typecheck/subtyping.hpp"

namespace glp2cpp::codegen {
namespace {

using typecheck::Primitive;

// A clause with more terms than this to match or build would make the C++ compiler crawl.
constexpr std::size_t kLargestCompiledClause = 1000;

// Ground terms that are only built count as one, since they are built once, from data.
std::size_t compiled_size(const Term& term, bool is_matched) {
  std::size_t size = 1;
  if (is_matched || operation_of(term) || !is_ground(term)) {
    for (const Term& argument : term.arguments) {
      size += compiled_size(argument, is_matched);
    }
  }
  return size;
}

std::size_t compiled_size(const frontend::Clause& clause, std::span<const typecheck::Type> types) {
  std::size_t size = 0;
  for (std::size_t index = 0; index < types.size(); ++index) {
    size += compiled_size(clause.head[index], types[index].is_consumed());
  }
  for (const auto* calls : {&clause.guards, &clause.body}) {
    for (const frontend::Call& call : *calls) {
      ++size;
      for (const Term& argument : call.arguments) {
        size += compiled_size(argument, false);
      }
    }
  }
  return size;
}

std::string promises_of(const Expression& expression) {
  std::string promises = fmt::format(" {}", index_of(expression.promised));
  for (const Expression& part : expression.parts) {
    promises += promises_of(part);
  }
  return promises;
}

// Whether some binding of parameters could make a value of the one type belong to the other.
bool may_fit_an_instance(const typecheck::State& value, const typecheck::State& place) {
  return place.reaches.parameter || !value.parameters.empty() ||
         (value.reaches.parameter && !place.structures.empty());
}

}  // namespace

Expect expectation_of(const typecheck::State& state) {
  const auto is_all = [&state](Primitive primitive) {
    const auto within =
        std::count_if(state.constants.begin(), state.constants.end(),
                      [&](const auto& one) { return one.primitive() == primitive; });
    const std::size_t count = static_cast<std::size_t>(within) + (state.has(primitive) ? 1 : 0);
    return count > 0 && count == state.alternative_count();
  };
  if (state.has_wildcard || !state.structures.empty() || state.primitives == 0) {
    return Expect::Value;
  }
  if (is_all(Primitive::Integer)) {
    return Expect::Integer;
  }
  return is_all(Primitive::Real) ? Expect::Real : Expect::Value;
}

RowBuilder::RowBuilder(const Plan& plan, ProcedureId id) : plan_(plan), id_(id) {
  for (const typecheck::Type type : plan.typed.procedure(id).arguments) {
    matrix_.positions.add({std::nullopt, {}, matrix_.positions.size(), type});
  }
}

// Where the automaton has no such field, the procedure inspects a parameter, and nothing is known.
PositionId RowBuilder::field_of(PositionId parent, const Key& key, std::size_t index) {
  const auto [entry, is_new] = fields_.try_emplace({parent, key, index});
  if (is_new) {
    const typecheck::Type outer = matrix_.positions[parent].type;
    const typecheck::Type type = plan_.typed.automaton()
                                     .step(outer, key.text, key.arity, index)
                                     .value_or(typecheck::Type().dual());
    entry->second = matrix_.positions.add({parent, key, index, type});
  }
  return entry->second;
}

const typecheck::State& RowBuilder::state_at(PositionId position) const {
  return plan_.typed.automaton()[matrix_.positions[position].type];
}

bool RowBuilder::is_consumed(PositionId position) const {
  return matrix_.positions[position].type.is_consumed();
}

void RowBuilder::need_key(PositionId position, const Key& key) {
  if (const Expect expect = expectation_of(state_at(position)); expect != Expect::Value) {
    need_bound(position, expect);
  }
  row_.needs.push_back({Need::Kind::Key, position, key});
}

void RowBuilder::need_bound(PositionId position, Expect expect) {
  row_.needs.push_back({Need::Kind::Bound, position, {}, expect});
}

// Equal conditions share an id, and so are tested once.
void RowBuilder::need(Condition condition, bool outcome) {
  std::string identity = print_condition(matrix_, condition);
  for (const Expression& side : condition.sides) {
    identity += promises_of(side);
  }
  const auto [entry, is_new] = conditions_.try_emplace(identity + (condition.is_subtle ? "?" : ""));
  if (is_new) {
    entry->second = matrix_.conditions.add(std::move(condition));
  }
  row_.needs.push_back({Need::Kind::Condition, {}, {}, {}, entry->second, outcome});
}

void RowBuilder::need(Condition::Kind kind, PositionId position) {
  need({kind, {}, {Operand::of(position)}, {}});
}

void RowBuilder::read_pattern(const Term& term, PositionId position) {
  if (!is_consumed(position) || (term.is_variable() && term.is_reader)) {
    row_.fills.push_back({position, &term});
  } else if (term.is_variable()) {
    read_writer(term, position);
  } else if (term.kind == TermKind::List) {
    read_list(term, position);
  } else {
    const Key key = key_of(term);
    need_key(position, key);
    for (std::size_t index = 0; index < term.arguments.size(); ++index) {
      read_pattern(term.arguments[index], field_of(position, key, index));
    }
  }
}

void RowBuilder::read_list(const Term& list, PositionId position) {
  const Key key = key_of(list);
  const std::span<const Term> items = list.items();
  for (auto item = items.begin(); item != items.end(); ++item) {
    if (!is_consumed(position)) {
      Term rest = frontend::make_list({item, items.end()}, list.tail(), list.range);
      matrix_.made_terms.push_back(std::make_unique<const Term>(std::move(rest)));
      read_pattern(*matrix_.made_terms.back(), position);
      return;
    }
    need_key(position, key);
    read_pattern(*item, field_of(position, key, 0));
    position = field_of(position, key, 1);
  }
  read_pattern(list.tail(), position);
}

// A head's writer does not match a goal's. Only below a wildcard may a well-behaved goal have one
// at a consumed position; elsewhere one is passed along unseen.
void RowBuilder::read_writer(const Term& writer, PositionId position) {
  if (matrix_.positions[position].parent && state_at(position).has_wildcard) {
    untyped_writers_.push_back(position);
  }
  std::optional<PositionId>& source = row_.sources[index_of(writer.variable)];
  if (source) {
    twins_.emplace_back(*source, position);
  } else {
    source = position;
  }
}

// A writer that stands alone at a produced position must be a repeat, and gives its value.
void RowBuilder::check_produced_writers() {
  for (const Fill& fill : row_.fills) {
    if (fill.term->is_writer() && !row_.sources[index_of(fill.term->variable)]) {
      row_.is_irregular = true;
    }
  }
}

// Guards see what the head assigns. The runtime notices a goal that holds the writer as a whole
// argument; for one further down, only the types can tell that it may.
void RowBuilder::mark_fillable(std::span<Need> needs) const {
  typecheck::Subtyping subtyping(plan_.typed.automaton());
  for (Need& need : needs) {
    const auto fits = [&](const Fill& fill) {
      const Position& filled = matrix_.positions[fill.position];
      return filled.parent &&
             (may_fit_an_instance(state_at(fill.position), state_at(need.position)) ||
              subtyping.is_subtype(filled.type.state, matrix_.positions[need.position].type.state));
    };
    need.may_be_filled =
        need.kind == Need::Kind::Bound && std::any_of(row_.fills.begin(), row_.fills.end(), fits);
  }
}

void RowBuilder::add_row(const frontend::Clause& clause, const typecheck::TypedClause& typed) {
  row_ = {};
  row_.sources.resize(clause.variables.size());
  typed_ = &typed;
  twins_.clear();
  untyped_writers_.clear();
  if (compiled_size(clause, plan_.typed.procedure(id_).arguments) > kLargestCompiledClause) {
    row_.is_irregular = true;
    matrix_.rows.push_back(std::move(row_));
    return;
  }
  for (std::size_t index = 0; index < clause.head.size(); ++index) {
    read_pattern(clause.head[index], static_cast<PositionId>(index));
  }
  check_produced_writers();
  for (const PositionId position : untyped_writers_) {
    need(Condition::Kind::NotWriter, position);
  }
  const std::size_t head_needs = row_.needs.size();
  for (const auto& [first, second] : twins_) {
    need_identical(Operand::of(first), Operand::of(second), true);
  }
  // Comparisons go last, because they expect the kinds that the other guards narrow to.
  for (const bool compares : {false, true}) {
    for (const frontend::Call& guard : clause.guards) {
      if (frontend::is_arithmetic(*guard.guard) == compares && !read_guard(guard)) {
        row_.is_irregular = true;
      }
    }
  }
  mark_fillable(std::span(row_.needs).subspan(head_needs));
  for (const Fill& fill : row_.fills) {
    const Position& position = matrix_.positions[fill.position];
    if (position.parent || !plan_.procedures[id_].is_output[position.index]) {
      need(Condition::Kind::Open, fill.position);
    }
  }
  matrix_.rows.push_back(std::move(row_));
}

Matrix build_matrix(const Plan& plan, ProcedureId id) {
  RowBuilder builder(plan, id);
  const std::vector<frontend::Clause>& clauses = plan.program().procedures[id].clauses;
  for (std::size_t index = 0; index < clauses.size(); ++index) {
    builder.add_row(clauses[index], plan.typed.procedure(id).clauses[index]);
  }
  return builder.finish();
}

std::string print_position(const Matrix& matrix, PositionId id) {
  const Position& position = matrix.positions[id];
  if (!position.parent) {
    return fmt::format("arg{}", position.index + 1);
  }
  const std::string parent = print_position(matrix, *position.parent);
  if (position.parent_key.kind == Key::Kind::Cell) {
    return parent + (position.index == 0 ? ".head" : ".tail");
  }
  return fmt::format("{}.{}.{}", parent, print_key(position.parent_key), position.index + 1);
}

std::string print_condition(const Matrix& matrix, const Condition& condition) {
  std::vector<std::string> operands;
  for (const Operand& operand : condition.operands) {
    operands.push_back(operand.constant != nullptr ? frontend::print_term(*operand.constant, {})
                                                   : print_position(matrix, operand.position));
  }
  switch (condition.kind) {
    case Condition::Kind::Open:
      return operands[0] + " is an unbound writer";
    case Condition::Kind::NotWriter:
      return operands[0] + " is no writer";
    case Condition::Kind::Ground:
      return fmt::format("ground({})", operands[0]);
    case Condition::Kind::NoEarlierClauseWaits:
      return "no earlier clause waits";
    case Condition::Kind::TypeGuard:
      return fmt::format("{}({})", guard_name(condition.guard), operands[0]);
    case Condition::Kind::NonZero:
      return print_expression(condition.sides[0], operands) + " is not zero";
    case Condition::Kind::Comparison:
      return fmt::format("{} {} {}", print_expression(condition.sides[0], operands),
                         guard_name(condition.guard),
                         print_expression(condition.sides[1], operands));
    default:
      return fmt::format("{} {} {}", operands[0], guard_name(condition.guard), operands[1]);
  }
}

bool is_within(const Matrix& matrix, PositionId position, PositionId ancestor) {
  std::optional<PositionId> current = position;
  while (current && *current != ancestor) {
    current = matrix.positions[*current].parent;
  }
  return current.has_value();
}

std::vector<PositionId> positions_read(const Matrix& matrix, const Need& need) {
  if (need.kind != Need::Kind::Condition) {
    return {need.position};
  }
  std::vector<PositionId> positions;
  for (const Operand& operand : matrix.conditions[need.condition].operands) {
    if (operand.kind == Operand::Kind::Position) {
      positions.push_back(operand.position);
    }
  }
  return positions;
}

}  // namespace glp2cpp::codegen
