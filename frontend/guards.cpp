#include "frontend/guards.hpp"

#include <array>

namespace glp2cpp::frontend {
namespace {

// In the order of `BuiltinGuard`.
constexpr std::array<GuardInfo, kBuiltinGuardCount> kGuards{{
    {"integer", 1, "Integer", true},
    {"real", 1, "Real", true},
    {"number", 1, "Number", true},
    {"string", 1, "String", true},
    {"constant", 1, "Constant", true},
    {"module", 1, "Module", true},
    {"compound", 1, "_", false},
    {"list", 1, "_", false},
    {"known", 1, "_", false},
    {"unknown", 1, "_", false},
    {"ground", 1, "_", true},
    {"no_readers", 1, "_", false},
    {"is_mutual_ref", 1, "MutualRef", false},
    {"<", 2, "Exp", true},
    {">", 2, "Exp", true},
    {"=<", 2, "Exp", true},
    {">=", 2, "Exp", true},
    {"=:=", 2, "Exp", true},
    {"=\\=", 2, "Exp", true},
    {"@<", 2, "Constant", true},
    {"=?=", 2, "_", true},
    {"=?\\=", 2, "_", false},
    {"wait", 1, "Number", false},
    {"wait_until", 1, "Number", false},
    {"otherwise", 0, "_", false},
    {"when_idle", 0, "_", false},
}};

}  // namespace

const GuardInfo& guard_info(BuiltinGuard guard) {
  return kGuards[static_cast<std::size_t>(guard)];
}

std::optional<BuiltinGuard> find_guard(std::string_view name, std::size_t arity) {
  for (std::size_t i = 0; i < kGuards.size(); ++i) {
    if (kGuards[i].arity == arity && kGuards[i].name == name) {
      return static_cast<BuiltinGuard>(i);
    }
  }
  return std::nullopt;
}

}  // namespace glp2cpp::frontend
