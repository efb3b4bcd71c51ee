// What the compiler tells the runtime about a program: constant tables, shared by all its engines.
#pragma once

#include <glp/detail/term.hpp>

namespace glp::detail {

class Core;
struct Guest;

// Changes whenever generated code and the runtime would no longer fit together.
inline constexpr int kInterfaceVersion = 1;

struct Text {
  const char* data;
  std::size_t size;
};

enum class Schedule : std::uint8_t { Fast, Fifo };

// Arithmetic. `Value` stands for an expression that is only an operand.
enum class Op : std::uint8_t {
  Value,
  Add,
  Subtract,
  Multiply,
  Divide,
  Quotient,
  Mod,
  Pow,
  Abs,
  Sqrt,
  Exp,
  Ln,
  Log,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Real,
  Integer,
  Round,
  Floor,
  Ceil,
};

constexpr std::size_t operand_count(Op op) {
  return op >= Op::Add && op <= Op::Pow ? 2 : 1;
}

// Every program's atoms start with these: `[]`, which is not the string of that spelling, then
// the functors of `Op` at their own numbers. The program's own follow in byte order.
inline constexpr const char* kFixedAtoms[] = {
    "[]",  "+",   "-",   "*",   "/",    "//",   "mod",  "pow",  "abs",     "sqrt",  "exp",   "ln",
    "log", "sin", "cos", "tan", "asin", "acos", "atan", "real", "integer", "round", "floor", "ceil",
};
inline constexpr std::size_t kFixedAtomCount = sizeof(kFixedAtoms) / sizeof(kFixedAtoms[0]);

enum class Guard : std::uint8_t {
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
  MutualRef,
  Wait,
  WaitUntil,
  Less,
  Greater,
  AtMost,
  AtLeast,
  Equal,
  Unequal,
  Precedes,
  Identical,
  Different,
  Otherwise,
  WhenIdle,
};

constexpr std::size_t operand_count(Guard guard) {
  if (guard >= Guard::Otherwise) {
    return 0;
  }
  return guard >= Guard::Less ? 2 : 1;
}

// The built-ins that run inline. The root module declares each under its name in `kKernelNames`.
enum class Kernel : std::uint8_t {
  None,
  Compose,
  Decompose,
  Now,
  Random,
  SplitSeed,
  Print,
  Concat,
  Quote,
  Sha256,
  NewReference,
  Append,
  CloseReference,
  Run,
  RunAs,
  SelfModule,
  FindType,
};

inline constexpr const char* kKernelNames[] = {
    "",
    "_compose",
    "_decompose",
    "_now",
    "_random",
    "_split_seed",
    "_print",
    "_concat",
    "_quote",
    "_sha256",
    "_new_reference",
    "_append",
    "_close_reference",
    "_run",
    "_run_as",
    "_self_module",
    "_find_type",
};

// How a procedure recurses, which decides when its interrupted goals run again.
enum class Habit : std::uint8_t {
  Plain,
  // Loops over a structure that it is given, and starts no producer.
  Consumer,
  // Builds a structure in a loop without taking one apart, and so might never stop.
  Producer,
  // Recurses more than once in a clause.
  Divider,
};

// A clause, for citing in a failure: its procedure's index and its own.
enum class Site : std::uint64_t { Unknown = 0 };

constexpr Site site(std::uint32_t procedure, std::uint32_t clause) {
  return Site{(Word{procedure} + 1) << 28 | clause};
}

struct Procedure {
  const char* name = "";
  std::uint32_t arity = 0;

  // The clauses, in the notation of `rt/core/clause.hpp`, for the cases that the matching tree
  // leaves to the whole matching table.
  const char* clauses = "";

  // Runs a goal taken from a queue. Without it, every goal follows the table.
  void (*resume)(Core&, Term* arguments) = nullptr;

  Habit habit = Habit::Plain;
  Kernel kernel = Kernel::None;

  // Where it is declared, as "file:line".
  const char* place = "";

  // Set in a machine's copy of a loaded module's procedure.
  const Guest* guest = nullptr;
};

struct Program {
  Schedule schedule = Schedule::Fast;

  // Indexed as the linked program is. Those that nothing can call have no clauses.
  const Procedure* procedures = nullptr;
  std::size_t procedure_count = 0;

  // The atoms after `kFixedAtoms`.
  const Text* atoms = nullptr;
  std::size_t atom_count = 0;

  // Ground terms in clause notation, which each engine builds when it first needs them.
  const char* const* literals = nullptr;
  std::size_t literal_count = 0;

  // False if some clause copies a term without a guard that marks it as shared.
  bool marks_all_sharing = true;

  // The table of exports, as docs/modules.md gives it, if a value can stand for this program.
  const char* exports = "";
};

// `resume` for `:=`.
void resume_assignment(Core& core, Term* arguments);

}  // namespace glp::detail
