// Laws of the type automata, on random definitions.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <functional>

#include "frontend/print.hpp"
#include "tests/unit/typecheck/random_types.hpp"
#include "tests/unit/typecheck/support.hpp"
#include "typecheck/counterexample.hpp"
#include "typecheck/identity.hpp"
#include "typecheck/subtyping.hpp"

namespace glp2cpp::typecheck {

int model::pick(int bound) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, bound));
}

namespace {

constexpr int kOriginals = 2;
constexpr int kTypes = 2 * kOriginals;

// Random definitions as the model and as the checker see them.
struct World {
  model::Definitions definitions = model::random_definitions(kOriginals);
  std::string text = model::print_definitions(definitions);
  Checked checked{text + "Dual ::= T0?. Back ::= Dual?."};
  const Automaton& automaton = checked.typed.automaton();
  Subtyping subtyping{automaton};

  // `Dual` and `Back` follow the random ones.
  Type type(int index) const {
    const std::size_t first = checked.typed.program().types.size() - kTypes - 2;
    return checked.typed.type(static_cast<frontend::TypeId>(first + index));
  }

  bool is_subtype(int sub, int super) {
    return subtyping.is_subtype(type(sub).state, type(super).state);
  }
};

// RapidCheck's assertions are dear to compile, so there is one.
void require(bool holds, int line = __builtin_LINE()) {
  if (!holds) {
    RC_FAIL(fmt::format("the requirement at line {} does not hold", line));
  }
}

void for_all_worlds(const std::function<void(World&)>& law) {
  EXPECT_TRUE(rc::check([&] {
    World world;
    RC_LOG() << world.text;
    require(!world.checked.diagnostics.has_errors());
    law(world);
  }));
}

void for_all_pairs(const std::function<void(World&, int, int)>& law) {
  for_all_worlds([&](World& world) {
    for (int pair = 0; pair < kTypes * kTypes; ++pair) {
      law(world, pair / kTypes, pair % kTypes);
    }
  });
}

TEST(Laws, TheDualOfADualIsTheOriginal) {
  for_all_worlds([](World& world) {
    const Type original = world.type(0);
    const Type dual = world.type(kTypes);
    const Type back = world.type(kTypes + 1);
    require(world.subtyping.are_equal(back, original));
    require(type_identity(world.automaton, back) == type_identity(world.automaton, original));
    require(type_identity(world.automaton, dual) != type_identity(world.automaton, original));
    for (const Structure& structure : world.automaton[original].structures) {
      const std::size_t arity = structure.arguments.size();
      require(world.automaton.step(dual, structure.functor, arity, 0) ==
              world.automaton.step(original, structure.functor, arity, 0)->dual());
    }
  });
}

TEST(Laws, SubtypingIsAPreorder) {
  for_all_pairs([](World& world, int first, int second) {
    require(world.is_subtype(first, first));
    for (int third = 0; third < kTypes; ++third) {
      require(!world.is_subtype(first, second) || !world.is_subtype(second, third) ||
              world.is_subtype(first, third));
    }
  });
}

// Where the types differ only below the probes, the counter-example must lie deeper.
TEST(Laws, SubtypingAgreesWithEnumeratingSmallTerms) {
  constexpr int kDepth = 4;
  const std::vector<model::Probe> probes = model::list_probes(kDepth);
  int proper_subtypes = 0;
  for_all_pairs([&](World& world, int sub, int super) {
    const bool is_refuted = std::any_of(probes.begin(), probes.end(), [&](const auto& probe) {
      return model::refutes(world.definitions, probe, sub, super);
    });
    if (world.is_subtype(sub, super)) {
      require(!is_refuted);
      proper_subtypes += world.is_subtype(super, sub) ? 0 : 1;
    } else if (!is_refuted) {
      const auto example =
          find_counterexample(world.automaton, world.type(sub).state, world.type(super).state);
      const std::string term = print_term(*example->term, example->variables);
      require(std::count(term.begin(), term.end(), '(') > kDepth);
    }
  });
  EXPECT_GT(proper_subtypes, 20);
}

TEST(Laws, EachCounterexampleIsOne) {
  for_all_pairs([](World& world, int sub, int super) {
    const auto example =
        find_counterexample(world.automaton, world.type(sub).state, world.type(super).state);
    require(example.has_value() != world.is_subtype(sub, super));
    if (!example) {
      return;
    }
    if (example->gap.kind == Gap::Kind::Mode) {
      const Structure& own = *example->gap.structure;
      const Structure* other =
          world.automaton[example->lacks].find(own.functor, own.arguments.size());
      require(other->arguments[example->gap.index].mode != own.arguments[example->gap.index].mode);
      return;
    }
    RC_LOG() << sub << " <: " << super << ' ' << print_term(*example->term, example->variables);
    require(model::has_type(world.definitions, *example->term, example->is_inverted ? super : sub));
    require(
        !model::has_type(world.definitions, *example->term, example->is_inverted ? sub : super));
  });
}

TEST(Laws, IdentitiesAreEqualExactlyWhenTypesAre) {
  int equal_copies = 0;
  for_all_pairs([&](World& world, int one, int other) {
    const bool are_equal = world.is_subtype(one, other) && world.is_subtype(other, one);
    require(are_equal == (type_identity(world.automaton, world.type(one)) ==
                          type_identity(world.automaton, world.type(other))));
    equal_copies += are_equal && one < other ? 1 : 0;
  });
  EXPECT_GT(equal_copies, 20);
}

// A head of the type, with constants and structures at some of the positions that it consumes.
std::string random_pattern(const model::Definitions& definitions, int type, int depth) {
  if (type < 0 || depth == 0) {
    return "_";
  }
  const auto& alternatives = definitions[type];
  const auto& [name, arguments] = alternatives[model::pick(static_cast<int>(alternatives.size()))];
  if (arguments.empty()) {
    return name == "Integer" ? "7" : name == "String" ? "text" : name;
  }
  std::string text = name;
  for (const model::Reference& argument : arguments) {
    text += &argument == arguments.data() ? "(" : ", ";
    text += argument.is_dual ? "_?" : random_pattern(definitions, argument.type, depth - 1);
  }
  return text + ')';
}

// Whether a pattern accepts the one path of a term that is not all variables.
bool accepts_path(const frontend::Term& pattern, const frontend::Term& path) {
  if (pattern.is_variable() || path.is_variable()) {
    return true;
  }
  if (!pattern.is_compound() || !path.is_compound()) {
    return same_term(pattern, path);
  }
  return pattern.text == path.text && std::equal(pattern.arguments.begin(), pattern.arguments.end(),
                                                 path.arguments.begin(), accepts_path);
}

TEST(Laws, EachUncoveredHeadIsOne) {
  int uncovered = 0;
  for_all_worlds([&](World& world) {
    std::string text = world.text + "procedure p(T0?).\n";
    for (int clauses = 1 + model::pick(12); clauses > 0; --clauses) {
      text += fmt::format("p({}).\n", random_pattern(world.definitions, 0, 1 + model::pick(3)));
    }
    const Checked checked(text);
    RC_LOG() << text << checked.messages();
    if (!checked.diagnostics.has_errors()) {
      return;
    }
    ++uncovered;
    require(checked.names() == "uncovered-input ");
    std::string head = checked.diagnostics.reports()[0].message;
    head.erase(0, head.find("`p(") + 1).back() = '.';

    const Checked extended(text + head);
    const frontend::Program& program = extended.typed.program();
    const std::vector<frontend::Clause>& all = program.procedures[program.entry_points[0]].clauses;
    require(extended.names().find("wrong-mode") == std::string::npos);
    require(model::has_type(world.definitions, all.back().head[0], 0));
    require(std::none_of(all.begin(), all.end() - 1, [&](const frontend::Clause& clause) {
      return accepts_path(clause.head[0], all.back().head[0]);
    }));
  });
  EXPECT_GT(uncovered, 10);
}

}  // namespace
}  // namespace glp2cpp::typecheck
