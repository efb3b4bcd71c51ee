// Guesses a declaration for a procedure that has none, to offer as a fix-it.
//
// Modes come from the marks on variables, which is reliable. Types come from literals, arithmetic
// and the declared procedures that a variable is passed to; what nothing tells is a parameter.

#include <fmt/core.h>

#include <algorithm>

#include "frontend/print.hpp"
#include "frontend/resolve/linker.hpp"

namespace glp2cpp::frontend {
namespace {

// The most clauses and calls that are looked at, and the most goals of each clause.
constexpr std::size_t kMostEvidence = 50;

// Empty for a type that is not known yet.
using Guess = std::string;

constexpr std::string_view kAnyStream = "Stream(X)";

Guess widen(const Guess& left, const Guess& right) {
  if (left.empty() || right.empty() || left == right) {
    return left.empty() ? right : left;
  }
  const auto is_number = [](const Guess& type) {
    return type == "Integer" || type == "Real" || type == "Number";
  };
  const auto is_constant = [&](const Guess& type) {
    return is_number(type) || type == "String" || type == "Constant";
  };
  if (is_constant(left) && is_constant(right)) {
    return is_number(left) && is_number(right) ? "Number" : "Constant";
  }
  if (left.starts_with("Stream(") && right.starts_with("Stream(")) {
    if (left == kAnyStream || right == kAnyStream) {
      return left == kAnyStream ? right : left;
    }
    const auto item = [](const Guess& stream) {
      const std::size_t open = stream.find('(');
      return stream.substr(open + 1, stream.size() - open - 2);
    };
    return fmt::format("Stream({})", widen(item(left), item(right)));
  }
  return "_";
}

bool mentions(const Term& term, VariableId variable) {
  bool is_found = false;
  for_each_variable(term, [&](const Term& other) { is_found |= other.variable == variable; });
  return is_found;
}

bool is_integer_expression(const Term& term) {
  if (term.kind != TermKind::Structure) {
    return term.kind != TermKind::Real;
  }
  const bool keeps_integers = term.text == "+" || term.text == "-" || term.text == "*" ||
                              term.text == "//" || term.text == "mod" || term.text == "abs";
  return keeps_integers &&
         std::all_of(term.arguments.begin(), term.arguments.end(), is_integer_expression);
}

// Whether it has named variables, and no reader among them.
bool is_prolog(const ClauseSyntax& clause) {
  bool has_reader = false;
  const auto look = [&](const CallSyntax& call) {
    for (const Term& argument : call.arguments) {
      for_each_variable(argument, [&](const Term& variable) { has_reader |= variable.is_reader; });
    }
  };
  look(clause.head);
  std::for_each(clause.guards.begin(), clause.guards.end(), look);
  std::for_each(clause.body.begin(), clause.body.end(), look);
  const auto is_named = [](const Variable& variable) { return !variable.is_anonymous(); };
  return !has_reader && std::any_of(clause.variables.begin(), clause.variables.end(), is_named);
}

struct ArgumentGuess {
  std::optional<bool> is_input;
  Guess type;
};

class Guesser {
 public:
  Guesser(const Linker& linker, ModuleId module, const CallSyntax& head)
      : linker_(linker), module_(module), head_(head), arguments_(head.arguments.size()) {}

  std::optional<std::string> declaration() {
    gather();
    if (is_prolog_) {
      return std::nullopt;
    }
    const bool has_parameter = settle_unknown_types();
    std::string text =
        fmt::format("procedure{} {}", has_parameter ? "(X)" : "", print_name(head_.name.text));
    for (const ArgumentGuess& argument : arguments_) {
      text += &argument == arguments_.data() ? "(" : ", ";
      text += argument.type;
      text += argument.is_input.value_or(false) ? "?" : "";
    }
    return text + (arguments_.empty() ? "." : ").");
  }

 private:
  // What is unknown becomes the parameter `X`, unless it may get its values from a structure or
  // from a stream of known items. Says whether `X` is used.
  bool settle_unknown_types() {
    const auto is_open = [](const ArgumentGuess& argument) {
      return argument.type.empty() || argument.type == kAnyStream;
    };
    Guess known;
    for (const ArgumentGuess& argument : arguments_) {
      if (!is_open(argument) && (argument.type == "_" || argument.type.starts_with("Stream("))) {
        known = widen(known, argument.type);
      }
    }
    const bool has_parameter =
        known.empty() && std::any_of(arguments_.begin(), arguments_.end(), is_open);
    for (ArgumentGuess& argument : arguments_) {
      if (argument.type.empty()) {
        argument.type = has_parameter ? "X" : "_";
      } else if (argument.type == kAnyStream && !has_parameter) {
        argument.type = known == "_" ? "Stream(_)" : known;
      }
    }
    return has_parameter;
  }

