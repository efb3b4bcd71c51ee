// A matching tree agrees with the paper's table, applied clause by clause.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "frontend/link.hpp"
#include "tests/unit/codegen/tree_walk.hpp"
#include "typecheck/check.hpp"

namespace glp2cpp::codegen {
namespace {

// In an alternative, `$` and a letter stand for a field of that sort; `$?` is an integer that the
// procedure supplies.
struct RandomSort {
  std::string name;
  std::vector<std::string> constants;
  std::vector<std::string> structures;
};

const std::map<char, RandomSort> kRandomSorts{
    {'I', {"Integer", {"0", "1", "2", "-1"}, {}}},
    {'C', {"Colour", {"red", "green", "blue"}, {}}},
    {'L', {"List(Integer)", {"[]"}, {"[$I|$L]"}}},
    {'S', {"Shape", {"leaf", "7"}, {"one($S)", "two($S, $C)", "ask($I, $?)"}}},
};

constexpr std::string_view kRandomTypes =
    "Colour ::= red ; green ; blue.\n"
    "Shape ::= leaf ; Integer ; one(Shape) ; two(Shape, Colour) ; ask(Integer, Integer?).\n";

// RapidCheck shrinks each choice towards zero, so the simplest option comes first.
std::size_t choice_below(std::size_t count) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, count));
}

std::string choice_of(const std::vector<std::string>& options) {
  return options[choice_below(options.size())];
}

// Writes one procedure `p`, whose last argument is an output, and goals for it.
class RandomProcedure {
 public:
  RandomProcedure() : has_guards_(choice_below(3) > 0) {
    for (std::size_t count = 1 + choice_below(7); count > 0; --count) {
      sorts_ += "ICLS"[choice_below(4)];
    }
  }

  [[nodiscard]] bool has_guards() const { return has_guards_; }

  std::string source() {
    std::string text = fmt::format("{}procedure p(", kRandomTypes);
    std::string anything;
    for (const char sort : sorts_) {
      text += kRandomSorts.at(sort).name + "?, ";
      anything += "_, ";
    }
    text += "Integer).\n";
    for (std::size_t count = 1 + choice_below(3 * sorts_.size()); count > 0; --count) {
      text += clause();
    }
    // The last clause covers every input, and commits, waits or fails.
    return text + fmt::format("p({}0){}.\n", anything,
                              choice_of({"", " :- otherwise | true", " :- 0 > 1 | true"}));
  }

  std::string goal() {
    is_head_ = false;
    variable_share_ = choice_below(4);
    return fmt::format("p({}R)", arguments());
  }

 private:
  std::string clause() {
    is_head_ = true;
    variable_share_ = std::min<std::size_t>(2 + sorts_.size(), 6);
    variables_.clear();
    std::string head = fmt::format("p({}1)", arguments());
    std::string guards;
    for (std::size_t count = has_guards_ ? choice_below(3) : 0; count > 0; --count) {
      guards += (guards.empty() ? " :- " : ", ") + guard();
    }
    for (const auto& [name, sort] : variables_) {
      if (guards.find(name + '?') == std::string::npos) {
        head.insert(head.find(name), "_");
      }
    }
    return head + guards + (guards.empty() ? ".\n" : " | true.\n");
  }

  std::string arguments() {
    std::string text;
    for (const char sort : sorts_) {
      text += term(sort, 2) + ", ";
    }
    return text;
  }

  std::string variable(char sort) {
    variables_.emplace_back(fmt::format("V{}x", variables_.size()), sort);
    return variables_.back().first + (is_head_ || sort == '?' ? "" : "?");
  }

  std::string term(char sort, int depth) {
    if (sort == '?') {
      if (is_head_) {
        return choice_of({"0", "1", "_?"});
      }
      return choice_below(8) == 7 ? "1" : variable(sort);
    }
    if (choice_below(10) < variable_share_) {
      return variable(sort);
    }
    const RandomSort& of = kRandomSorts.at(sort);
    if (depth == 0 || of.structures.empty() || choice_below(3) == 0) {
      return choice_of(of.constants);
    }
    std::string text = choice_of(of.structures);
    for (std::size_t at = text.find('$'); at != std::string::npos; at = text.find('$')) {
      text.replace(at, 2, term(text[at + 1], depth - 1));
    }
    return text;
  }

  // A reader of the head if it has one of the sort, or else a constant.
  std::string operand(char sort) {
    std::vector<std::string> options{choice_of(kRandomSorts.at(sort).constants)};
    for (const auto& [name, its_sort] : variables_) {
      options.insert(options.end(), its_sort == sort ? 2 : 0, name + '?');
    }
    return choice_of(options);
  }

