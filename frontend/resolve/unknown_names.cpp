#include "frontend/resolve/unknown_names.hpp"

#include <fmt/core.h>

#include <array>

#include "frontend/print.hpp"
#include "frontend/resolve/reserved.hpp"
#include "frontend/spelling.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kUndefinedProcedure{Severity::Error, "undefined-procedure",
                                                      "there is no procedure `{0}` in scope"};
constexpr Diagnostic<std::string> kUnknownGuard{Severity::Error, "unknown-guard",
                                                "there is no guard `{0}`"};
constexpr Diagnostic<std::string> kNotAnEntryPoint{Severity::Error, "not-an-entry-point",
                                                   "`{0}` is not an entry point of this program"};
constexpr Diagnostic<std::string, std::size_t, std::string_view, std::size_t> kWrongArity{
    Severity::Error, "wrong-arity", "`{0}` takes {1} argument{2}, but is given {3}"};
constexpr Diagnostic<std::string, std::string> kMissingImport{
    Severity::Error, "missing-import", "`{0}#{1}` is called but not imported"};
constexpr Diagnostic<std::string, std::string> kNotExported{Severity::Error, "not-exported",
                                                            "`{0}` does not export `{1}`"};

// A name from Prolog or older GLP, with either the name to use instead or advice.
struct Habit {
  std::string_view name;
  std::size_t arity;
  std::string_view replacement;
  std::string_view advice;
};

constexpr std::string_view kPrinting =
    "`send_to_user` prints each element of a stream on a line of its own";
constexpr std::string_view kNoLibrary = "GLP has no list library; a program defines its own";
constexpr std::string_view kNoSearch =
    "GLP does not backtrack; collect results by recursion on a stream";
constexpr std::string_view kNoDatabase =
    "GLP has no database; keep state in the arguments of a recursive procedure";
constexpr std::string_view kTakingApart =
    "`List ..= Term?` takes a structure apart, and `Term =.. List?` builds one";

constexpr auto kHabits = std::to_array<Habit>({
    {"atom", 1, "string", ""},
    {"atomic", 1, "constant", ""},
    {"float", 1, "real", ""},
    {"is_list", 1, "list", ""},
    {"nonvar", 1, "known", ""},
    {"tuple", 1, "compound", ""},
    {"var", 1, "unknown", ""},
    {"else", 0, "otherwise", ""},
    {"write", 1, "", kPrinting},
    {"writeln", 1, "", kPrinting},
    {"write_ln", 1, "", kPrinting},
    {"print", 1, "", kPrinting},
    {"println", 1, "", kPrinting},
    {"display", 1, "", kPrinting},
    {"format", kAnyArity, "", kPrinting},
    {"nl", 0, "", kPrinting},
    {"append", 3, "", kNoLibrary},
    {"length", 2, "", kNoLibrary},
    {"member", 2, "", kNoLibrary},
    {"reverse", 2, "", kNoLibrary},
    {"last", 2, "", kNoLibrary},
    {"nth0", 3, "", kNoLibrary},
    {"nth1", 3, "", kNoLibrary},
    {"sort", 2, "", kNoLibrary},
    {"msort", 2, "", kNoLibrary},
    {"sum_list", 2, "", kNoLibrary},
    {"maplist", kAnyArity, "", kNoLibrary},
    {"foldl", kAnyArity, "", kNoLibrary},
    {"findall", 3, "", kNoSearch},
    {"forall", 2, "", kNoSearch},
    {"between", 3, "", kNoSearch},
    {"fail", 0, "", kNoSearch},
    {"false", 0, "", kNoSearch},
    {"functor", 3, "", kTakingApart},
    {"arg", 3, "", kTakingApart},
    {"atom_concat", 3, "", "`string_concat([A?, B?], Joined)` joins strings"},
    {"atom_string", 2, "", "there is one kind of string; `term_to_string` prints any term"},
    {"sleep", 1, "", "a clause waits with the guard `wait(Milliseconds)`"},
    {"spawn", kAnyArity, "", "every goal of a body is a process already; just call it"},
    {"assert", 1, "", kNoDatabase},
    {"assertz", 1, "", kNoDatabase},
    {"retract", 1, "", kNoDatabase},
    {"not", 1, "", "GLP has no negation; use `=?\\=`, `=\\=` or `otherwise`"},
    {"call", kAnyArity, "", "a term cannot be called; match on it and call the procedure"},
    {"halt", 0, "", "a program ends when it has no goal left"},
});

void offer_name(const Name& name, std::string_view meant, Report& report) {
  const std::string text = print_name(meant);
  report.fix(name.range, text, fmt::format("did you mean `{}`?", text));
}

void consider_names(const NameTable<ProcedureBinding>& table, std::size_t arity,
                    NearestName& nearest) {
  for (const auto& [name, arities] : table) {
    if (arities.contains(arity) && !is_reserved_name(name)) {
      nearest.consider(name);
    }
  }
}

}  // namespace

