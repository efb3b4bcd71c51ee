#include "typecheck/moded_term.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Term;

class ModedWalk {
 public:
  ModedWalk(const Automaton& automaton, Site site, ModedTerms& moded)
      : automaton_(automaton), site_(site), moded_(moded) {}

  void walk(const Term& term, Type type, const Structure* parent = nullptr,
            std::uint32_t index = 0) {
    if (term.is_variable()) {
      moded_.occurrences.push_back({&term, site_, type, type.mode, parent, index});
    } else if (term.kind == frontend::TermKind::List) {
      walk_list(term, type);
    } else if (term.kind == frontend::TermKind::Structure) {
      walk_structure(term, type);
    } else if (!automaton_[type].accepts(*constant_of(term))) {
      moded_.misfits.push_back({&term, 0, site_, type});
    }
  }

 private:
  void walk_structure(const Term& term, Type type) {
    const Structure* structure = automaton_[type].find(term.text, term.arguments.size());
    if (structure == nullptr) {
      walk_unlisted(term, 0, type);
      return;
    }
    for (std::uint32_t index = 0; index < term.arguments.size(); ++index) {
      walk(term.arguments[index], structure->arguments[index].within(type), structure, index);
    }
  }

  void walk_list(const Term& list, Type type) {
    for (std::size_t index = 0; index < list.items().size(); ++index) {
      const Structure* cell = automaton_[type].find(kListFunctor, 2);
      if (cell == nullptr) {
        walk_unlisted(list, index, type);
        return;
      }
      walk(list.arguments[index], cell->arguments[0].within(type), cell, 0);
      type = cell->arguments[1].within(type);
    }
    walk(list.tail(), type);
  }

  // The arguments from `first` on of a term whose functor is not an alternative of its type.
  void walk_unlisted(const Term& term, std::size_t first, Type type) {
    const State& state = automaton_[type];
    const std::optional<StateId> below = state.below_other_functors();
    if (!below) {
      moded_.misfits.push_back({&term, first, site_, type});
    }
    for (const Term& argument : std::span(term.arguments).subspan(first)) {
      if (state.is_term() && !state.is_unknown) {
        walk(argument, type);
        continue;
      }
      for_each_variable(argument, [&](const Term& variable) {
        const Type own{below.value_or(kUnknown), own_mode(variable, site_.part)};
        moded_.occurrences.push_back({&variable, site_, own, type.mode});
      });
    }
  }

  const Automaton& automaton_;
  Site site_;
  ModedTerms& moded_;
};

}  // namespace

void add_moded_terms(const Automaton& automaton, std::span<const Term> terms,
                     std::span<const Type> types, Site site, ModedTerms& moded) {
  for (site.argument = 0; site.argument < terms.size(); ++site.argument) {
    ModedWalk(automaton, site, moded).walk(terms[site.argument], types[site.argument]);
  }
}

}  // namespace glp2cpp::typecheck
