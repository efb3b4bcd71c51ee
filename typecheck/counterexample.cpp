#include "typecheck/counterexample.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_set>
#include <utility>

#include "frontend/print.hpp"

namespace glp2cpp::typecheck {
namespace {

using frontend::Term;

constexpr std::size_t kDeepestExample = 200;
constexpr std::size_t kDeepestSample = 6;
constexpr std::size_t kLargestSample = 24;

// A search that has not found a gap among this many pairs of states gives up.
constexpr std::size_t kMostPairsSearched = 200'000;

// The size that counts for a part with no literal, so that one with a literal is preferred.
constexpr std::size_t kNoLiteral = 1000;

constexpr std::array kLiteralPrimitives = {Primitive::Integer, Primitive::Real, Primitive::String};

struct Sample {
  Term term;
  std::size_t size = 1;
};

// An endless supply of constants of a primitive.
Constant nth_literal(Primitive primitive, std::int64_t number) {
  constexpr std::int64_t kLetters = 26;
  if (primitive == Primitive::Integer) {
    return {ConstantKind::Integer, number, 0, {}};
  }
  if (primitive == Primitive::Real) {
    return {ConstantKind::Real, 0, static_cast<double>(number) + 0.5, {}};
  }
  return {ConstantKind::String, 0, 0,
          number < kLetters ? std::string(1, static_cast<char>('a' + number))
                            : fmt::format("a{}", number)};
}

// Dijkstra's search over the pairs of states that the two types reach together. A step costs the
// size of the structure it enters, with a smallest sample for each other argument.
class CounterexampleSearch {
 public:
  explicit CounterexampleSearch(const Automaton& automaton)
      : automaton_(automaton), blank_(placeholder("_")) {}

  std::optional<Counterexample> run(StateId sub, StateId super) {
    nodes_.push_back({{sub, super, nullptr, 0, false}, 0});
    frontier_.emplace(0, 0);
    while (!frontier_.empty() && nodes_.size() < kMostPairsSearched &&
           (!best_ || frontier_.begin()->first + 1 < best_->size)) {
      const auto [size, index] = *frontier_.begin();
      frontier_.erase(frontier_.begin());
      visit(index, size);
    }
    return best_ ? std::optional(assemble(*best_)) : std::nullopt;
  }

 private:
  struct Node {
    Obligation step;
    std::size_t parent;
  };

  struct Found {
    std::size_t node;
    Gap gap;
    Term part;
    std::size_t size;
  };

  Term placeholder(std::string name) {
    return frontend::make_variable(variables_.add({std::move(name)}), false, {});
  }

  void visit(std::size_t index, std::size_t size) {
    const Obligation step = nodes_[index].step;
    if (!visited_.insert(pair_key(step.sub, step.super)).second) {
      return;
    }
    const Comparison comparison = compare_tops(automaton_, step.sub, step.super);
    for (const Gap& gap : comparison.gaps) {
      Sample part = sample_of_gap(gap, automaton_[step.super]);
      if (!best_ || size + part.size < best_->size) {
        best_ = Found{index, gap, std::move(part.term), size + part.size};
      }
    }
    const Structure* sized = nullptr;
    std::size_t whole = 0;
    for (const Obligation& next : comparison.obligations) {
      if (std::exchange(sized, next.structure) != next.structure) {
        whole = filled(*sized, kDeepestSample).size;
      }
      const std::size_t own = argument(sized->arguments[next.index], kDeepestSample).size;
      frontier_.emplace(size + whole - own, nodes_.size());
      nodes_.push_back({next, index});
    }
  }

  Sample sample_of_gap(const Gap& gap, const State& super) {
    if (gap.kind == Gap::Kind::Leaf) {
      return sample_of_leaf(gap.leaf, super);
    }
    if (gap.kind == Gap::Kind::Constant) {
      return {term_of(*gap.constant)};
    }
    Sample sample = filled(*gap.structure, kDeepestSample);
    if (gap.kind == Gap::Kind::Mode && super.has_wildcard) {
      sample.size += kNoLiteral;
    }
    return sample;
  }

  Sample sample_of_leaf(StateId leaf, const State& super) {
    const State& state = automaton_[leaf];
    const bool has_every_functor = state.has_wildcard || state.is_term();
    for (const Primitive primitive : kLiteralPrimitives) {
      if ((has_every_functor || state.has(primitive)) && !super.has(primitive) &&
          !super.is_term()) {
        std::int64_t number = 0;
        while (super.lists(nth_literal(primitive, number))) {
          ++number;
        }
        return {term_of(nth_literal(primitive, number))};
      }
    }
    if (!has_every_functor) {
      return {placeholder(state.name), kNoLiteral};
    }
    std::string functor = "f";
    while (super.find(functor, 1) != nullptr) {
      functor += 'f';
    }
    const Term inside = super.is_term() ? blank_ : frontend::make_integer(0, {});
    return {frontend::make_structure(functor, {inside}, {}), 2};
  }

