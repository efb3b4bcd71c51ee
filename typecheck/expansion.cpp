#include "typecheck/expansion.hpp"

#include <fmt/core.h>

#include "typecheck/graph.hpp"
#include "typecheck/limits.hpp"
#include "typecheck/reports.hpp"
#include "typecheck/unions.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::TypeExpr;
using frontend::TypeId;
using frontend::TypeKind;

constexpr Diagnostic2 kClashingAlternatives{Severity::Error, "clashing-alternatives",
                                            "the alternatives of `{0}` {1}"};
constexpr Diagnostic2 kInputAlternative{
    Severity::Error, "input-alternative",
    "the input type `{1}` cannot be one of several alternatives of `{0}`"};
constexpr frontend::Diagnostic<std::size_t, std::size_t> kTypeTooLarge{
    Severity::Error, "type-too-large",
    "the types expand past the limit of {0} instantiations or {1} alternatives"};

Constant constant_alternative(const TypeExpr& shape) {
  switch (shape.kind) {
    case TypeKind::IntegerConstant:
      return {ConstantKind::Integer, shape.integer, 0, {}};
    case TypeKind::RealConstant:
      return {ConstantKind::Real, 0, shape.real, {}};
    case TypeKind::StringConstant:
      return {ConstantKind::String, 0, 0, shape.text};
    default:
      return {};
  }
}

Report clash_report(const std::string& name, const Clash& clash) {
  return Diagnostics()
      .emit(kClashingAlternatives, clash.second, name, clash.reason)
      .note(clash.first, "it clashes with this alternative")
      .hint("the functor or constant at the top of a term must select one alternative");
}

}  // namespace

void Expander::check_definitions(Diagnostics& diagnostics) {
  definitions_ = survey_definitions(program_, diagnostics);
  for (const TypeId id : program_.types.ids()) {
    definition_types_.add(instantiate(id, abstract(program_.types[id].parameters)));
    complete_drafts();
    report_limit(program_.types[id].name_range, diagnostics);
  }

  // A definition that is flawed as it stands is reported there, and at none of its uses.
  for (const auto& [flaw, report] : flaws_) {
    const TypeId id = automaton_[flaw].definition;
    if (type(id).state == flaw) {
      emit_copy(report, diagnostics);
      flawed_definitions_.insert(id);
    }
  }
  for (const TypeId id : program_.types.ids()) {
    if (const std::optional<StateId> flaw = automaton_[type(id)].reaches.flaw) {
      report_new_flaw(*flaw, program_.types[id].name_range, diagnostics);
    }
  }
}

std::vector<Type> Expander::expand(std::span<const TypeExpr> references, const Bindings& bindings) {
  std::vector<Type> types;
  types.reserve(references.size());
  for (const TypeExpr& reference : references) {
    types.push_back(resolve(reference, bindings, {}));
  }
  complete_drafts();
  return types;
}

Bindings Expander::abstract(const std::vector<std::string>& parameters) {
  Bindings types;
  for (const std::string& name : parameters) {
    const auto [entry, is_new] = abstract_types_.try_emplace(name, automaton_.next_id());
    if (is_new) {
      State state;
      state.origin = Origin::Parameter;
      state.name = name;
      state.parameters = {entry->second};
      state.reaches.parameter = true;
      automaton_.add(std::move(state));
    }
    types.push_back({entry->second});
  }
  return types;
}

Type Expander::resolve(const TypeExpr& type, const Bindings& bindings, TypeId owner) {
  switch (type.kind) {
    case TypeKind::Wildcard:
      return Type{kWildcard}.dual_if(type.is_dual);
    case TypeKind::Primitive:
      return Type{state_of(type.primitive)}.dual_if(type.is_dual);
    case TypeKind::Parameter:
      return bindings[type.parameter].dual_if(type.is_dual);
    case TypeKind::Named: {
      Bindings arguments;
      for (const TypeExpr& argument : type.arguments) {
        arguments.push_back(resolve(argument, bindings, owner));
      }
      return instantiate(type.definition, std::move(arguments)).dual_if(type.is_dual);
    }
    default: {
      State shape;
      shape.origin = Origin::Shape;
      shape.definition = owner;
      return {add_draft(std::move(shape), {&type, 1}, bindings)};
    }
  }
}

Type Expander::instantiate(TypeId id, Bindings arguments) {
  const DefinitionFacts& facts = definitions_[id];
  if (facts.is_faulty) {
    return {kUnknown};
  }
  if (facts.parameter) {
    return arguments[*facts.parameter].dual_if(facts.is_dual);
  }
  const auto [entry, is_new] = instances_.try_emplace({id, std::move(arguments)});
  if (is_new) {
    State state;
    state.origin = Origin::Definition;
    state.name = program_.types[id].name;
    state.definition = id;
    state.arguments = entry->first.second;
    state.names_dual = facts.is_dual;
    entry->second =
        add_draft(std::move(state), program_.types[id].alternatives, entry->first.second);
  }
  return Type{entry->second}.dual_if(facts.is_dual);
}

bool Expander::has_room(std::size_t states, std::size_t alternatives) {
  expanded_states_ += states;
  alternatives_ += alternatives;
  is_past_limit_ = expanded_states_ > kMaxExpandedStates || alternatives_ > kMaxAlternatives;
  return !is_past_limit_;
}

