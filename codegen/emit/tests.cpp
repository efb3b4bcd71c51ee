#include "codegen/emit/tests.hpp"

#include "codegen/emit/arithmetic.hpp"

namespace glp2cpp::codegen {
namespace {

std::string type_guard_text(Guard guard, const std::string& term) {
  if (guard == Guard::Unknown) {
    return fmt::format("is_variable(e.resolve({}))", term);
  }
  if (guard == Guard::List) {
    return fmt::format("is_list({0}) || {0} == kNil", term);
  }
  const std::string_view name = guard_name(guard);
  return fmt::format("{}{}({})", name.starts_with("is_") ? "" : "is_", name, term);
}

// `has_integers` says that the tests of the matching tree came before.
std::vector<Leaf> leaves_of(Scope& scope, const Condition& condition, bool has_integers) {
  std::vector<Leaf> leaves;
  for (const Operand& operand : condition.operands) {
    Leaf& leaf = leaves.emplace_back(Leaf{scope.given(operand), operand.constant, "", ""});
    if (operand.constant == nullptr) {
      leaf.variable = scope.variable(operand.position);
      const bool is_tested = has_integers && scope.is_integer(operand.position);
      leaf.integer = is_tested ? scope.integer(operand.position) : "";
    }
  }
  return leaves;
}

std::string step_test(Scope& scope, const Shortcut::Step& step) {
  if (step.kind == Shortcut::Step::Kind::Small) {
    return call_text("is_small", {scope.variable(step.position)});
  }
  if (step.kind == Shortcut::Step::Kind::Key) {
    return key_test(scope, step.position, step.key);
  }
  const Condition& comparison = scope.function.matrix.conditions[step.condition];
  const std::string test = condition_text(comparison, leaves_of(scope, comparison, false));
  return step.outcome ? test : fmt::format("!({})", test);
}

}  // namespace

std::string key_test(Scope& scope, PositionId position, const Key& key) {
  const std::string& term = scope.variable(position);
  switch (key.kind) {
    case Key::Kind::Cell:
      return fmt::format("is_list({})", term);
    case Key::Kind::Structure:
      return fmt::format("has_header({}, {})", term, scope.symbols.header(key));
    case Key::Kind::Nil:
      return term + " == kNil";
    case Key::Kind::String:
      return fmt::format("{} == atom({})", term, scope.symbols.atom_number(key.text));
    case Key::Kind::Real:
      return fmt::format("is_real({0}) && real_value({0}) == {1}", term, real_literal(key.real));
    default:
      break;
  }
  const std::string value = integer_literal(key.integer);
  return glp::detail::fits_small(key.integer)
             ? fmt::format("{} == small({})", term, value)
             : fmt::format("is_integer({0}) && integer_value({0}) == {1}", term, value);
}

std::string condition_test(Scope& scope, const Condition& condition) {
  std::vector<std::string> terms;
  terms.reserve(condition.operands.size());
  for (const Operand& operand : condition.operands) {
    terms.push_back(scope.given(operand));
  }
  switch (condition.kind) {
    case Condition::Kind::Open:
      return call_text("is_open", terms);
    case Condition::Kind::NotWriter:
      return call_text("!is_writer", terms);
    case Condition::Kind::Ground:
      return call_text("e.holds_ground", terms);
    case Condition::Kind::NoEarlierClauseWaits:
      return fmt::format("!{}", scope.use("one_waits"));
    case Condition::Kind::TypeGuard:
      return type_guard_text(condition.guard, terms[0]);
    case Condition::Kind::Precedes:
      return call_text("e.precedes", terms);
    case Condition::Kind::Identical:
      return call_text("e.identical", terms);
    default:
      return condition_text(condition, leaves_of(scope, condition, true));
  }
}

std::string shortcut_test(Scope& scope, const Shortcut& shortcut) {
  std::vector<std::string> tests;
  tests.reserve(shortcut.steps.size());
  for (const Shortcut::Step& step : shortcut.steps) {
    tests.push_back(step_test(scope, step));
  }
  return joined(tests, " && ");
}

}  // namespace glp2cpp::codegen
