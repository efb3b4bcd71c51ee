// Pairs clauses with declarations: a declaration is followed directly by all its clauses.

#include <fmt/core.h>

#include <unordered_map>

#include "frontend/print.hpp"
#include "frontend/resolve/linker.hpp"
#include "frontend/spelling.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string> kMissingDeclaration{Severity::Error, "missing-declaration",
                                                      "`{0}` has clauses but no declaration"};
constexpr Diagnostic<std::string> kMissingClauses{Severity::Error, "missing-clauses",
                                                  "`{0}` is declared but has no clauses"};
constexpr Diagnostic<std::string, std::string> kHeadMismatch{
    Severity::Error, "head-mismatch", "this clause is for `{0}`, but it stands under `{1}`"};
constexpr Diagnostic<std::string, std::string_view> kMisplacedClause{
    Severity::Error, "misplaced-clause", "this clause of `{0}` is separated from {1}"};

class Placer {
 public:
  Placer(Linker& linker, ModuleId module)
      : linker_(linker), module_(module), syntax_(linker.syntax(module)) {}

  std::vector<std::optional<ProcedureId>> place() {
    std::vector<std::optional<ProcedureId>> owners;
    owners.reserve(syntax_.clauses.size());
    for (const ClauseSyntax& clause : syntax_.clauses) {
      follow_declaration(clause);
      owners.push_back(owner(clause));
    }
    for (const DeclarationSyntax& declaration : syntax_.declarations) {
      require_clauses(declaration);
    }
    return owners;
  }

 private:
  Procedure& procedure(ProcedureId id) { return linker_.program.procedures[id]; }

  std::string indicator(ProcedureId id) {
    return print_indicator(procedure(id).name, procedure(id).arity());
  }

  // The module's own binding, as opposed to one that it exposes.
  const ProcedureBinding* own_binding(const std::string& name, std::size_t arity) {
    const ProcedureBinding* binding = linker_.scopes[module_].procedures.find(name, arity);
    const bool is_exposed = binding != nullptr && binding->procedure &&
                            procedure(*binding->procedure).module != module_;
    return is_exposed ? nullptr : binding;
  }

  std::optional<ProcedureId> declared_by(const DeclarationSyntax& declaration) {
    if (declaration.is_faulty || declaration.visibility == Visibility::Imported) {
      return std::nullopt;
    }
    return own_binding(declaration.name.text, declaration.arguments.size())->procedure;
  }

  void follow_declaration(const ClauseSyntax& clause) {
    if (clause.declaration_above != declaration_above_ || !clause.declaration_above) {
      declaration_above_ = clause.declaration_above;
      current_ = declaration_above_ ? declared_by(syntax_.declarations[*declaration_above_])
                                    : std::nullopt;
    }
  }

  std::optional<ProcedureId> owner(const ClauseSyntax& clause) {
    const ProcedureBinding* binding =
        own_binding(clause.head.name.text, clause.head.arguments.size());
    const std::optional<ProcedureId> id = binding != nullptr ? binding->procedure : std::nullopt;
    if (clause.is_faulty) {
      excuse(id ? id : current_);
      return std::nullopt;
    }
    if (binding == nullptr) {
      report_undeclared(clause);
    }
    if (id && id != current_ && id != last_misplaced_) {
      report_misplaced(clause, *id);
    }
    last_misplaced_ = id == current_ ? std::nullopt : id;
    if (id) {
      last_clause_[*id] = clause.head.range;
    }
    return id;
  }

  // The procedure may have lost a clause to an error.
  void excuse(std::optional<ProcedureId> id) {
    if (id) {
      procedure(*id).is_incomplete = true;
    }
  }

  void report_misplaced(const ClauseSyntax& clause, ProcedureId id) {
    const auto last = last_clause_.find(id);
    const bool is_first = last == last_clause_.end();
    linker_.diagnostics
        .emit(kMisplacedClause, clause.head.range, indicator(id),
              is_first ? "its declaration" : "its other clauses")
        .hint("a declaration is followed directly by all the clauses of its procedure")
        .note(is_first ? procedure(id).declaration.name_range : last->second,
              "move it directly below this");
  }