  Sample filled(const Structure& structure, std::size_t depth) {
    std::vector<Term> arguments;
    std::size_t size = 1;
    for (const Type type : structure.arguments) {
      Sample sample = argument(type, depth);
      size += sample.size;
      arguments.push_back(std::move(sample.term));
    }
    return {frontend::make_structure(structure.functor, std::move(arguments), {}), size};
  }

  Sample argument(Type type, std::size_t depth) {
    if (type.is_consumed()) {
      return {blank_};
    }
    if (const auto found = samples_.find({type.state, depth}); found != samples_.end()) {
      return found->second;
    }
    return samples_[{type.state, depth}] = smallest(automaton_[type], depth);
  }

  Sample smallest(const State& state, std::size_t depth) {
    if (!state.constants.empty()) {
      return {term_of(state.constants.front())};
    }
    for (const Primitive primitive : kLiteralPrimitives) {
      if (state.accepts(nth_literal(primitive, 0))) {
        return {term_of(nth_literal(primitive, 0))};
      }
    }
    Sample best{blank_, kLargestSample};
    for (std::size_t index = 0; depth > 0 && index < state.structures.size(); ++index) {
      Sample sample = filled(state.structures[index], depth - 1);
      if (sample.size < best.size) {
        best = std::move(sample);
      }
    }
    return best;
  }

  Term enclose(Term inner, const Obligation& step) {
    std::vector<Term> arguments;
    for (const Type type : step.structure->arguments) {
      arguments.push_back(argument(type, kDeepestSample).term);
    }
    arguments[step.index] = std::move(inner);
    return frontend::make_structure(step.structure->functor, std::move(arguments), {});
  }

  Counterexample assemble(const Found& found) {
    const Obligation& last = nodes_[found.node].step;
    Counterexample result{found.part, found.part, {}, last.sub, last.super, found.gap};
    std::size_t depth = 0;
    for (std::size_t index = found.node; index != 0; index = nodes_[index].parent) {
      result.is_inverted ^= nodes_[index].step.inverts;
      if (++depth > kDeepestExample) {
        result.term.reset();
      } else {
        result.term = enclose(std::move(*result.term), nodes_[index].step);
      }
    }
    result.variables = variables_;
    return result;
  }

  const Automaton& automaton_;
  frontend::Variables variables_;
  Term blank_;
  std::vector<Node> nodes_;
  std::multimap<std::size_t, std::size_t> frontier_;
  std::unordered_set<std::uint64_t> visited_;
  std::map<std::pair<StateId, std::size_t>, Sample> samples_;
  std::optional<Found> best_;
};

std::string describe_gap(const Automaton& automaton, const Counterexample& example,
                         std::string_view producer, std::string_view consumer) {
  const std::string part = print_term(example.part, example.variables);
  const std::string lacks = automaton.name(example.lacks);
  if (example.gap.kind == Gap::Kind::Mode) {
    const std::size_t index = example.gap.index;
    const Structure* own = automaton[example.has].find(example.gap.structure->functor,
                                                       example.gap.structure->arguments.size());
    if (own == nullptr) {
      return fmt::format("{} may give the arguments of `{}` either mode, and `{}` fixes them",
                         producer, part, lacks);
    }
    return fmt::format(own->arguments[index].is_consumed()
                           ? fmt::runtime("{0} and {1} each wait for the other to produce "
                                          "argument {2} of `{3}`")
                           : fmt::runtime("{0} and {1} would both produce argument {2} of `{3}`"),
                       producer, consumer, index + 1, part);
  }
  const std::string_view what = example.part.is_variable() ? "a value of type " : "";
  return fmt::format("{}{} may produce {}`{}`, where {} takes only `{}`",
                     example.is_inverted ? "below a mode inversion, " : "", producer, what, part,
                     consumer, lacks);
}

}  // namespace

std::optional<Counterexample> find_counterexample(const Automaton& automaton, StateId sub,
                                                  StateId super) {
  return CounterexampleSearch(automaton).run(sub, super);
}

void add_counterexample(frontend::Report& report, const Automaton& automaton, StateId sub,
                        StateId super, std::string_view supplier, std::string_view receiver) {
  const std::optional<Counterexample> example = find_counterexample(automaton, sub, super);
  if (!example) {
    return;
  }
  const bool is_whole = example->term && same_term(*example->term, example->part);
  if (is_whole && !example->part.is_variable() && example->gap.kind != Gap::Kind::Mode) {
    report.hint(fmt::format("counter-example: {} may produce `{}`, which is not a term of `{}`",
                            supplier, print_term(example->part, example->variables),
                            automaton.name(super)));
    return;
  }
  if (example->term && !example->term->is_variable()) {
    const StateId has = example->is_inverted ? super : sub;
    const StateId lacks = example->is_inverted ? sub : super;
    report.hint(fmt::format("counter-example: `{}` is a term of `{}` and not of `{}`",
                            print_term(*example->term, example->variables), automaton.name(has),
                            automaton.name(lacks)));
  }
  if (example->is_inverted) {
    std::swap(supplier, receiver);
  }
  report.hint(describe_gap(automaton, *example, supplier, receiver));
}

}  // namespace glp2cpp::typecheck
