// The built-in guards. Their argument types are in `Program::guard_types`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace glp2cpp::frontend {

enum class BuiltinGuard : std::uint8_t {
  Integer,
  Real,
  Number,
  String,
  Constant,
  Module,
  Compound,
  List,
  Known,
  Unknown,
  Ground,
  NoReaders,
  IsMutualRef,
  Less,            // <
  Greater,         // >
  LessOrEqual,     // =<
  GreaterOrEqual,  // >=
  ArithEqual,      // =:=
  ArithNotEqual,   // =\=
  Precedes,        // @<
  GroundEqual,     // =?=
  GroundNotEqual,  // =?\=
  Wait,
  WaitUntil,
  Otherwise,
  WhenIdle,
};

constexpr std::size_t kBuiltinGuardCount = static_cast<std::size_t>(BuiltinGuard::WhenIdle) + 1;

struct GuardInfo {
  std::string_view name;
  std::size_t arity;

  // The name of the type that each argument is consumed at, or "_".
  std::string_view argument_type;

  // Whether success proves the arguments ground.
  bool grounds;
};

const GuardInfo& guard_info(BuiltinGuard guard);
std::optional<BuiltinGuard> find_guard(std::string_view name, std::size_t arity);

// One of the six comparisons that evaluate their operands.
constexpr bool is_arithmetic(BuiltinGuard guard) {
  return guard >= BuiltinGuard::Less && guard <= BuiltinGuard::ArithNotEqual;
}

// One of the nine that are written between their operands.
constexpr bool is_comparison(BuiltinGuard guard) {
  return guard >= BuiltinGuard::Less && guard <= BuiltinGuard::GroundNotEqual;
}

}  // namespace glp2cpp::frontend
