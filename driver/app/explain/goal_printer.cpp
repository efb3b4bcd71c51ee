#include "driver/app/explain/goal_printer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/print.hpp"
#include "frontend/unicode.hpp"
#include "rt/core/print.hpp"

namespace glp2cpp::app {
namespace {

// How much of one argument is shown.
constexpr std::size_t kMostNodes = 24;
constexpr std::size_t kMostItems = 8;
constexpr std::size_t kMostStringBytes = 60;

constexpr std::size_t kMostRecentWriters = 32;

std::string shortened(std::string_view text) {
  return frontend::keep_start(text, kMostStringBytes);
}

// The kernel of `=..` is given its list in reverse.
rt::Term first_input(rt::Machine& machine, const rt::GoalView& goal) {
  if (goal.procedure->kernel != rt::Kernel::Compose) {
    return goal.arguments[0];
  }
  rt::Term list = rt::kNil;
  for (rt::Term rest = goal.arguments[0]; is_list(rest); rest = machine.resolve(tail(rest))) {
    list = machine.list(head(rest), list);
  }
  return list;
}

// The type checker has paired the query of the root's `find_type` with its scope.
std::vector<rt::Term> arguments_as_written(const rt::GoalView& goal) {
  std::vector<rt::Term> arguments(goal.arguments.begin(), goal.arguments.end());
  if (std::string_view(goal.procedure->name) == "find_type" &&
      std::string_view(goal.procedure->place).starts_with("<root>") && is_structure(arguments[0])) {
    arguments[0] = field(arguments[0], 1);
  }
  return arguments;
}

}  // namespace

// Copies the top of a term into the front end's form, for the front end to print. What has no
// syntax, such as "...", becomes a variable of that name.
class GoalPrinter::Excerpt {
 public:
  explicit Excerpt(GoalPrinter& printer) : printer_(printer), machine_(printer.machine_) {}

  frontend::Term of(rt::Term term) {
    nodes_left_ = kMostNodes;
    return copy(term);
  }

  frontend::Term verbatim(std::string text) {
    return frontend::make_variable(variables_.add({std::move(text)}), false, {});
  }

  [[nodiscard]] const frontend::Variables& variables() const { return variables_; }

 private:
  frontend::Term copy(rt::Term term) {
    term = machine_.resolve(term);
    nodes_left_ -= nodes_left_ > 0 ? 1 : 0;
    if (is_writer(term)) {
      printer_.recent_writers_.push_back(term);
    }
    if (is_variable(term)) {
      return verbatim(printer_.name_of(term, "V") + (is_reader(term) ? "?" : ""));
    }
    if (is_list(term)) {
      return copy_list(term);
    }
    if (is_structure(term)) {
      return copy_structure(term);
    }
    if (is_string(term) && term != rt::kNil) {
      return frontend::make_string(shortened(machine_.text_of(term)), {});
    }
    return verbatim(rt::Printer(machine_, rt::PrintStyle::Answer).print(term));
  }

  frontend::Term copy_list(rt::Term list) {
    std::vector<frontend::Term> items;
    for (; is_list(list); list = machine_.resolve(tail(list))) {
      if (nodes_left_ == 0 || items.size() == kMostItems) {
        items.push_back(verbatim("..."));
        return frontend::make_list(std::move(items), frontend::make_nil({}), {});
      }
      items.push_back(copy(head(list)));
    }
    return frontend::make_list(std::move(items),
                               list == rt::kNil ? frontend::make_nil({}) : copy(list), {});
  }

  frontend::Term copy_structure(rt::Term structure) {
    std::vector<frontend::Term> arguments;
    for (const rt::Term field : fields_of(structure)) {
      if (nodes_left_ == 0) {
        arguments.push_back(verbatim("..."));
        break;
      }
      arguments.push_back(copy(field));
    }
    return frontend::make_structure(shortened(machine_.text_of(rt::name_of(structure))),
                                    std::move(arguments), {});
  }

