// A clause's body as C++ statements.
#include <algorithm>

#include "codegen/emit/arithmetic.hpp"
#include "codegen/emit/emit.hpp"

namespace glp2cpp::codegen {
namespace {

// A call that cannot recurse and has no longer a chain of calls below it soon returns.
constexpr std::size_t kTallestUncheckedCall = 8;

class ClauseEmitter {
 public:
  ClauseEmitter(Code& code, Scope& scope, std::size_t clause)
      : code_(code),
        scope_(scope),
        plan_(scope.plan),
        id_(scope.function.id),
        clause_(clause),
        body_(*scope.function.bodies[clause]),
        uses_(count_uses(body_)),
        definitions_(find_definitions(body_)),
        locals_(body_.locals.size()) {
    for (const Need& need : scope.function.matrix.rows[clause].needs) {
      const std::vector<PositionId> read = positions_read(scope.function.matrix, need);
      loaded_.insert(read.begin(), read.end());
      if (need.kind == Need::Kind::Bound) {
        bound_.insert(need.position);
      }
    }
    discount_tested_integers();
  }

  void emit() {
    const frontend::Sources& sources = plan_.program().sources;
    const frontend::Clause& clause = plan_.program().procedures[id_].clauses[clause_];
    code_.comment(
        fmt::format("{}: {}", sources.cite(clause.range), sources.text(clause.head_range)));
    give_way();
    for (const Instruction& instruction : body_.instructions) {
      emit_instruction(instruction);
    }
    if (body_.loop) {
      emit_loop(*body_.loop);
    } else {
      scope_.leave(code_, texts(body_.results));
    }
  }

 private:
  [[nodiscard]] bool may_run_long(const Instruction& instruction) const {
    if (instruction.kind != Instruction::Kind::Call) {
      return false;
    }
    const ProcedurePlan& callee = plan_.procedures[*instruction.callee];
    return callee.cycle == plan_.procedures[id_].cycle || callee.height >= kTallestUncheckedCall;
  }

  void give_way() {
    const bool deepens = std::any_of(body_.instructions.begin(), body_.instructions.end(),
                                     [this](const Instruction& one) { return may_run_long(one); });
    if (!deepens && !body_.loop) {
      return;
    }
    std::string reasons = deepens ? "e.out_of_turn() || e.out_of_stack()" : "e.out_of_turn()";
    if (body_.loop && plan_.procedures[id_].habit == Habit::Producer) {
      reasons += fmt::format(" || unlikely(--{} < 0)", scope_.use("batch"));
    }
    code_.line("if ({}) {{", reasons);
    code_.line("goto {};", scope_.use("out_of_turn"));
    code_.line("}}");
  }

  // A variable ends with `_`, as no keyword, macro or function does.
  const std::string& name(LocalId local) {
    std::string& given = locals_[index_of(local)];
    if (given.empty()) {
      const std::string& written = body_.locals[local];
      given = written.empty() || written[0] == '_' ? fmt::format("t{}", ++temporaries_)
                                                   : names_.take(identifier_for(written), "_");
    }
    return given;
  }

  [[nodiscard]] bool is_unboxed(const Operand& operand) const {
    if (operand.kind == Operand::Kind::Position) {
      return scope_.function.unboxed.contains(operand.position);
    }
    return operand.kind == Operand::Kind::Local && body_.unboxed.contains(operand.local);
  }

  std::string text(const Operand& operand) {
    return is_unboxed(operand) ? call_text("e.boxed", {as_held(operand)}) : as_held(operand);
  }

  // A loop that walks a structure is as slow as the load of its next cell.
  std::string load_text(PositionId id) {
    const Position& position = scope_.function.matrix.positions[id];
    const auto recycles_parent = [&](const Instruction& one) {
      return one.recycles == position.parent;
    };
    if (!position.parent || !body_.loop || scope_.function.deals_out ||
        std::ranges::none_of(body_.instructions, recycles_parent)) {
      return scope_.place(id);
    }
    const bool is_cell = position.parent_key.kind == Key::Kind::Cell;
    return fmt::format("e.take({}, Tag::{}, {})", scope_.variable(*position.parent),
                       is_cell ? "List" : "Object", position.index + (is_cell ? 0 : 1));
  }