  std::string guard() {
    const std::size_t kind = choice_below(5);
    if (kind == 0 || variables_.empty()) {
      return "otherwise";
    }
    const auto [name, sort] = variables_[choice_below(variables_.size())];
    if (kind == 1) {
      const std::string test = choice_of(
          {"known", "ground", "compound", "list", "unknown", sort == 'S' ? "integer" : "known"});
      return fmt::format("{}({}?)", test, name);
    }
    if (kind == 2) {
      const std::string relation = choice_of({"=?=", "=?\\="});
      return fmt::format("{}? {} {}", name, relation, operand(sort));
    }
    std::string text = operand('I');
    if (kind == 3) {
      text += choice_of({" + ", " - ", " // ", " mod "});
      text += operand('I');
    }
    text += choice_of({" < ", " > ", " =< ", " >= ", " =:= ", " =\\= "});
    return text + operand('I');
  }

  bool has_guards_;
  std::string sorts_;

  // For the head or goal that is being written. The share is in tenths.
  bool is_head_ = false;
  std::size_t variable_share_ = 0;
  std::vector<std::pair<std::string, char>> variables_;
};

// `fifo` must wait on exactly the table's readers. `fast` may wait on others, as long as no
// waiting clause can commit before one of them is assigned.
void check_readers(Schedule schedule, const matching_table::Readers& readers,
                   const matching_table::Choice& choice) {
  matching_table::Readers all;
  const auto is_awaited = [&readers](auto reader) { return readers.contains(reader); };
  bool one_cannot_fail = false;
  for (std::size_t index = 0; index < choice.waits.size(); ++index) {
    const matching_table::Readers& needed = choice.waits[index];
    const bool is_held_back = one_cannot_fail && choice.comes_last[index];
    RC_ASSERT(needed.empty() || is_held_back || std::ranges::any_of(needed, is_awaited));
    one_cannot_fail |= !needed.empty() && std::ranges::all_of(needed, is_awaited);
    all.insert(needed.begin(), needed.end());
  }
  const bool are_equal = readers == all;
  RC_ASSERT(are_equal || schedule == Schedule::Fast);
}

// How often each thing that the property is about has happened.
struct TreeTally {
  std::size_t commits = 0;
  std::size_t commits_past_a_waiter = 0;
  std::size_t suspensions = 0;
  std::size_t carries = 0;
};

void check_walk(Schedule schedule, const TreeWalk& walk, const matching_table::Choice& choice,
                bool is_plain, TreeTally& tally) {
  tally.carries += walk.has_carried() ? 1 : 0;
  if (walk.leaf().kind == Node::Kind::Commit) {
    RC_ASSERT(choice.clause.has_value());
    RC_ASSERT(walk.leaf().clause == *choice.clause);
    ++(choice.waits.empty() ? tally.commits : tally.commits_past_a_waiter);
  } else if (walk.leaf().kind == Node::Kind::Suspend) {
    RC_ASSERT(!choice.clause.has_value());
    RC_ASSERT(!choice.waits.empty());
    check_readers(schedule, walk.readers(), choice);
    ++tally.suspensions;
  } else if (is_plain) {
    // Leaving a goal to the runtime's table is never wrong, but a plain one must not need it.
    RC_ASSERT(!choice.clause.has_value());
  }
}

void check_random_procedure(Schedule schedule, TreeTally& tally) {
  RandomProcedure random;
  const std::string source = random.source();
  RC_LOG() << source;
  frontend::Diagnostics diagnostics;
  const typecheck::TypedProgram typed = typecheck::check(
      frontend::link(frontend::single_source("p.glp", source), diagnostics), diagnostics);
  RC_ASSERT(!diagnostics.has_errors());

  const ProcedureId id =
      *frontend::parse_goal(typed.program(), random.goal(), diagnostics)->body[0].procedure;
  const Plan plan = plan_program(typed, {.schedule = schedule});
  Matrix matrix = build_matrix(plan, id);
  const Tree tree = build_tree(plan, matrix);
  for (int count = 0; count < 20; ++count) {
    const std::string text = random.goal();
    RC_LOG() << text << '\n';
    const std::vector<Term> goal =
        frontend::parse_goal(typed.program(), text, diagnostics)->body[0].arguments;
    const bool has_readers = text.find('?') != std::string::npos;
    const bool asks = text.find("ask") != std::string::npos;
    const bool is_plain =
        !asks &&
        (!has_readers || (!random.has_guards() && source.find("otherwise") == std::string::npos));
    check_walk(schedule, TreeWalk(matrix, tree, goal),
               matching_table::choose(typed.program().procedures[id].clauses, goal), is_plain,
               tally);
  }
}

void check_trees(Schedule schedule) {
  TreeTally tally;
  ASSERT_TRUE(rc::check([&] { check_random_procedure(schedule, tally); }));
  EXPECT_GT(tally.commits, 100U);
  EXPECT_GT(tally.commits_past_a_waiter, 50U);
  EXPECT_GT(tally.suspensions, 10U);
  EXPECT_GT(tally.carries, 10U);
}

TEST(MatchingTreeProperty, AgreesWithTheTableUnderFast) {
  check_trees(Schedule::Fast);
}

TEST(MatchingTreeProperty, AgreesWithTheTableUnderFifo) {
  check_trees(Schedule::Fifo);
}

}  // namespace
}  // namespace glp2cpp::codegen
