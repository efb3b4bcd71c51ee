// What the parts of one C++ function share: its variables, and the way it hands back results.
#pragma once

#include <set>

#include "codegen/emit/symbols.hpp"
#include "codegen/function.hpp"

namespace glp2cpp::codegen {

class Scope {
 public:
  Scope(const Plan& whole, Symbols& names, const Function& compiled);

  const Plan& plan;
  Symbols& symbols;
  const Function& function;

  // The variable that holds a position: `in1`, `in1_tail`, `in2_node3`.
  const std::string& variable(PositionId id);

  // The same as a `Term`, even if the variable is a `LazyReal`.
  std::string term(PositionId id);

  // Whether the position's type is `Integer`. If so, the test that it is bound also leaves its
  // value in an `Int`, such as `in1_int`.
  [[nodiscard]] bool is_integer(PositionId id) const;
  std::string integer(PositionId id);

  // An operand that is a loaded position or a constant.
  std::string given(const Operand& operand);

  // The position as a part of its parent, such as `tail(in1)`.
  std::string place(PositionId id);

  // The arguments that are outputs, by their indexes.
  [[nodiscard]] const std::vector<std::size_t>& outputs() const { return outputs_; }

  // Some loop builds under a constructor, so each output is written through a pointer: `to3`.
  [[nodiscard]] bool has_destinations() const { return has_destinations_; }
  [[nodiscard]] std::string destination(std::size_t output) const;

  // The variable for an output's running sum: `sum3`.
  [[nodiscard]] std::string sum(std::size_t output) const;
  [[nodiscard]] bool has_sums() const { return !sums_.empty(); }

  // Statements that leave the function with these outputs.
  void leave(Code& code, std::vector<std::string> values) const;

  // Declares the sums, and the variable of every field and unboxed value that has been mentioned.
  void declare_variables(Code& code) const;

  // The labels and helper variables that have been mentioned, and so must exist.
  const char* use(const char* name) { return used_.insert(name).first->data(); }
  [[nodiscard]] bool uses(std::string_view name) const { return used_.contains(name); }

 private:
  Names names_;
  std::map<PositionId, std::string> variables_;
  std::map<PositionId, std::string> integers_;
  std::vector<std::size_t> outputs_;
  std::map<std::size_t, std::size_t> sums_;
  bool has_destinations_ = false;
  std::set<std::string_view> used_;
};

void emit_return(Code& code, const std::vector<std::string>& values);

// `Term`, `Results<2>` or `void`.
std::string result_type(std::size_t outputs);

std::vector<std::size_t> outputs_of(const ProcedurePlan& planned);

}  // namespace glp2cpp::codegen
