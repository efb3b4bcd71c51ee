#include "codegen/emit/notation.hpp"

#include <bit>

namespace glp2cpp::codegen {
namespace {

class NotationWriter {
 public:
  explicit NotationWriter(const Symbols& symbols) : symbols_(symbols) {}

  template <typename Number>
  void token(char letter, Number number) {
    text_ += fmt::format("{}{} ", letter, number);
  }

  void terms(const std::vector<Term>& all) {
    for (const Term& one : all) {
      term(one);
    }
  }

  void term(const Term& one) {
    switch (one.kind) {
      case TermKind::Variable:
        return token(one.is_reader ? 'r' : 'w', index_of(one.variable));
      case TermKind::Integer:
        return token('i', one.integer);
      case TermKind::Real:
        return token('d', std::bit_cast<std::uint64_t>(one.real));
      case TermKind::String:
        return token('a', symbols_.atom_index(one.text));
      case TermKind::Nil:
        return token('a', 0);
      case TermKind::Structure:
        token('f', fmt::format("{}/{}", symbols_.atom_index(one.text), one.arguments.size()));
        return terms(one.arguments);
      case TermKind::List:
        return list(one);
    }
  }

  std::string finish() {
    text_.erase(text_.find_last_not_of(' ') + 1);
    return std::move(text_);
  }

 private:
  void list(const Term& cells) {
    for (const Term& item : cells.items()) {
      token('.', "");
      term(item);
    }
    term(cells.tail());
  }

  const Symbols& symbols_;
  std::string text_;
};

}  // namespace

std::string term_notation(const Symbols& symbols, const Term& term) {
  NotationWriter writer(symbols);
  writer.term(term);
  return writer.finish();
}

std::string clause_notation(const Plan& plan, const Symbols& symbols,
                            const frontend::Clause& clause) {
  NotationWriter writer(symbols);
  writer.terms(clause.head);
  for (const frontend::Call& guard : clause.guards) {
    writer.token('g', index_of(runtime_guard(*guard.guard)));
    writer.terms(guard.arguments);
  }
  const std::vector<std::size_t> uses = count_uses(clause);
  const std::vector<bool> grounded = grounded_variables(clause);
  for (std::size_t index = 0; index < uses.size(); ++index) {
    if (grounded[index] && uses[index] > 1) {
      writer.token('s', index);
    }
  }
  for (const frontend::Call& call : clause.body) {
    if (call.guard) {
      writer.token('t', index_of(runtime_guard(*call.guard)));
    } else if (plan.procedures[*call.procedure].role == Role::Assignment) {
      writer.token('e', "");
    } else {
      writer.token('p', index_of(*call.procedure));
    }
    writer.terms(call.arguments);
  }
  return writer.finish() + ";";
}

}  // namespace glp2cpp::codegen
