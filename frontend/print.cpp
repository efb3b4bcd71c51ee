#include "frontend/print.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "frontend/syntax/lexer.hpp"
#include "frontend/syntax/operators.hpp"

namespace glp2cpp::frontend {
namespace {

// The kind of token that the whole of `text` is, if it is one token.
std::optional<TokenKind> as_token(std::string_view text) {
  const Token token = Lexer(text).next();
  const bool is_whole = token.begin == 0 && token.end == text.size();
  return is_whole ? std::optional(token.kind) : std::nullopt;
}

std::optional<Level> level_of_functor(std::string_view functor) {
  const std::optional<TokenKind> kind = as_token(functor);
  return kind ? operator_level(*kind, functor) : std::nullopt;
}

bool is_goal_functor(std::string_view name) {
  const std::optional<TokenKind> kind = as_token(name);
  return kind && is_goal_operator(*kind);
}

std::string print_procedure_name(std::string_view name) {
  return is_goal_functor(name) ? std::string(name) : print_name(name);
}

// Terms and the shapes of types are written alike. `Printer` gives `write(node, context)`, where a
// node is bracketed if it binds more loosely than its context.
template <typename Printer, typename Node>
class ShapePrinter {
 public:
  std::string text;

  void write_all(std::span<const Node> nodes) {
    for (const Node& node : nodes) {
      text += &node == nodes.data() ? "" : ", ";
      printer().write(node, Level::Difference);
    }
  }

  void write_arguments(std::span<const Node> nodes) {
    text += '(';
    write_all(nodes);
    text += ')';
  }

  void write_structure(const Node& node, Level context) {
    const bool is_binary = node.arguments.size() == 2;
    if (is_binary && node.text == ",") {
      write_arguments(node.arguments);
      return;
    }
    const std::optional<Level> level = is_binary ? level_of_functor(node.text) : std::nullopt;
    if (!level) {
      text += print_name(node.text);
      write_arguments(node.arguments);
      return;
    }
    text += *level < context ? "(" : "";
    printer().write(node.arguments[0], *level);
    text += fmt::format(" {} ", node.text);
    printer().write(node.arguments[1], tighter_than(*level));
    text += *level < context ? ")" : "";
  }

 private:
  Printer& printer() { return static_cast<Printer&>(*this); }
};

class TermPrinter : public ShapePrinter<TermPrinter, Term> {
 public:
  explicit TermPrinter(const Variables& variables) : variables_(variables) {}

  void write(const Term& term, Level context) {
    switch (term.kind) {
      case TermKind::Variable:
        text += variables_[term.variable].name;
        text += term.is_reader ? "?" : "";
        break;
      case TermKind::Integer:
        text += std::to_string(term.integer);
        break;
      case TermKind::Real:
        text += print_real(term.real);
        break;
      case TermKind::String:
        text += print_name(term.text);
        break;
      case TermKind::Nil:
        text += "[]";
        break;
      case TermKind::Structure:
        write_structure(term, context);
        break;
      case TermKind::List:
        write_list(term);
        break;
    }
  }

 private:
  void write_list(const Term& list) {
    text += '[';
    write_all(list.items());
    if (list.tail().kind != TermKind::Nil) {
      text += '|';
      write(list.tail(), Level::Difference);
    }
    text += ']';
  }

  const Variables& variables_;
};

class TypePrinter : public ShapePrinter<TypePrinter, TypeExpr> {
 public:
  void write(const TypeExpr& type, Level context) {
    if (type.is_reference()) {
      write_reference(type);
    } else if (type.kind == TypeKind::IntegerConstant) {
      text += std::to_string(type.integer);
    } else if (type.kind == TypeKind::RealConstant) {
      text += print_real(type.real);
    } else if (type.kind == TypeKind::StringConstant) {
      text += print_name(type.text);
    } else if (type.kind == TypeKind::Nil) {
      text += "[]";
    } else if (type.text == "." && type.arguments.size() == 2) {
      write_cell(type);
    } else {
      write_structure(type, context);
    }
  }

 private:
  void write_reference(const TypeExpr& type) {
    text += type.kind == TypeKind::Wildcard ? "_" : type.text;
    if (!type.arguments.empty()) {
      write_arguments(type.arguments);
    }
    text += type.is_dual ? "?" : "";
  }

  void write_cell(const TypeExpr& cell) {
    text += '[';
    write(cell.arguments[0], Level::Difference);
    text += '|';
    write(cell.arguments[1], Level::Difference);
    text += ']';
  }
};

}  // namespace

std::string quote_name(std::string_view name) {
  constexpr std::string_view kSpecial = "\n\t\r\\'";
  constexpr std::string_view kEscapes = "ntr\\'";
  std::string text = "'";
  for (const char c : name) {
    const std::size_t special = kSpecial.find(c);
    text +=
        special == std::string_view::npos ? std::string{c} : std::string{'\\', kEscapes[special]};
  }
  return text + "'";
}

std::string print_name(std::string_view name) {
  const bool is_plain = as_token(name) == TokenKind::Name && name != "mod" && name != "procedure";
  return is_plain ? std::string(name) : quote_name(name);
}

std::string print_real(double value) {
  // Room for the 324 places of the smallest real, with its digits, sign and point.
  std::array<char, 400> digits{};
  char* const first = digits.data();
  const std::string text(
      first, std::to_chars(first, first + digits.size(), value, std::chars_format::fixed).ptr);
  return text.find('.') == std::string::npos ? text + ".0" : text;
}

std::string print_term(const Term& term, const Variables& variables) {
  TermPrinter printer(variables);
  printer.write(term, Level::Difference);
  return std::move(printer.text);
}

std::string print_type(const TypeExpr& type) {
  TypePrinter printer;
  printer.write(type, Level::Difference);
  return std::move(printer.text);
}

std::string print_call(std::string_view name, std::span<const Term> arguments,
                       const Variables& variables) {
  TermPrinter printer(variables);
  const bool is_comparison = find_guard(name, 2).has_value();
  if (arguments.size() == 2 && is_goal_functor(name) &&
      (is_comparison || arguments[0].is_variable())) {
    printer.write(arguments[0], Level::Sum);
    printer.text += fmt::format(" {} ", name);
    printer.write(arguments[1], is_comparison ? Level::Sum : Level::Difference);
  } else {
    printer.text = print_procedure_name(name);
    if (!arguments.empty() || is_goal_functor(name)) {
      printer.write_arguments(arguments);
    }
  }
  return std::move(printer.text);
}

std::string print_indicator(std::string_view name, std::size_t arity) {
  return fmt::format("{}/{}", print_procedure_name(name), arity);
}

std::string print_declaration(std::string_view name, const Declaration& declaration) {
  return print_declaration_as(print_procedure_name(name), declaration);
}

std::string print_declaration_as(std::string_view printed_name, const Declaration& declaration) {
  TypePrinter printer;
  printer.text =
      fmt::format("procedure{} {}", print_parameters(declaration.parameters), printed_name);
  if (!declaration.arguments.empty() || is_goal_functor(printed_name)) {
    printer.write_arguments(declaration.arguments);
  }
  return printer.text + ".";
}

std::string print_parameters(std::span<const std::string> parameters) {
  std::string text;
  for (const std::string& parameter : parameters) {
    text += text.empty() ? "(" : ", ";
    text += parameter;
  }
  return text.empty() ? text : text + ")";
}

}  // namespace glp2cpp::frontend