StateId Expander::add_draft(State state, std::span<const TypeExpr> alternatives,
                            const Bindings& bindings) {
  if (!has_room(bindings.empty() ? 0 : 1,
                bindings.size() + state.name.size() / kBytesPerAlternative)) {
    return kUnknown;
  }
  if (drafts_.empty()) {
    first_draft_ = automaton_.next_id();
  }
  drafts_.push_back({alternatives, bindings, {}});
  return automaton_.add(std::move(state));
}

void Expander::resolve_parts(StateId id, Draft& draft) {
  const TypeId owner = automaton_[id].definition;
  for (const TypeExpr& alternative : draft.alternatives) {
    if (!has_room(
            0, 1 + alternative.arguments.size() + alternative.text.size() / kBytesPerAlternative)) {
      draft.alternatives = {};
      draft.parts.clear();
      return;
    }
    if (alternative.is_reference()) {
      draft.parts.push_back(resolve(alternative, draft.bindings, owner));
      continue;
    }
    for (const TypeExpr& argument : alternative.arguments) {
      draft.parts.push_back(resolve(argument, draft.bindings, owner));
    }
  }
}

// Resolving a draft's parts may add drafts. Each is then flattened after those it includes.
void Expander::complete_drafts() {
  if (drafts_.empty()) {
    return;
  }
  const std::size_t base = index_of(first_draft_);
  Graph includes;
  while (includes.size() < drafts_.size()) {
    Draft& draft = drafts_[includes.size()];
    resolve_parts(static_cast<StateId>(base + includes.size()), draft);
    std::vector<std::uint32_t>& members = includes.emplace_back();
    std::size_t part = 0;
    for (const TypeExpr& alternative : draft.alternatives) {
      if (alternative.is_reference() && draft.parts[part].state >= first_draft_) {
        members.push_back(index_of(draft.parts[part].state) - base);
      }
      part += alternative.is_reference() ? 1 : alternative.arguments.size();
    }
  }
  std::vector<bool> is_flat(drafts_.size());
  for (const std::uint32_t index : find_components(includes).order) {
    flatten(static_cast<StateId>(base + index), drafts_[index], is_flat);
    is_flat[index] = true;
  }
  automaton_.seal(first_draft_);
  drafts_.clear();
}

void Expander::flatten(StateId id, const Draft& draft, const std::vector<bool>& is_flat) {
  State& state = automaton_.edit(id);
  UnionBuilder builder(automaton_, state);
  auto part = draft.parts.begin();
  for (const TypeExpr& alternative : draft.alternatives) {
    const SourceRange source = alternative.range;
    if (alternative.kind == TypeKind::Structure) {
      const auto first = part;
      part += static_cast<std::ptrdiff_t>(alternative.arguments.size());
      builder.add(Structure{alternative.text, {first, part}}, source);
      continue;
    }
    if (!alternative.is_reference()) {
      builder.add(constant_alternative(alternative), source);
      continue;
    }
    const Type member = *part++;
    if (member.state >= first_draft_ && !is_flat[index_of(member.state) - index_of(first_draft_)]) {
      mark_flaw(id, Diagnostics().emit(kCircularType, source, automaton_.name(id)));
    } else if (member.is_consumed() && draft.alternatives.size() > 1) {
      mark_flaw(id, Diagnostics().emit(kInputAlternative, source, automaton_.name(id),
                                       automaton_.name(member)));
    } else if (!is_past_limit_ && has_room(0, automaton_[member].size())) {
      builder.include(automaton_[member], source);
    }
  }
  if (const std::optional<Clash> clash = builder.finish()) {
    mark_flaw(id, clash_report(automaton_.name(id), *clash));

    // Unions of unions would multiply the repeats.
    state.constants.clear();
    state.structures.clear();
    state.parameters.clear();
    state.sort();
    state.is_unknown = true;
  }
  if (is_past_limit_) {
    builder.include(automaton_[kUnknown], {});
  }
}

// A union of flawed types is not reported again, so only the first flaw of a state is kept.
void Expander::mark_flaw(StateId id, Report report) {
  std::optional<StateId>& flaw = automaton_.edit(id).reaches.flaw;
  if (!flaw) {
    flaw = id;
    flaws_.emplace(id, std::move(report));
  }
}

void Expander::report_flaw(StateId flaw, SourceRange use, Diagnostics& diagnostics) const {
  const Report& found = flaws_.at(flaw);
  Report& report = emit_copy(found, diagnostics);
  report.range = use;
  report.notes.insert(report.notes.begin(), {found.range, "the alternative at fault"});
}

void Expander::report_new_flaw(StateId flaw, SourceRange use, Diagnostics& diagnostics) {
  if (!flawed_definitions_.contains(automaton_[flaw].definition) &&
      reported_flaws_.insert(flaw).second) {
    report_flaw(flaw, use, diagnostics);
  }
}

void Expander::report_limit(SourceRange use, Diagnostics& diagnostics) {
  if (is_past_limit_ && !is_limit_reported_) {
    diagnostics.emit(kTypeTooLarge, use, kMaxExpandedStates, kMaxAlternatives)
        .hint("a template applied to its own result, as in `T(T(X))`, doubles at each level");
    is_limit_reported_ = true;
  }
}

}  // namespace glp2cpp::typecheck