void UnknownNames::report_call(const CallSyntax& call, bool is_guard) {
  const std::size_t arity = call.arguments.size();
  if (scopes_.may_hide_names(module_) || report_unsupported(call.name, arity, diagnostics_) ||
      report_other_arity(call)) {
    return;
  }
  const auto& outside_guards =
      scopes_[module_].is_initial_goal ? kNotAnEntryPoint : kUndefinedProcedure;
  Report& report = diagnostics_.emit(is_guard ? kUnknownGuard : outside_guards, call.name.range,
                                     print_indicator(call.name.text, arity));
  if (!diagnostics_.is_full(Severity::Error) && !suggest_neighbour(call, report)) {
    note_hidden(call.name, arity, report);
    if (report.notes.empty() && !explain_habit(call, report)) {
      suggest_spelling(call.name, arity, is_guard, report);
    }
  }
}

bool UnknownNames::report_other_arity(const CallSyntax& call) {
  const auto emit = [&](std::size_t arity) -> Report& {
    return diagnostics_.emit(kWrongArity, call.range, print_name(call.name.text), arity,
                             arity == 1 ? "" : "s", call.arguments.size());
  };
  for (const Scope* scope : scopes_.chain(module_)) {
    const auto* arities = scope->procedures.arities(call.name.text);
    if (arities == nullptr) {
      continue;
    }
    auto nearest = arities->lower_bound(call.arguments.size());
    nearest = nearest == arities->end() ? std::prev(nearest) : nearest;
    Report& report = emit(nearest->first);
    if (const std::optional<ProcedureId> id = nearest->second.procedure) {
      report.note(program_.procedures[*id].declaration.name_range, "declared here");
    }
    return true;
  }
  for (const std::size_t arity : {0, 1}) {
    if (find_guard(call.name.text, arity)) {
      emit(arity);
      return true;
    }
  }
  return false;
}

bool UnknownNames::explain_habit(const CallSyntax& call, Report& report) const {
  for (const Habit& habit : kHabits) {
    if (habit.name != call.name.text ||
        (habit.arity != call.arguments.size() && habit.arity != kAnyArity)) {
      continue;
    }
    if (!habit.replacement.empty()) {
      report.fix(call.name.range, std::string(habit.replacement),
                 fmt::format("in GLP it is `{}`", habit.replacement));
      return true;
    }
    report.hint(std::string(habit.advice));
    if (habit.advice == kPrinting && habit.arity == 1 && call.range.file != kGoalFile) {
      const std::string_view term = program_.sources.text(call.arguments.front().range);
      report.fix(call.range, fmt::format("send_to_user([{}])", term), "print it that way");
    }
    return true;
  }
  return false;
}

std::optional<std::pair<std::string, ProcedureId>> UnknownNames::exporting_neighbour(
    const Name& name, std::size_t arity) const {
  if (scopes_[module_].is_initial_goal || !program_.sources.is_directory) {
    return std::nullopt;
  }
  for (const auto& [qualifier, module] : scopes_.neighbours(module_)) {
    const ProcedureBinding* binding = scopes_[module].procedures.find(name.text, arity);
    if (binding == nullptr || !binding->procedure) {
      continue;
    }
    const Procedure& procedure = program_.procedures[*binding->procedure];
    if (procedure.is_exported && procedure.module == module) {
      return std::pair(qualifier, *binding->procedure);
    }
  }
  return std::nullopt;
}

bool UnknownNames::suggest_neighbour(const CallSyntax& call, Report& report) {
  const auto found = exporting_neighbour(call.name, call.arguments.size());
  if (!found) {
    return false;
  }
  const auto& [qualifier, id] = *found;
  report.note(program_.procedures[id].declaration.name_range,
              fmt::format("`{}` exports it", qualifier));
  report.fix(call.name.range.start(), print_name(qualifier) + " # ", "name the module");
  const auto imports = scopes_[module_].imports.find(qualifier);
  if (imports == scopes_[module_].imports.end() ||
      imports->second.find(call.name.text, call.arguments.size()) == nullptr) {
    offer_import(qualifier, id, report);
  }
  return true;
}

void UnknownNames::suggest_spelling(const Name& name, std::size_t arity, bool is_guard,
                                    Report& report) const {
  NearestName nearest(name.text);
  for (std::size_t i = 0; i < kBuiltinGuardCount; ++i) {
    const GuardInfo& guard = guard_info(static_cast<BuiltinGuard>(i));
    if (guard.arity == arity) {
      nearest.consider(guard.name);
    }
  }
  if (!is_guard || !nearest.best()) {
    for (const Scope* scope : scopes_.chain(module_)) {
      consider_names(scope->procedures, arity, nearest);
    }
  }
  if (!is_guard && arity == 0) {
    nearest.consider("true");
  }
  if (nearest.best()) {
    offer_name(name, *nearest.best(), report);
  }
}

void UnknownNames::note_hidden(const Name& name, std::size_t arity, Report& report) const {
  for (const Procedure& procedure : program_.procedures) {
    if (procedure.name == name.text && procedure.arity() == arity) {
      const bool is_goal = scopes_[module_].is_initial_goal;
      report.note(procedure.declaration.name_range,
                  is_goal
                      ? "declared here, but only what the program's `self.glp` exports is an "
                        "entry point"
                      : (procedure.is_exported ? "declared here, in a module that is not in scope"
                                               : "declared here, but not exported"));
      return;
    }
  }
}