  // A `Term`, or a `LazyReal`.
  std::string as_held(const Operand& operand) {
    switch (operand.kind) {
      case Operand::Kind::Local:
        return name(operand.local);
      case Operand::Kind::ReaderOf:
        return call_text("reader_of", {name(operand.local)});
      case Operand::Kind::Position:
        return loaded_.contains(operand.position) ? scope_.variable(operand.position)
                                                  : load_text(operand.position);
      case Operand::Kind::Constant:
        return scope_.symbols.constant(*operand.constant);
      case Operand::Kind::Sum:
        return scope_.sum(operand.output) + ".value";
      default:
        return "Hole()";
    }
  }

  std::vector<std::string> texts(const std::vector<Operand>& operands,
                                 std::vector<std::string> before = {}) {
    for (const Operand& operand : operands) {
      before.push_back(text(operand));
    }
    return before;
  }

  void define(const std::vector<LocalId>& results, const std::string& value) {
    std::vector<std::string> names;
    bool is_used = false;
    for (const LocalId result : results) {
      names.push_back(name(result));
      is_used = is_used || uses_[index_of(result)] > 0;
    }
    if (!is_used) {
      code_.line("static_cast<void>({});", value);
    } else if (names.size() == 1) {
      code_.line("{} {} = {};", body_.unboxed.contains(results[0]) ? "LazyReal" : "Term", names[0],
                 value);
    } else {
      code_.line("auto [{}] = {}.at;", joined(names), value);
    }
  }

  void declare_site_for(const std::string& value) {
    if (!has_site_ && value.find("(kHere, ") != std::string::npos) {
      code_.line("const Site kHere = {};", scope_.symbols.site(id_, clause_));
      has_site_ = true;
    }
  }

  void emit_instruction(const Instruction& instruction) {
    const std::vector<LocalId>& results = instruction.results;
    switch (instruction.kind) {
      case Instruction::Kind::Copy:
        if (uses_[index_of(results[0])] > 0) {
          define(results, as_held(instruction.operands[0]));
        }
        return;
      case Instruction::Kind::Share:
        return define(results, call_text("e.shared", texts(instruction.operands)));
      case Instruction::Kind::NewVariable:
        return define(results, "e.new_writer()");
      case Instruction::Kind::Build:
        return define(results, build_text(instruction));
      case Instruction::Kind::Compute:
        return emit_computation(instruction);
      case Instruction::Kind::Call:
        return emit_call(instruction);
      case Instruction::Kind::Spawn:
        return emit_spawn(instruction);
      case Instruction::Kind::Bind:
        return code_.line("{};", call_text("e.bind", texts(instruction.operands)));
    }
  }

  std::string build_text(const Instruction& build) {
    const bool is_cell = build.shape.kind == Key::Kind::Cell;
    const std::size_t words = build.shape.arity + (is_cell ? 0 : 1);
    const char* const recycle = scope_.function.deals_out ? "recycle_recent" : "recycle";
    const std::string cell = build.recycles ? fmt::format("e.{}({}, {})", recycle,
                                                          scope_.variable(*build.recycles), words)
                                            : fmt::format("e.allocate({})", words);
    if (is_cell) {
      return call_text("list_in", texts(build.operands, {cell}));
    }
    return call_text("structure_in",
                     texts(build.operands, {cell, scope_.symbols.header(build.shape)}));
  }

  // The position that the operand names, if the matching tree has left its value in an `Int`.
  [[nodiscard]] std::optional<PositionId> tested_integer(const Operand& operand) const {
    if (operand.kind != Operand::Kind::Local) {
      return std::nullopt;
    }
    const Instruction& source = body_.instructions[definitions_[index_of(operand.local)]];
    if (!source.copies_position()) {
      return std::nullopt;
    }
    const PositionId position = source.operands[0].position;
    return bound_.contains(position) && scope_.is_integer(position) ? std::optional(position)
                                                                    : std::nullopt;
  }

  // Arithmetic reads such an integer where the tree left it, so its local may not be needed.
  void discount_tested_integers() {
    for (const Instruction& instruction : body_.instructions) {
      for (const Operand& operand : instruction.operands) {
        if (instruction.kind == Instruction::Kind::Compute && tested_integer(operand)) {
          --uses_[index_of(operand.local)];
        }
      }
    }
  }

  Leaf leaf_for(const Operand& operand) {
    if (const std::optional<PositionId> position = tested_integer(operand)) {
      const std::string& term = scope_.variable(*position);
      return {term, nullptr, term, scope_.integer(*position)};
    }
    const bool is_held = operand.kind == Operand::Kind::Local || operand.kind == Operand::Kind::Sum;
    return {text(operand), operand.constant, is_held ? as_held(operand) : "", ""};
  }

