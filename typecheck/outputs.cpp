// Finds outputs that are never produced. Whoever reads one waits for ever.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/print.hpp"
#include "typecheck/warnings.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Clause;
using frontend::Term;

constexpr Diagnostic1 kUnproducedOutput{Severity::Warning, "unproduced-output",
                                        "{0}, so its reader waits for ever"};

// Whether the clause drops this output, or only hands it on to the same place in a recursive call.
bool neglects(const Clause& clause, ProcedureId self, std::size_t argument) {
  const Term& output = clause.head[argument];
  if (!output.is_variable()) {
    return false;
  }
  return clause.variables[output.variable].is_anonymous() ||
         std::any_of(clause.body.begin(), clause.body.end(), [&](const frontend::Call& call) {
           return call.procedure == self && call.arguments[argument].is_writer() &&
                  call.arguments[argument].variable == output.variable;
         });
}

void warn_of_plain_anonymous_readers(const Term& term, const Clause& clause,
                                     Diagnostics& diagnostics) {
  for_each_variable(term, [&](const Term& variable) {
    if (variable.is_reader && clause.variables[variable.variable].name == "_") {
      diagnostics.emit(kUnproducedOutput, variable.range, "this clause never produces this output")
          .hint("if that is meant, give it a name, as in `_Never?`");
    }
  });
}

}  // namespace

void warn_of_unproduced_outputs(const frontend::Procedure& procedure, ProcedureId id,
                                std::span<const Type> arguments, Diagnostics& diagnostics) {
  const std::vector<Clause>& clauses = procedure.clauses;
  for (std::size_t index = 0; index < arguments.size() && !clauses.empty(); ++index) {
    const auto is_neglected = [&](const Clause& clause) { return neglects(clause, id, index); };
    if (!arguments[index].is_consumed() &&
        std::all_of(clauses.begin(), clauses.end(), is_neglected)) {
      diagnostics
          .emit(
              kUnproducedOutput, clauses.front().head[index].range,
              fmt::format("no clause of `{}` produces argument {}",
                          frontend::print_indicator(procedure.name, procedure.arity()), index + 1))
          .note(procedure.declaration.arguments[index].range, "it is declared as an output here");
      continue;
    }
    for (const Clause& clause : clauses) {
      warn_of_plain_anonymous_readers(clause.as_written().head[index], clause, diagnostics);
    }
  }
}

}  // namespace glp2cpp::typecheck
