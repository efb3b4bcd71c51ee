#include "driver/app/goal.hpp"

#include "driver/app/terms.hpp"
#include "rt/core/builtins.hpp"
#include "rt/core/print.hpp"

namespace glp2cpp::app {
namespace {

constexpr std::string_view kUnboundText = "<unbound>";

class GoalBuilder {
 public:
  GoalBuilder(rt::Machine& machine, const frontend::Program& program, const frontend::Clause& goal)
      : machine_(machine), program_(program), goal_(goal), uses_(goal.variables.size()) {
    for (Use& use : uses_) {
      use.writer = machine.new_writer();
    }
  }

  void post(const frontend::Call& call) {
    const std::vector<rt::Term> arguments = build_terms(
        machine_, call.arguments,
        [this](const frontend::Term& occurrence) { return build_variable(occurrence); });
    if (call.guard) {
      machine_.post(guard_procedure(runtime_guard(*call.guard)), arguments);
      return;
    }
    const frontend::Procedure& source = program_.procedures[*call.procedure];
    const rt::Procedure& callee = machine_.program().procedures[index_of(*call.procedure)];
    if (source.is_builtin && source.name == ":=") {
      machine_.enqueue_assignment(rt::Site::Unknown, arguments[0], arguments[1]);
    } else if (source.is_entry_point) {
      machine_.post_entry(callee, arguments);
    } else {
      machine_.post(callee, arguments);
    }
  }

  std::vector<GoalVariable> keep_named_variables() {
    std::vector<GoalVariable> variables;
    for (const frontend::VariableId id : goal_.variables.ids()) {
      const Use& use = uses_[index_of(id)];
      if (goal_.variables[id].is_anonymous()) {
        continue;
      }
      // A goal that consumes an answer must leave its cells as they are.
      if (use.is_written && use.is_read) {
        machine_.forbid_recycling();
      }
      variables.push_back(
          {goal_.variables[id].name, machine_.add_root(reader_of(use.writer)), use.is_written});
    }
    return variables;
  }

 private:
  struct Use {
    rt::Term writer{};
    bool is_written = false;
    bool is_read = false;
  };

  rt::Term build_variable(const frontend::Term& occurrence) {
    Use& use = uses_[index_of(occurrence.variable)];
    (occurrence.is_reader ? use.is_read : use.is_written) = true;
    return occurrence.is_reader ? reader_of(use.writer) : use.writer;
  }

  rt::Machine& machine_;
  const frontend::Program& program_;
  const frontend::Clause& goal_;
  std::vector<Use> uses_;
};

void print_answer(Console& console, std::string_view name, std::string_view value) {
  console.print(name);
  console.print(" = ");
  console.print_line(value);
}

}  // namespace

std::vector<GoalVariable> post_goal(rt::Machine& machine, const frontend::Program& program,
                                    const frontend::Clause& goal) {
  GoalBuilder builder(machine, program, goal);
  for (const frontend::Call& call : goal.body) {
    builder.post(call);
  }
  return builder.keep_named_variables();
}

Answers::Answers(const std::vector<GoalVariable>& variables) {
  for (const GoalVariable& variable : variables) {
    if (variable.is_answer) {
      answers_.push_back({variable, {}});
    }
  }
}

void Answers::take_note(rt::Machine& machine) {
  for (Answer& answer : answers_) {
    const rt::Term value = machine.resolve(machine[answer.variable.root]);
    if (answer.note.empty() && !is_variable(value)) {
      answer.note = is_constant(value) ? rt::Printer(machine, rt::PrintStyle::Answer).print(value)
                                       : "<out of memory>";
    }
  }
}

void Answers::print(rt::Machine& machine, Console& console, std::size_t most_bytes) {
  rt::Printer printer(machine, rt::PrintStyle::Answer);
  for (; printed_ < answers_.size(); ++printed_) {
    const GoalVariable& variable = answers_[printed_].variable;
    const rt::Term value = machine.resolve(machine[variable.root]);
    if (is_variable(value)) {
      print_answer(console, variable.name, kUnboundText);
    } else {
      print_answer(console, variable.name, printer.print(value, most_bytes));
    }
  }
}

void Answers::print_notes(Console& console) {
  for (; printed_ < answers_.size(); ++printed_) {
    const Answer& answer = answers_[printed_];
    print_answer(console, answer.variable.name,
                 answer.note.empty() ? kUnboundText : std::string_view(answer.note));
  }
}

}  // namespace glp2cpp::app
