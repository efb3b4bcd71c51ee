// GLP has no name for a term that a head takes apart, so a body that passes it on spells it again.
//
// Sound because the matched term has the same functor and the same parts, and the body then holds
// it in their stead. A part that is also used elsewhere must be a constant: a guard marks only the
// pointer that it tests as shared, not the one inside the matched term. For the same reason a term
// is kept only once. A term that could come to lie inside itself is built again, since a printed
// cycle shows which terms are the same one.
#include <algorithm>
#include <map>

#include "codegen/passes/passes.hpp"

namespace glp2cpp::codegen {
namespace {

// Whether a term of this functor can lie below one at this type. In doubt it can.
bool may_nest(const typecheck::Automaton& automaton, typecheck::Type type, const Key& key) {
  constexpr std::size_t kWidestSearch = 256;
  const typecheck::Structure* const top = automaton[type].find(key.text, key.arity);
  if (top == nullptr) {
    return true;
  }
  std::vector<typecheck::Type> below = top->arguments;
  std::set<typecheck::StateId> seen;
  for (std::size_t next = 0; next < below.size(); ++next) {
    const typecheck::State& state = automaton[below[next]];
    if (state.has_wildcard || state.is_term() || state.reaches.parameter ||
        state.find(key.text, key.arity) != nullptr ||
        below.size() + state.structures.size() > kWidestSearch) {
      return true;
    }
    if (seen.insert(below[next].state).second) {
      for (const typecheck::Structure& structure : state.structures) {
        below.insert(below.end(), structure.arguments.begin(), structure.arguments.end());
      }
    }
  }
  return false;
}

class Keeping {
 public:
  Keeping(const Plan& plan, const Matrix& matrix, const Row& row, const Body& body)
      : plan_(plan), matrix_(matrix), uses_(count_uses(body)) {
    for (const Need& need : row.needs) {
      if (need.kind == Need::Kind::Key) {
        matched_.emplace(need.position, need.key);
      }
    }
  }

  void visit(Instruction& instruction) {
    if (instruction.kind == Instruction::Kind::Build) {
      const auto same = std::ranges::find_if(matched_, [&](const auto& one) {
        return one.second == instruction.shape && has_parts(one.first, instruction.operands) &&
               !may_nest(plan_.typed.automaton(), matrix_.positions[one.first].type, one.second);
      });
      if (same != matched_.end()) {
        instruction = {Instruction::Kind::Copy, instruction.results, {Operand::of(same->first)}};
        matched_.erase(same);
      }
    }
    if (instruction.copies_position()) {
      origins_.emplace(instruction.results[0], instruction.operands[0].position);
    }
  }

 private:
  [[nodiscard]] bool has_parts(PositionId whole, const std::vector<Operand>& parts) const {
    for (std::size_t index = 0; index < parts.size(); ++index) {
      if (!is_local_at(parts[index], whole, index) && !is_constant_at(parts[index], whole, index)) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool is_field(PositionId part, PositionId whole, std::size_t index) const {
    return matrix_.positions[part].parent == whole && matrix_.positions[part].index == index;
  }

  [[nodiscard]] bool is_local_at(const Operand& part, PositionId whole, std::size_t index) const {
    const auto origin = origins_.find(part.local);
    if (part.kind != Operand::Kind::Local || origin == origins_.end() ||
        !is_field(origin->second, whole, index)) {
      return false;
    }
    const typecheck::Type type = matrix_.positions[origin->second].type;
    return uses_[index_of(part.local)] == 1 ||
           (type.is_consumed() && plan_.typed.automaton()[type].licenses_readers());
  }

  // Reals are left out, since 0.0 matches -0.0.
  [[nodiscard]] bool is_constant_at(const Operand& part, PositionId whole,
                                    std::size_t index) const {
    if (part.constant == nullptr || part.constant->is_compound() ||
        part.constant->kind == TermKind::Real) {
      return false;
    }
    return std::ranges::any_of(matched_, [&](const auto& one) {
      return is_field(one.first, whole, index) && one.second == key_of(*part.constant);
    });
  }

  const Plan& plan_;
  const Matrix& matrix_;
  std::vector<std::size_t> uses_;
  std::map<PositionId, Key> matched_;
  std::map<LocalId, PositionId> origins_;
};

}  // namespace

Body keep_matched(Body body, const Plan& plan, const Matrix& matrix, const Row& row) {
  Keeping keeping(plan, matrix, row, body);
  for (Instruction& instruction : body.instructions) {
    keeping.visit(instruction);
  }
  return drop_unused(std::move(body));
}

}  // namespace glp2cpp::codegen
