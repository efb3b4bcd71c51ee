#include "tests/unit/frontend/support.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "frontend/link.hpp"
#include "frontend/print.hpp"

namespace glp2cpp::frontend {
namespace {

Sources directory_sources(Files files) {
  Sources sources;
  sources.is_directory = true;
  sources.main = FileId{1};
  for (const auto& [name, text] : files) {
    sources.files.add(SourceFile(name, name, text));
  }
  return sources;
}

template <typename Items>
const auto& last_named(const Items& items, std::string_view name) {
  for (auto item = items.end(); item != items.begin();) {
    if ((--item)->name == name) {
      return *item;
    }
  }
  throw std::out_of_range(std::string(name));
}

std::string shapes(std::span<const Term> terms, const Variables& variables) {
  std::string text;
  for (const Term& term : terms) {
    text += (text.empty() ? "" : ", ") + shape(term, variables);
  }
  return text;
}

std::string call_shapes(const Program& program, const std::vector<Call>& calls,
                        const Variables& variables) {
  std::string text;
  for (const Call& call : calls) {
    const std::string_view name =
        call.guard ? guard_info(*call.guard).name : program.procedures[*call.procedure].name;
    text +=
        fmt::format("{}{}({})", text.empty() ? "" : ", ", name, shapes(call.arguments, variables));
  }
  return text;
}

}  // namespace

Linked::Linked(const std::string& text)
    : program(link(single_source("main.glp", text), diagnostics)) {}

Linked::Linked(Files files) : program(link(directory_sources(files), diagnostics)) {}

std::string Linked::reports() const {
  std::string text;
  for (const Report* report : diagnostics.in_source_order()) {
    const Position position =
        program.sources.files[report->range.file].position(report->range.begin);
    text += fmt::format("{}{}@{}:{}", text.empty() ? "" : " ", report->name, position.line,
                        position.column);
  }
  return text;
}

std::string Linked::names() const {
  std::string text;
  for (const Report* report : diagnostics.in_source_order()) {
    text += fmt::format("{}{}", text.empty() ? "" : " ", report->name);
  }
  return text;
}

const Procedure& Linked::procedure(std::string_view name) const {
  return last_named(program.procedures, name);
}

const TypeDefinition& Linked::type(std::string_view name) const {
  return last_named(program.types, name);
}

std::string Linked::first_callee(std::string_view name) const {
  const Procedure& callee = program.procedures[*procedure(name).clauses.at(0).body.at(0).procedure];
  const Module& module = program.modules[callee.module];
  return fmt::format("{}:{}", program.sources.files[module.file].name(), callee.name);
}

std::string shape(const Term& term, const Variables& variables) {
  switch (term.kind) {
    case TermKind::String:
      return fmt::format("\"{}\"", term.text);
    case TermKind::Structure:
      return fmt::format("{}({})", term.text, shapes(term.arguments, variables));
    case TermKind::List:
      return fmt::format("[{} | {}]", shapes(term.items(), variables),
                         shape(term.tail(), variables));
    default:
      return print_term(term, variables);
  }
}

std::string read_term(const std::string& text) {
  const Linked linked("procedure p(_). p(" + text + ").");
  if (linked.diagnostics.has_errors()) {
    return linked.names();
  }
  const Clause& clause = linked.procedure("p").clauses.at(0);
  return shape(clause.head.at(0), clause.variables);
}

std::string clause_shape(const Program& program, const Clause& clause) {
  std::string text = fmt::format("({})", shapes(clause.head, clause.variables));
  if (!clause.guards.empty() || !clause.body.empty()) {
    text += " :- ";
  }
  if (!clause.guards.empty()) {
    text += call_shapes(program, clause.guards, clause.variables) + " | ";
  }
  return text + call_shapes(program, clause.body, clause.variables);
}

std::string repeat(std::string_view text, std::size_t times) {
  std::string repeated;
  for (std::size_t i = 0; i < times; ++i) {
    repeated += text;
  }
  return repeated;
}

}  // namespace glp2cpp::frontend