  void emit_computation(const Instruction& compute) {
    std::vector<Leaf> leaves;
    leaves.reserve(compute.operands.size());
    for (const Operand& operand : compute.operands) {
      leaves.push_back(leaf_for(operand));
    }
    const std::string value =
        computation_text(compute.expression, leaves, body_.unboxed.contains(compute.results[0]));
    declare_site_for(value);
    define(compute.results, value);
  }

  void emit_call(const Instruction& call) {
    const ProcedurePlan& callee = plan_.procedures[*call.callee];
    std::string function = scope_.symbols.function(*call.callee);
    std::string first = "e";
    if (call.calls(id_) && !scope_.function.shortcuts.empty()) {
      function += "_again";
    } else if (callee.role == Role::Kernel) {
      function = fmt::format("e.call_kernel<{}>", call.results.size());
      first = enumerator(callee.kernel);
    }
    const std::string value = call_text(function, texts(call.operands, {first}));
    if (call.results.empty()) {
      code_.line("{};", value);
    } else {
      define(call.results, value);
    }
  }

  void emit_spawn(const Instruction& spawn) {
    std::string statement;
    if (!spawn.callee) {
      statement = call_text("e.enqueue_guard", texts(spawn.operands, {enumerator(spawn.guard)}));
    } else if (plan_.procedures[*spawn.callee].role == Role::Assignment) {
      statement = call_text("e.enqueue_assignment", texts(spawn.operands, {"kHere"}));
    } else {
      const std::string record = scope_.symbols.record(*spawn.callee);
      statement =
          fmt::format("e.enqueue({})", call_text("e.goal", texts(spawn.operands, {record})));
    }
    declare_site_for(statement);
    code_.line("{};", statement);
  }

  std::string destination_text(const Destination& to) {
    if (to.kind == Destination::Kind::Output) {
      return scope_.destination(to.index);
    }
    if (to.kind == Destination::Kind::Nowhere) {
      return fmt::format("&{}", scope_.use("unwanted"));
    }
    const Instruction& build = body_.instructions[definitions_[index_of(to.cell)]];
    if (build.shape.kind == Key::Kind::Cell) {
      return fmt::format("&{}({})", to.index == 0 ? "head" : "tail", name(to.cell));
    }
    return fmt::format("&field({}, {})", name(to.cell), to.index + 1);
  }

  // Outputs may change places, so those that do are read before any is written.
  void move_destinations(const Loop& loop) {
    std::vector<std::string> next;
    for (const Destination& to : loop.destinations) {
      next.push_back(destination_text(to));
      if (to.kind == Destination::Kind::Output && to.index != next.size() - 1) {
        code_.line("Term* const old_{0} = {0};", next.back());
        next.back().insert(0, "old_");
      }
    }
    for (std::size_t output = 0; output < next.size(); ++output) {
      if (next[output] != scope_.destination(output)) {
        code_.line("{} = {};", scope_.destination(output), next[output]);
      }
    }
  }

  void emit_loop(const Loop& loop) {
    for (std::size_t output = 0; output < body_.results.size(); ++output) {
      if (body_.results[output].kind != Operand::Kind::Hole) {
        code_.line("*{} = {};", scope_.destination(output), text(body_.results[output]));
      }
    }
    move_destinations(loop);
    for (const Sum& sum : loop.sums) {
      code_.line("{} = {{.value = {}, .is_empty = false}};", scope_.sum(sum.output),
                 text(sum.value));
    }
    const std::vector<bool>& is_output = plan_.procedures[id_].is_output;
    auto input = loop.inputs.begin();
    for (std::size_t index = 0; index < is_output.size(); ++index) {
      if (!is_output[index]) {
        const Operand argument = Operand::of(static_cast<PositionId>(index));
        code_.line("{} = {};", as_held(argument),
                   is_unboxed(argument) ? as_held(*input) : text(*input));
        ++input;
      }
    }
    code_.line("goto {};", scope_.use("start"));
  }

  Code& code_;
  Scope& scope_;
  const Plan& plan_;
  ProcedureId id_;
  std::size_t clause_;
  const Body& body_;
  std::vector<std::size_t> uses_;
  std::vector<std::size_t> definitions_;
  std::set<PositionId> loaded_;
  std::set<PositionId> bound_;

  Names names_;
  std::vector<std::string> locals_;
  std::size_t temporaries_ = 0;
  bool has_site_ = false;
};

}  // namespace

void emit_clause(Code& code, Scope& scope, std::size_t clause) {
  ClauseEmitter(code, scope, clause).emit();
}

}  // namespace glp2cpp::codegen
