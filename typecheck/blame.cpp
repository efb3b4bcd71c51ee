#include "typecheck/blame.hpp"

#include <fmt/core.h>

#include <utility>

#include "typecheck/fixes.hpp"

namespace glp2cpp::typecheck {
namespace {

std::vector<std::vector<const frontend::Call*>> index_calls(const frontend::Program& program) {
  std::vector<std::vector<const frontend::Call*>> calls(program.procedures.size());
  for (const ProcedureId caller : program.procedures.ids()) {
    for (const frontend::Clause& clause : program.procedures[caller].clauses) {
      for (const frontend::Call& call : clause.body) {
        if (call.procedure && call.procedure != caller) {
          calls[index_of(*call.procedure)].push_back(&call);
        }
      }
    }
  }
  return calls;
}

Edit reverse_mode(const frontend::TypeExpr& argument, const frontend::Program& program) {
  if (!argument.is_dual) {
    return {argument.range.finish(), "?"};
  }
  const std::string_view text = source_at(program, argument.range);
  return {argument.range, std::string(text.substr(0, text.size() - 1))};
}

}  // namespace

Blame::Votes Blame::count_votes(ProcedureId id, const std::set<std::size_t>& arguments) {
  if (calls_.empty()) {
    calls_ = index_calls(environment_.program);
  }
  Votes votes;
  for (const frontend::Call* call : calls_[index_of(id)]) {
    for (const std::size_t index : arguments) {
      const bool is_input = environment_.callees[id].signature.arguments[index].is_consumed();
      ++(is_input != call->arguments[index].is_writer() ? votes.as_declared : votes.reversed);
    }
  }
  return votes;
}

void Blame::consider_declaration(ProcedureId id, ProcedureCheck& check,
                                 const std::function<bool()>& is_well_typed) {
  Report report = first_error(check.found);
  const Votes votes = count_votes(id, check.suspect_arguments);
  const bool is_one_slip = check.found.error_count() == 1 && !report.fixes.empty();
  if (votes.as_declared != 0 || (is_one_slip && votes.reversed == 0)) {
    return;
  }

  Signature& signature = environment_.callees[id].signature;
  const Signature original = signature;
  frontend::Declaration changed = *signature.declaration;
  signature.declaration = &changed;
  std::vector<Edit> edits;
  for (const std::size_t index : check.suspect_arguments) {
    edits.push_back(reverse_mode(changed.arguments[index], environment_.program));
    changed.arguments[index].is_dual = !changed.arguments[index].is_dual;
    signature.arguments[index] = signature.arguments[index].dual();
  }
  const bool is_cured = is_well_typed();
  signature = original;
  if (!is_cured) {
    return;
  }

  report.fixes.clear();
  report.hints = {"in a declaration, an input has a `?` and an output has none"};
  add_fix(report, std::move(edits), "declare the modes that the clauses use", environment_.program);
  check.found = {};
  emit_copy(report, check.found);
  signature.is_faulty = true;
}

}  // namespace glp2cpp::typecheck
