// Finds unreachable clauses with a trie of the heads that have no guard, so that a procedure of
// thousands of clauses is not compared pair by pair.
#include <map>
#include <tuple>

#include "typecheck/term_view.hpp"
#include "typecheck/warnings.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr Diagnostic0 kUnreachableClause{
    Severity::Warning, "unreachable-clause",
    "this clause is never chosen: an earlier one accepts every input that it does"};

// The nodes of the trie that the search for one clause may visit.
constexpr std::size_t kMaxTrieVisits = 256;

// One node of a head. What a clause produces plays no part in its choice, so reads as `Any`.
struct Symbol {
  enum class Kind : std::uint8_t { Any, Reader, Constant, Structure };

  Kind kind = Kind::Any;
  frontend::TermKind constant_kind{};
  std::int64_t integer = 0;
  double real = 0;
  std::string_view text;

  bool operator<(const Symbol& other) const {
    return std::tie(kind, constant_kind, integer, real, text) <
           std::tie(other.kind, other.constant_kind, other.integer, other.real, other.text);
  }
  std::size_t arity() const { return kind == Kind::Structure ? integer : 0; }
};

Symbol symbol_of(TermView view, Type type) {
  const frontend::Term& term = view.term();
  if (!type.is_consumed() || term.is_writer()) {
    return {};
  }
  if (term.is_variable()) {
    return {Symbol::Kind::Reader, {}, 0, 0, {}};
  }
  if (term.is_compound()) {
    return {
        Symbol::Kind::Structure, {}, static_cast<std::int64_t>(view.arity()), 0, view.functor()};
  }
  return {Symbol::Kind::Constant, term.kind, term.integer, term.real, term.text};
}

// The symbols of a head in prefix order.
std::vector<Symbol> spell_head(const Automaton& automaton, const frontend::Clause& clause,
                               std::span<const Type> arguments) {
  std::vector<Symbol> symbols;
  std::vector<std::pair<TermView, Type>> pending;
  for (std::size_t index = arguments.size(); index-- > 0;) {
    pending.emplace_back(clause.head[index], arguments[index]);
  }
  while (!pending.empty()) {
    const auto [view, type] = pending.back();
    pending.pop_back();
    const Symbol& symbol = symbols.emplace_back(symbol_of(view, type));
    for (std::size_t index = symbol.arity(); index-- > 0;) {
      const std::optional<Type> below = automaton.step(type, symbol.text, symbol.arity(), index);
      pending.emplace_back(view.argument(index), below.value_or(Type{kUnknown, type.mode}));
    }
  }
  return symbols;
}

// For each symbol, the index that follows its whole term.
std::vector<std::size_t> term_ends(const std::vector<Symbol>& symbols) {
  std::vector<std::size_t> ends(symbols.size());
  for (std::size_t index = symbols.size(); index-- > 0;) {
    ends[index] = index + 1;
    for (std::size_t argument = 0; argument < symbols[index].arity(); ++argument) {
      ends[index] = ends[ends[index]];
    }
  }
  return ends;
}

class HeadTrie {
 public:
  void add(const std::vector<Symbol>& symbols, const frontend::Clause& clause) {
    std::size_t node = 0;
    for (const Symbol& symbol : symbols) {
      node = edges_.try_emplace({node, symbol}, edges_.size() + 1).first->second;
    }
    clauses_.emplace(node, &clause);
  }

  // A clause whose head matches whatever this one does.
  const frontend::Clause* find_more_general(const std::vector<Symbol>& symbols) const {
    const std::vector<std::size_t> ends = term_ends(symbols);
    std::vector<std::pair<std::size_t, std::size_t>> pending = {{0, 0}};
    const auto follow = [&](std::size_t node, const Symbol& symbol, std::size_t next) {
      if (const auto edge = edges_.find({node, symbol}); edge != edges_.end()) {
        pending.emplace_back(edge->second, next);
      }
    };
    for (std::size_t visits = kMaxTrieVisits + symbols.size(); !pending.empty() && visits > 0;
         --visits) {
      const auto [node, index] = pending.back();
      pending.pop_back();
      if (index == symbols.size()) {
        const auto found = clauses_.find(node);
        return found != clauses_.end() ? found->second : nullptr;
      }
      if (symbols[index].kind != Symbol::Kind::Any) {
        follow(node, symbols[index], index + 1);
      }
      if (symbols[index].kind != Symbol::Kind::Reader) {
        follow(node, {}, ends[index]);
      }
    }
    return nullptr;
  }

 private:
  std::map<std::pair<std::size_t, Symbol>, std::size_t> edges_;
  std::map<std::size_t, const frontend::Clause*> clauses_;
};

}  // namespace

void warn_of_unreachable_clauses(const Automaton& automaton, const frontend::Procedure& procedure,
                                 std::span<const Type> arguments, Diagnostics& diagnostics) {
  if (procedure.clauses.size() < 2) {
    return;
  }
  HeadTrie trie;
  for (const frontend::Clause& clause : procedure.clauses) {
    const std::vector<Symbol> symbols = spell_head(automaton, clause, arguments);
    if (const frontend::Clause* earlier = trie.find_more_general(symbols)) {
      diagnostics.emit(kUnreachableClause, clause.head_range)
          .note(earlier->head_range, "this clause commits first")
          .hint("a goal commits to the first clause that matches, and never backtracks");
    } else if (clause.guards.empty() && &clause != &procedure.clauses.back()) {
      trie.add(symbols, clause);
    }
  }
}

}  // namespace glp2cpp::typecheck