void UnknownNames::report_qualified_call(const CallSyntax& call) {
  const Name& qualifier = *call.module;
  const std::size_t arity = call.arguments.size();
  const Scope& scope = scopes_[module_];
  const std::string indicator = print_indicator(call.name.text, arity);
  if (scope.is_initial_goal) {
    diagnostics_.emit(kNotAnEntryPoint, call.range, fmt::format("{}#{}", qualifier.text, indicator))
        .hint("a goal calls what the program's `self.glp` exports, by its plain name");
    return;
  }
  if (scope.is_damaged) {
    return;
  }
  if (!program_.sources.is_directory && program_.modules[module_].file == program_.sources.main) {
    diagnostics_.emit(kMissingImport, call.range, print_name(qualifier.text), indicator)
        .hint("a program of several modules is a directory with a `self.glp`");
    return;
  }
  const std::optional<ModuleId> source = scopes_.require_module(module_, {qualifier}, diagnostics_);
  const std::optional<ProcedureId> id =
      source ? require_export(*source, qualifier, call.name, arity) : std::nullopt;
  if (id && !offered_.contains(*id)) {
    Report& report = diagnostics_.emit(kMissingImport, qualifier.range.through(call.name.range),
                                       print_name(qualifier.text), indicator);
    offer_import(qualifier.text, *id, report);
  }
}

void UnknownNames::report_unqualified_import(const Name& name, std::size_t arity) {
  if (scopes_.may_hide_names(module_) || report_unsupported(name, arity, diagnostics_)) {
    return;
  }
  Report& report =
      diagnostics_.emit(kUndefinedProcedure, name.range, print_indicator(name.text, arity));
  if (diagnostics_.is_full(Severity::Error)) {
    return;
  }
  if (const auto found = exporting_neighbour(name, arity)) {
    report.hint(fmt::format("to use the one that `{0}` exports, import and call it as `{0}#{1}`",
                            print_name(found->first), print_name(name.text)));
  } else {
    suggest_spelling(name, arity, false, report);
  }
}

std::optional<ProcedureId> UnknownNames::require_export(ModuleId source, const Name& qualifier,
                                                        const Name& name, std::size_t arity) {
  const Scope& scope = scopes_[source];
  const ProcedureBinding* binding = scope.procedures.find(name.text, arity);
  if (binding != nullptr ? !binding->procedure : scope.is_damaged) {
    return std::nullopt;
  }
  const Procedure* found = binding != nullptr ? &program_.procedures[*binding->procedure] : nullptr;
  if (found != nullptr && found->module == source && found->is_exported) {
    return binding->procedure;
  }
  Report& report = diagnostics_.emit(kNotExported, name.range, print_name(qualifier.text),
                                     print_indicator(name.text, arity));
  if (found != nullptr && found->module == source) {
    report.fix(found->declaration.range.start(), "exported ", "export it");
  } else if (found != nullptr) {
    report.note(found->declaration.name_range, "it is exposed there, which does not export it");
  } else if (!diagnostics_.is_full(Severity::Error)) {
    NearestName nearest(name.text);
    for (const ProcedureId id : scope.exports) {
      const Procedure& other = program_.procedures[id];
      if (other.arity() == arity) {
        nearest.consider(other.name);
      } else if (other.name == name.text && report.notes.empty()) {
        report.note(other.declaration.name_range,
                    fmt::format("it exports `{}`", print_indicator(other.name, other.arity())));
      }
    }
    if (nearest.best()) {
      offer_name(name, *nearest.best(), report);
    }
  }
  return std::nullopt;
}

void UnknownNames::offer_import(const std::string& qualifier, ProcedureId id, Report& report) {
  if (!offered_.insert(id).second || scopes_.is_faulty(id)) {
    return;
  }
  const Procedure& procedure = program_.procedures[id];
  Declaration declaration = procedure.declaration;
  for (TypeExpr& argument : declaration.arguments) {
    qualify(argument, qualifier);
  }
  const std::string name = fmt::format("{}#{}", print_name(qualifier), print_name(procedure.name));
  report.fix(scopes_[module_].first_statement,
             fmt::format("imported {}\n", print_declaration_as(name, declaration)), "import it");
}

// Writes `m#T` for each type that this module does not see under its plain name.
void UnknownNames::qualify(TypeExpr& type, const std::string& qualifier) const {
  if (type.kind == TypeKind::Named) {
    const std::string& name = program_.types[type.definition].name;
    const TypeBinding* seen = scopes_.find_type(module_, name, type.arguments.size());
    const bool is_seen = seen != nullptr && seen->type == type.definition && !seen->rival;
    type.text = is_seen ? name : fmt::format("{}#{}", print_name(qualifier), name);
  }
  for (TypeExpr& argument : type.arguments) {
    qualify(argument, qualifier);
  }
}

}  // namespace glp2cpp::frontend
