#include "codegen/body.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/print.hpp"

namespace glp2cpp::codegen {
namespace {

class BodyPrinter {
 public:
  BodyPrinter(const Plan& plan, const Matrix& matrix, const Body& body)
      : plan_(plan), matrix_(matrix), body_(body) {}

  [[nodiscard]] std::string print() const {
    std::string text;
    for (const Instruction& instruction : body_.instructions) {
      std::vector<std::string> results;
      for (const LocalId result : instruction.results) {
        results.push_back((body_.unboxed.contains(result) ? "unboxed " : "") + name(result));
      }
      text += fmt::format("    {}{}{}\n", fmt::join(results, ", "), results.empty() ? "" : " = ",
                          action(instruction));
    }
    const std::string results = fmt::format("({})", fmt::join(texts(body_.results), ", "));
    return text + (body_.loop ? loop(results) : fmt::format("    return {}\n", results));
  }

 private:
  [[nodiscard]] std::string name(LocalId local) const {
    const std::string& written = body_.locals[local];
    return written.empty() || written[0] == '_' ? fmt::format("t{}", index_of(local)) : written;
  }

  [[nodiscard]] std::string text(const Operand& operand) const {
    switch (operand.kind) {
      case Operand::Kind::Local:
        return name(operand.local);
      case Operand::Kind::ReaderOf:
        return name(operand.local) + "?";
      case Operand::Kind::Position:
        return print_position(matrix_, operand.position);
      case Operand::Kind::Constant:
        return frontend::print_term(*operand.constant, {});
      case Operand::Kind::Sum:
        return fmt::format("sum{}", operand.output + 1);
      default:
        return "<hole>";
    }
  }

  [[nodiscard]] std::vector<std::string> texts(const std::vector<Operand>& operands) const {
    std::vector<std::string> all;
    all.reserve(operands.size());
    for (const Operand& operand : operands) {
      all.push_back(text(operand));
    }
    return all;
  }

  [[nodiscard]] std::string callee(const Instruction& instruction) const {
    return instruction.callee
               ? frontend::print_name(plan_.program().procedures[*instruction.callee].name)
               : std::string(guard_name(instruction.guard));
  }

  [[nodiscard]] std::string action(const Instruction& instruction) const {
    const std::vector<std::string> operands = texts(instruction.operands);
    std::string listed = fmt::format("{}", fmt::join(operands, ", "));
    switch (instruction.kind) {
      case Instruction::Kind::Copy:
        return listed;
      case Instruction::Kind::Share:
        return "share " + listed;
      case Instruction::Kind::NewVariable:
        return "new variable";
      case Instruction::Kind::Build:
        return fmt::format(
            "build {} of ({}){}", print_key(instruction.shape), listed,
            instruction.recycles ? " in " + print_position(matrix_, *instruction.recycles) : "");
      case Instruction::Kind::Compute:
        return "compute " + print_expression(instruction.expression, operands);
      case Instruction::Kind::Call:
        return fmt::format("call {}({})", callee(instruction), listed);
      case Instruction::Kind::Spawn:
        return fmt::format("spawn {}({})", callee(instruction), listed);
      default:
        return "bind " + listed;
    }
  }

  [[nodiscard]] std::string loop(const std::string& results) const {
    std::vector<std::string> places;
    for (const Destination& to : body_.loop->destinations) {
      if (to.kind == Destination::Kind::Field) {
        places.push_back(fmt::format("{}.{}", name(to.cell), to.index + 1));
      } else {
        places.push_back(
            to.kind == Destination::Kind::Output ? fmt::format("output{}", to.index + 1) : "_");
      }
    }
    std::string sums;
    for (const Sum& sum : body_.loop->sums) {
      sums += fmt::format(" with {} = {}", text(Operand::sum_of(sum.output)), text(sum.value));
    }
    return fmt::format("    give {} and loop on ({}) into ({}){}\n", results,
                       fmt::join(texts(body_.loop->inputs), ", "), fmt::join(places, ", "), sums);
  }

  const Plan& plan_;
  const Matrix& matrix_;
  const Body& body_;
};

}  // namespace

bool calls(const Bodies& bodies, ProcedureId id) {
  const auto is_call = [id](const Instruction& instruction) { return instruction.calls(id); };
  return std::ranges::any_of(bodies, [&](const std::optional<Body>& body) {
    return body && std::ranges::any_of(body->instructions, is_call);
  });
}

std::map<std::size_t, std::size_t> find_sums(const Bodies& bodies) {
  std::map<std::size_t, std::size_t> clauses;
  for (std::size_t clause = 0; clause < bodies.size(); ++clause) {
    if (const std::optional<Body>& body = bodies[clause]; body && body->loop) {
      for (const Sum& sum : body->loop->sums) {
        clauses.emplace(sum.output, clause);
      }
    }
  }
  return clauses;
}

std::vector<std::size_t> count_uses(const Body& body) {
  std::vector<std::size_t> uses(body.locals.size());
  for_each_operand(body, [&uses](const Operand& operand) {
    if (operand.uses_local()) {
      ++uses[index_of(operand.local)];
    }
  });
  return uses;
}

std::vector<std::size_t> find_definitions(const Body& body) {
  std::vector<std::size_t> definitions(body.locals.size(), body.instructions.size());
  for (std::size_t index = 0; index < body.instructions.size(); ++index) {
    for (const LocalId result : body.instructions[index].results) {
      definitions[index_of(result)] = index;
    }
  }
  return definitions;
}

std::string print_body(const Plan& plan, const Matrix& matrix, const Body& body) {
  return BodyPrinter(plan, matrix, body).print();
}

}  // namespace glp2cpp::codegen
