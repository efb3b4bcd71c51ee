#include "typecheck/activation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/activation.hpp"
#include "frontend/print.hpp"
#include "typecheck/checker.hpp"
#include "typecheck/identity.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr Diagnostic1 kUndeclaredGoal{
    Severity::Error, "undeclared-goal",
    "`{0}` is not declared here, so this goal cannot be checked before it is run"};
constexpr Diagnostic1 kUnprovenIdentity{Severity::Error, "unproven-identity",
                                        "this is not known to be the type identity of `{0}`"};

Identity identity_of(const Environment& environment, const frontend::Declared& declared) {
  const Signature& signature = declared.import ? environment.imports[*declared.import]
                                               : environment.callees[declared.procedure].signature;
  return declaration_identity(environment.types.automaton, signature.arguments);
}

bool is_faulty(const Environment& environment, const frontend::Declared& declared) {
  return environment.callees[declared.procedure].signature.is_faulty ||
         (declared.import && environment.imports[*declared.import].is_faulty);
}

// The `find_type` of the clause that assigns this reader's writer, or null.
const frontend::Call* finder_of(const frontend::Program& program, const frontend::Clause& clause,
                                const frontend::Term& identity) {
  const auto found = std::ranges::find_if(clause.body, [&](const frontend::Call& call) {
    return is_find_type(program, call) && call.arguments[1].is_writer() && identity.is_variable() &&
           call.arguments[1].variable == identity.variable;
  });
  return found == clause.body.end() ? nullptr : &*found;
}

// Any declaration with the same automaton will do. A faulty one has had its error.
bool finds_identity_of(const Environment& environment, const frontend::Call& finder,
                       const frontend::Declared& posted) {
  if (!frontend::indicator_in(finder.arguments[0]) || finder.findable.empty()) {
    return false;
  }
  const frontend::Declared& found = finder.findable.front();
  return is_faulty(environment, found) || is_faulty(environment, posted) ||
         identity_of(environment, found) == identity_of(environment, posted);
}

void check_run(const Environment& environment, const frontend::Clause& clause,
               const frontend::Call& run, const frontend::Term& goal, Diagnostics& diagnostics) {
  const std::string indicator = frontend::print_indicator(goal.text, goal.arguments.size());
  if (!run.posted) {
    diagnostics.emit(kUndeclaredGoal, goal.range, indicator)
        .hint(fmt::format("declare what the module must export: `imported procedure {}{}.`",
                          frontend::print_name(goal.text), goal.arguments.empty() ? "" : "(...)"));
    return;
  }
  const frontend::Call* const finder = finder_of(environment.program, clause, run.arguments[1]);
  if (finder != nullptr && finds_identity_of(environment, *finder, *run.posted)) {
    return;
  }
  Report& report = diagnostics.emit(kUnprovenIdentity, run.arguments[1].range, indicator);
  if (finder != nullptr) {
    report.note(finder->arguments[0].range, "it is the identity of this");
  }
  report.hint(fmt::format("the clause that writes a goal out must also call `find_type({}, Type)`",
                          indicator));
}

frontend::Term scope_table(const Environment& environment, const frontend::Call& finder) {
  const SourceRange range = finder.arguments[0].range;
  std::vector<frontend::Term> items;
  for (const frontend::Declared& declared : finder.findable) {
    const frontend::Procedure& procedure = environment.program.procedures[declared.procedure];
    const auto arity = static_cast<std::int64_t>(procedure.arity());
    items.push_back(frontend::make_structure(
        "/", {frontend::make_string(procedure.name, range), frontend::make_integer(arity, range)},
        range));
    items.push_back(frontend::make_string(to_hex(identity_of(environment, declared)), range));
  }
  const frontend::Term end = frontend::make_nil(range);
  return items.empty() ? end : frontend::make_list(std::move(items), end, range);
}

void embed_in_clause(const Environment& environment, frontend::Clause& clause) {
  for (frontend::Call& call : clause.body) {
    if (!is_find_type(environment.program, call)) {
      continue;
    }
    if (!clause.before_unfolding) {
      clause.before_unfolding = std::make_shared<const frontend::Clause>(clause);
    }
    frontend::Term& query = call.arguments[0];
    query = frontend::make_structure("among", {query, scope_table(environment, call)}, query.range);
  }
}

}  // namespace

std::optional<frontend::Clause> with_posted_goals(const frontend::Program& program,
                                                  const frontend::Clause& clause) {
  std::optional<frontend::Clause> checked;
  for (std::size_t index = 0; index < clause.body.size(); ++index) {
    const std::optional<frontend::Declared>& posted = clause.body[index].posted;
    if (!posted) {
      continue;
    }
    if (!checked) {
      checked = clause;
    }
    const frontend::BodyArgument place = *authored_goal(program, clause, index);
    frontend::Term& term = checked->body[place.call].arguments[place.index];

    frontend::Call goal;
    goal.procedure = posted->procedure;
    goal.import = posted->import;
    goal.arguments = clause.body[place.call].arguments[place.index].arguments;
    goal.range = term.range;
    term = frontend::make_string(term.text, term.range);
    checked->body.push_back(std::move(goal));
  }
  return checked;
}

void check_identities(const Environment& environment, const frontend::Clause& clause,
                      Diagnostics& diagnostics) {
  for (std::size_t index = 0; index < clause.body.size(); ++index) {
    const frontend::Call& call = clause.body[index];
    if (call.arguments.size() != 3 || !is_run(environment.program, call)) {
      continue;
    }
    if (const auto place = authored_goal(environment.program, clause, index)) {
      check_run(environment, clause, call, clause.body[place->call].arguments[place->index],
                diagnostics);
    }
  }
}

void embed_identities(const Environment& environment, frontend::Program& program) {
  for (frontend::Procedure& procedure : program.procedures) {
    for (frontend::Clause& clause : procedure.clauses) {
      embed_in_clause(environment, clause);
    }
  }
}

void embed_identities(TypedProgram& typed, frontend::Clause& goal) {
  embed_in_clause(typed.checker().environment(), goal);
}

std::string export_table(const TypedProgram& typed) {
  const frontend::Program& program = typed.program();
  std::string text = fmt::format("program {}\n", to_hex(program_identity(program.sources)));
  for (const ProcedureId id : program.entry_points) {
    const frontend::Procedure& procedure = program.procedures[id];
    const Identity identity =
        declaration_identity(typed.automaton(), typed.procedure(id).arguments);
    text += fmt::format("export {} {} {}\n", to_hex(identity), index_of(id),
                        frontend::print_indicator(procedure.name, procedure.arity()));
  }
  return text;
}

}  // namespace glp2cpp::typecheck