  bool is_target(const CallSyntax& call) const {
    return call.name.text == head_.name.text && call.arguments.size() == arguments_.size();
  }

  void gather() {
    std::vector<const ClauseSyntax*> own;
    std::size_t calls = 0;
    for (const ClauseSyntax& clause : linker_.modules[index_of(module_)].clauses) {
      is_prolog_ |= is_target(clause.head) && is_prolog(clause);
      if (clause.is_faulty) {
        continue;
      }
      if (is_target(clause.head) && own.size() < kMostEvidence) {
        own.push_back(&clause);
        learn(clause.head, clause, true);
      }
      for (const CallSyntax& call : clause.body) {
        if (is_target(call) && calls++ < kMostEvidence) {
          learn(call, clause, false);
        }
      }
    }
    for (const ClauseSyntax* clause : own) {
      share_types(clause->head.arguments);
    }
  }

  void learn(const CallSyntax& call, const ClauseSyntax& clause, bool is_head) {
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
      const Term& term = call.arguments[i];
      ArgumentGuess& argument = arguments_[i];
      argument.type = widen(argument.type, type_of(term, clause));
      const Term& marked = term.kind == TermKind::List ? term.tail() : term;
      if (marked.is_variable()) {
        argument.is_input = marked.is_reader != is_head;
      } else if (!is_head) {
        argument.is_input = true;
      } else if (!argument.is_input) {
        for_each_variable(term, [&](const Term& inner) { argument.is_input = !inner.is_reader; });
      }
    }
  }

  // What a head passes from one argument to another has one type.
  void share_types(const std::vector<Term>& head) {
    const std::size_t count = std::min(head.size(), kMostEvidence);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j) {
        if (head[i].is_variable() && head[j].is_variable() &&
            head[i].variable == head[j].variable) {
          arguments_[i].type = widen(arguments_[i].type, arguments_[j].type);
        }
      }
    }
  }

  Guess type_of(const Term& term, const ClauseSyntax& clause) const {
    switch (term.kind) {
      case TermKind::Variable:
        return type_of_variable(term.variable, clause);
      case TermKind::Integer:
        return "Integer";
      case TermKind::Real:
        return "Real";
      case TermKind::String:
        return "String";
      case TermKind::Nil:
        return Guess(kAnyStream);
      case TermKind::List: {
        const Guess item = type_of(term.items().front(), clause);
        return item.empty() ? Guess(kAnyStream) : fmt::format("Stream({})", item);
      }
      default:
        return "_";
    }
  }

  Guess type_of_variable(VariableId variable, const ClauseSyntax& clause) const {
    Guess type = type_in_call(variable, clause.head);
    for (const auto* calls : {&clause.guards, &clause.body}) {
      for (std::size_t i = 0; type.empty() && i < std::min(calls->size(), kMostEvidence); ++i) {
        type = type_in_call(variable, (*calls)[i]);
      }
    }
    return type;
  }

  Guess type_in_call(VariableId variable, const CallSyntax& call) const {
    const std::optional<BuiltinGuard> guard = find_guard(call.name.text, call.arguments.size());
    const bool is_sum = call.name.text == ":=" || (guard && is_arithmetic(*guard));
    const ProcedureBinding* callee =
        linker_.scopes.find_procedure(module_, call.name.text, call.arguments.size());
    for (std::size_t i = 0; i < std::min(call.arguments.size(), kMostEvidence); ++i) {
      const Term& argument = call.arguments[i];
      if (is_sum && mentions(argument, variable)) {
        return is_integer_expression(call.arguments.back()) ? "Integer" : "Number";
      }
      if (!argument.is_variable() || argument.variable != variable || call.module) {
        continue;
      }
      if (callee != nullptr && callee->procedure) {
        return declared_type(*callee->procedure, i);
      }
      if (guard && guard_info(*guard).argument_type != "_") {
        return Guess(guard_info(*guard).argument_type);
      }
    }
    return {};
  }

  Guess declared_type(ProcedureId id, std::size_t argument) const {
    const Declaration& declaration = linker_.program.procedures[id].declaration;
    TypeExpr type = declaration.arguments[argument];
    type.is_dual = false;
    return declaration.parameters.empty() && type.kind != TypeKind::Wildcard ? print_type(type)
                                                                             : "";
  }

  const Linker& linker_;
  ModuleId module_;
  const CallSyntax& head_;
  std::vector<ArgumentGuess> arguments_;
  bool is_prolog_ = false;
};

}  // namespace

std::optional<std::string> guess_declaration(const Linker& linker, ModuleId module,
                                             const CallSyntax& head) {
  return Guesser(linker, module, head).declaration();
}

}  // namespace glp2cpp::frontend
