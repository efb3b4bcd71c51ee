#include "typecheck/environment.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/print.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr Diagnostic2 kBadInstantiation{Severity::Error, "bad-instantiation",
                                        "{0} is not well typed with {1}"};
constexpr Diagnostic2 kNewInstantiation{
    Severity::Error, "new-instantiation",
    "{0} inspects its type parameter, and the program has no instantiation of it with {1}"};

}  // namespace

std::size_t Signature::index_of_parameter(StateId parameter) const {
  return std::find(parameters.begin(), parameters.end(), Type{parameter}) - parameters.begin();
}

const Signature& Environment::signature(const frontend::Call& call) const {
  const Callee& callee = callees[*call.procedure];
  return call.import && !callee.active ? imports[*call.import] : callee.signature;
}

std::vector<Type> Environment::arguments(const Signature& signature, const Bindings& bindings) {
  if (bindings == signature.parameters) {
    return signature.arguments;
  }
  return types.expander.expand(signature.declaration->arguments, bindings);
}

Instance Environment::instance(const Signature& signature, const Bindings& bindings) {
  if (!signature.is_import) {
    return {signature.procedure, bindings};
  }
  return {signature.procedure, bindings_for(signature.procedure, arguments(signature, bindings))};
}

Bindings Environment::bindings_for(ProcedureId procedure, std::span<const Type> arguments) {
  const Signature& declared = callees[procedure].signature;
  Bindings bindings(declared.parameters.size(), Type{kPending});
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    for (const Offer& offer : types.offers.of(declared.arguments[index], arguments[index])) {
      Type& binding = bindings[declared.index_of_parameter(offer.parameter)];
      if (binding.state == kPending) {
        binding = offer.type;
      }
    }
  }
  std::replace(bindings.begin(), bindings.end(), Type{kPending}, Type{kOpen});
  return bindings;
}

bool Environment::is_in_active_cycle(ProcedureId procedure) const {
  return callees[procedure].cycle == active_cycle;
}

bool Environment::may_stay_open(ProcedureId procedure) const {
  return procedures[procedure].is_parametric || callees[procedure].has_errors ||
         is_in_active_cycle(procedure);
}

bool Environment::needs_verdict(const Instance& instance) const {
  const Callee& callee = callees[instance.procedure];
  bool is_inverted = false;
  for (const Type binding : instance.bindings) {
    if (types.automaton[binding].reaches.unknown) {
      return false;
    }
    is_inverted = is_inverted || binding.is_consumed();
  }
  if (callee.has_errors || callee.signature.is_faulty || is_in_active_cycle(instance.procedure)) {
    return false;
  }
  return is_inverted || callee.is_sensitive || !procedures[instance.procedure].is_parametric;
}

bool Environment::accepts(const Instance& instance) {
  const TypedProcedure& typed = procedures[instance.procedure];
  if (is_goal && !typed.is_parametric) {
    const auto is_same = [&](const Instantiation& known) {
      return std::equal(
          known.bindings.begin(), known.bindings.end(), instance.bindings.begin(),
          [&](Type one, Type other) { return types.subtyping.are_equal(one, other); });
    };
    return std::any_of(typed.instantiations.begin(), typed.instantiations.end(), is_same);
  }
  if (!needs_verdict(instance)) {
    return true;
  }
  if (const auto found = verdicts.find(instance); found != verdicts.end()) {
    return !found->second.cause;
  }
  needs.push_back(instance);
  return true;
}

std::string Environment::describe(ProcedureId procedure) const {
  const frontend::Procedure& linked = program.procedures[procedure];
  return fmt::format("`{}`", frontend::print_indicator(linked.name, linked.arity()));
}

std::string Environment::describe(const frontend::Declaration& declaration,
                                  const Bindings& bindings) const {
  std::string text;
  for (std::size_t index = 0; index < bindings.size(); ++index) {
    const bool is_parameter = types.automaton[bindings[index]].origin == Origin::Parameter;
    text +=
        fmt::format("{}`{}` as {}`{}`", index == 0 ? "" : " and ", declaration.parameters[index],
                    is_parameter ? "the parameter " : "", types.automaton.name(bindings[index]));
  }
  return text;
}

void Environment::note_namesakes(Report& report, StateId one, StateId other) const {
  const Automaton& automaton = types.automaton;
  const State* left = &automaton[one];
  const State* right = &automaton[other];
  while (left->origin == Origin::Definition && right->origin == Origin::Definition &&
         left->name == right->name) {
    if (left->definition != right->definition) {
      report.note(program.types[left->definition].name_range,
                  fmt::format("one `{}` is defined here", left->name));
      report.note(program.types[right->definition].name_range, "and the other here");
      return;
    }
    const auto [first, second] =
        std::mismatch(left->arguments.begin(), left->arguments.end(), right->arguments.begin());
    if (first == left->arguments.end()) {
      return;
    }
    left = &automaton[*first];
    right = &automaton[*second];
  }
}

void Environment::report_refusal(const Instance& instance, SourceRange use,
                                 Diagnostics& diagnostics) const {
  const frontend::Declaration& declaration = program.procedures[instance.procedure].declaration;
  const std::string name = describe(instance.procedure);
  const std::string bindings = describe(declaration, instance.bindings);
  if (is_goal && !procedures[instance.procedure].is_parametric) {
    Report& report = diagnostics.emit(kNewInstantiation, use, name, bindings);
    for (const Instantiation& known : procedures[instance.procedure].instantiations) {
      report.hint(fmt::format("it is checked with {}", describe(declaration, known.bindings)));
    }
    return;
  }
  const Report& cause = *verdicts.at(instance).cause;
  Report& report = diagnostics.emit(kBadInstantiation, use, name, bindings);

  // Of a chain of refusals, only the error at its end is quoted.
  report.hints = cause.hints;
  if (cause.name == kBadInstantiation.name) {
    report.notes = cause.notes;
  } else {
    report.note(cause.range, cause.message);
    hint_at_implicit_parameters(report, declaration);
  }
}

void hint_at_implicit_parameters(Report& report, const frontend::Declaration& declaration) {
  for (const std::string& name : declaration.parameters) {
    if (!declaration.lists_parameters && name.size() > 1) {
      report.hint(fmt::format("no type `{}` is in scope, so that name is a type parameter", name));
    }
  }
}

}  // namespace glp2cpp::typecheck