  // Whether the head looks like a slip for the procedure whose clauses it is among.
  bool resembles_current(const CallSyntax& head) {
    if (!current_) {
      return false;
    }
    const Procedure& current = procedure(*current_);
    const bool is_first = !last_clause_.contains(*current_);
    if (current.name == head.name.text) {
      return is_first || !is_called(head);
    }
    NearestName nearest(head.name.text);
    nearest.consider(current.name);
    return nearest.best() && current.arity() == head.arguments.size() && !is_called(head);
  }

  bool is_called(const CallSyntax& head) const {
    for (const ClauseSyntax& clause : syntax_.clauses) {
      for (const CallSyntax& call : clause.body) {
        if (call.name.text == head.name.text && call.arguments.size() == head.arguments.size()) {
          return true;
        }
      }
    }
    return false;
  }

  void report_mismatch(const CallSyntax& head) {
    const Procedure& current = procedure(*current_);
    Report& report = linker_.diagnostics.emit(
        kHeadMismatch, head.range, print_indicator(head.name.text, head.arguments.size()),
        indicator(*current_));
    report.note(current.declaration.name_range, "declared here");
    if (current.name != head.name.text) {
      const std::string name = print_name(current.name);
      report.fix(head.name.range, name, fmt::format("did you mean `{}`?", name));
    }
    excuse(current_);
  }

  void report_missing_declaration(const ClauseSyntax& clause) {
    const CallSyntax& head = clause.head;
    Report& report =
        linker_.diagnostics.emit(kMissingDeclaration, head.name.range,
                                 print_indicator(head.name.text, head.arguments.size()));
    if (const std::optional<std::string> guess = guess_declaration(linker_, module_, head)) {
      report.fix(clause.range.start(), *guess + "\n",
                 "declare it; this is a guess from its clauses and calls");
      return;
    }
    report.hint("declare its types, with `?` on each input: `procedure double(Integer?, Integer).`")
        .hint(
            "and in a clause, mark with `?` the place where each variable is read: "
            "`double(N, M?) :- M := N? * 2.`");
  }

  void report_undeclared(const ClauseSyntax& clause) {
    const CallSyntax& head = clause.head;
    const std::size_t arity = head.arguments.size();
    if (syntax_.is_damaged || linker_.scopes[module_].is_damaged ||
        linker_.diagnostics.is_full(Severity::Error)) {
      excuse(current_);
    } else if (resembles_current(head)) {
      report_mismatch(head);
    } else {
      report_missing_declaration(clause);
    }
    // Its other clauses and its calls need no errors of their own.
    linker_.scopes[module_].procedures.insert(head.name.text, arity, {}).first = {};
  }

  void require_clauses(const DeclarationSyntax& declaration) {
    const std::optional<ProcedureId> id = declared_by(declaration);
    if (!id || last_clause_.contains(*id) || procedure(*id).is_incomplete) {
      return;
    }
    if (module_ == kRootModule) {
      procedure(*id).is_builtin = true;
      return;
    }
    excuse(id);
    if (!syntax_.is_damaged) {
      linker_.diagnostics.emit(kMissingClauses, declaration.name.range, indicator(*id));
    }
  }

  Linker& linker_;
  ModuleId module_;
  const ModuleSyntax& syntax_;

  // The procedure whose clauses belong here.
  std::optional<std::size_t> declaration_above_;
  std::optional<ProcedureId> current_;

  // A run of misplaced clauses is reported once.
  std::optional<ProcedureId> last_misplaced_;
  std::unordered_map<ProcedureId, SourceRange> last_clause_;
};

}  // namespace

std::vector<std::optional<ProcedureId>> place_clauses(Linker& linker, ModuleId module) {
  std::vector<std::optional<ProcedureId>> owners = Placer(linker, module).place();
  if (linker.syntax(module).is_damaged) {
    // Any of its procedures may have lost a clause.
    for (const std::optional<ProcedureId>& owner : owners) {
      if (owner) {
        linker.program.procedures[*owner].is_incomplete = true;
      }
    }
  }
  return owners;
}

}  // namespace glp2cpp::frontend