  GoalPrinter& printer_;
  rt::Machine& machine_;
  frontend::Variables variables_;
  std::size_t nodes_left_ = 0;
};

// A hidden procedure of the root is shown as the public one that it serves, with its first input.
std::string GoalPrinter::print(const rt::GoalView& goal) {
  update_names();
  name_from_source(goal);
  Excerpt excerpt(*this);
  std::vector<frontend::Term> arguments;
  const frontend::Procedure* const served = origins_.public_procedure_of(goal);
  if (served == origins_.procedure_of(goal)) {
    for (const rt::Term argument : arguments_as_written(goal)) {
      arguments.push_back(excerpt.of(argument));
    }
    return frontend::print_call(goal.procedure->name, arguments, excerpt.variables());
  }
  arguments.assign(served->arity(), excerpt.verbatim("..."));
  const auto& types = served->declaration.arguments;
  const auto input = std::ranges::find(types, true, &frontend::TypeExpr::is_dual);
  if (input != types.end()) {
    arguments[static_cast<std::size_t>(input - types.begin())] =
        excerpt.of(first_input(machine_, goal));
  }
  return frontend::print_call(served->name, arguments, excerpt.variables());
}

std::string GoalPrinter::print(rt::Term term) {
  update_names();
  Excerpt excerpt(*this);
  const frontend::Term shown = excerpt.of(term);
  return frontend::print_term(shown, excerpt.variables());
}

void GoalPrinter::keep_names() {
  const std::size_t collections = machine_.statistics().collections;
  if (std::exchange(collections_seen_, collections) == collections) {
    return;
  }
  recent_writers_.clear();
  for (auto& [old_address, name] : std::exchange(names_, {})) {
    const rt::Term variable = machine_.resolve(machine_[name.root]);
    if (!is_variable(variable)) {
      machine_.remove_root(name.root);
      continue;
    }
    // Where two variables have become one, the name that stays must not depend on addresses.
    if (const auto [entry, is_new] = names_.try_emplace(address(variable), name); !is_new) {
      entry->second.text = std::min(entry->second.text, name.text);
      machine_.remove_root(name.root);
    }
  }
}

void GoalPrinter::forget_names() {
  if (!std::exchange(has_named_goal_variables_, false)) {
    return;
  }
  for (const auto& [variable, name] : std::exchange(names_, {})) {
    machine_.remove_root(name.root);
  }
  uses_.clear();
  recent_writers_.clear();
}

void GoalPrinter::update_names() {
  name_goal_variables();
  follow_aliases();
}

void GoalPrinter::follow_aliases() {
  std::erase_if(recent_writers_, [this](rt::Term writer) {
    const rt::Term value = machine_.resolve(writer);
    const auto name = names_.find(address(writer));
    if (is_reader(value) && name != names_.end() && !names_.contains(address(value))) {
      auto entry = names_.extract(name);
      entry.key() = address(value);
      names_.insert(std::move(entry));
    }
    return value != writer;
  });
  while (recent_writers_.size() > kMostRecentWriters) {
    recent_writers_.pop_front();
  }
}

// Inputs come first, since an answer may have been assigned one.
void GoalPrinter::name_goal_variables() {
  if (std::exchange(has_named_goal_variables_, true)) {
    return;
  }
  for (const bool is_answer : {false, true}) {
    for (const GoalVariable& variable : goal_variables_) {
      const rt::Term term = machine_.resolve(machine_[variable.root]);
      if (variable.is_answer == is_answer && is_variable(term)) {
        name_of(term, variable.name);
      }
    }
  }
  for (const GoalVariable& variable : goal_variables_) {
    uses_.try_emplace(variable.name, 1);
  }
}

void GoalPrinter::name_from_source(const rt::GoalView& goal) {
  const frontend::Procedure* const procedure = origins_.procedure_of(goal);
  const std::vector<Caller> callers = procedure == origins_.public_procedure_of(goal)
                                          ? origins_.callers_of(goal)
                                          : std::vector<Caller>();
  // A direct call has writers of its own, which stand for those of the initial goal.
  const bool is_sure = callers.size() == 1 && procedure != nullptr && !procedure->is_from_root();
  for (const Caller& caller : callers) {
    const bool is_initial = caller.range.file == frontend::kGoalFile;
    if (caller.range == caller.call->range && (is_sure || !is_initial)) {
      name_from_clause(*caller.clause, caller.call->arguments, goal);
    }
  }
  if (procedure != nullptr) {
    for (const frontend::Clause& clause : procedure->clauses) {
      name_from_clause(clause, clause.head, goal);
    }
  }
}

void GoalPrinter::name_from_clause(const frontend::Clause& clause,
                                   std::span<const frontend::Term> patterns,
                                   const rt::GoalView& goal) {
  const auto meet = [&](const frontend::Term& occurrence, rt::Term term) {
    const frontend::Variable& variable = clause.variables[occurrence.variable];
    if (!is_variable(term) || variable.is_anonymous() || names_.contains(address(term))) {
      return true;
    }
    const bool is_initial = occurrence.range.file == frontend::kGoalFile;
    names_[address(term)] = {is_initial ? variable.name : unused_name(variable.name),
                             machine_.add_root(term)};
    return true;
  };
  find_mismatch(machine_, patterns, goal.arguments, meet);
}

std::string GoalPrinter::unused_name(const std::string& wanted) {
  std::size_t& uses = uses_[wanted];
  if (++uses == 1) {
    return wanted;
  }
  while (uses_.contains(fmt::format("{}_{}", wanted, uses))) {
    ++uses;
  }
  return fmt::format("{}_{}", wanted, uses);
}

const std::string& GoalPrinter::name_of(rt::Term variable, const std::string& wanted) {
  const auto [entry, is_new] = names_.try_emplace(address(variable));
  if (is_new) {
    entry->second = {unused_name(wanted), machine_.add_root(variable)};
  }
  return entry->second.text;
}

}  // namespace glp2cpp::app
