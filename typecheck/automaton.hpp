// The type automaton: one deterministic automaton for all the types of a program.
//
// A state lists the alternatives of a type as its producer sees them, with unions flattened and
// templates expanded. The dual of a type is the same state in the other mode. States are not
// minimised, so two of them may be equal types: ask `Subtyping`, or compare identities.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/program.hpp"

namespace glp2cpp::typecheck {

using frontend::index_of;
using frontend::Primitive;

enum class StateId : std::uint32_t {};

// The states that every automaton starts with. The primitives follow: see `state_of`.
constexpr StateId kWildcard{0};

// Stands for a type that is not known, after an error. It fits every type, in both directions.
constexpr StateId kUnknown{1};

// Like `kUnknown`, for a parameter that inference has yet to bind.
constexpr StateId kPending{2};

// Like `kWildcard`, for a parameter that a call leaves open.
constexpr StateId kOpen{3};

constexpr StateId state_of(Primitive primitive) {
  return static_cast<StateId>(index_of(kOpen) + 1 + index_of(primitive));
}

inline constexpr std::array kPrimitives = {
    Primitive::Integer,   Primitive::Real, Primitive::String, Primitive::Module,
    Primitive::MutualRef, Primitive::Term, Primitive::Opaque};

// Two states as one key of a table.
constexpr std::uint64_t pair_key(StateId first, StateId second) {
  return std::uint64_t{index_of(first)} << 32U | index_of(second);
}

// `T` is produced and `T?` is consumed.
enum class Mode : std::uint8_t { Produced, Consumed };

struct Type {
  StateId state = kWildcard;
  Mode mode = Mode::Produced;

  bool is_consumed() const { return mode == Mode::Consumed; }
  Type dual() const { return {state, is_consumed() ? Mode::Produced : Mode::Consumed}; }
  Type dual_if(bool condition) const { return condition ? dual() : *this; }

  // The type of an argument of a structure that stands at a position of type `outer`.
  Type within(Type outer) const { return dual_if(outer.is_consumed()); }

  bool operator==(const Type&) const = default;
  bool operator<(const Type& other) const {
    return state != other.state ? state < other.state : mode < other.mode;
  }
};

enum class ConstantKind : std::uint8_t { Nil, Integer, Real, String };

struct Constant {
  ConstantKind kind = ConstantKind::Nil;
  std::int64_t integer = 0;
  double real = 0;
  std::string text;

  // The primitive that it lies within. For `[]` that is `String`.
  Primitive primitive() const;

  bool operator==(const Constant&) const = default;
  bool operator<(const Constant& other) const;
};

constexpr std::string_view kListFunctor = ".";

struct Structure {
  std::string functor;

  // As the producer of the structure sees them: a consumed one is a mode inversion.
  std::vector<Type> arguments;

  bool is_list_cell() const { return arguments.size() == 2 && functor == kListFunctor; }
};

enum class Origin : std::uint8_t {
  Builtin,     // `_` or a primitive
  Parameter,   // an abstract type; all parameters of one name share a state
  Definition,  // `definition` at `arguments`. An alias has a state of its own.
  Shape,       // a constant or structure nested in an alternative of `definition`
  Derived,     // made by the checker, such as the meet of a type and a guard
};

// What can be reached from a state, itself included.
struct Reach {
  bool parameter = false;
  bool parameter_in_union = false;
  bool inversion = false;
  bool unknown = false;
  bool pending = false;
  bool open = false;

  // A state whose alternatives clash. There is none in the declarations of an accepted program.
  std::optional<StateId> flaw;

  // Adds what `other` reaches, and says whether that was anything new.
  bool absorb(const Reach& other);

  bool operator==(const Reach&) const = default;
};

struct State {
  Origin origin = Origin::Derived;

  // Without arguments, as in "Stream". Empty for a shape or a derived state.
  std::string name;
  frontend::TypeId definition{};
  std::vector<Type> arguments;

  // The name stands for this state consumed, as after `In ::= Stream(Integer)?`.
  bool names_dual = false;

  // `_` is an alternative. A structure beside it alone decides the terms of its functor.
  bool has_wildcard = false;
  bool is_unknown = false;

  // A bit for each `Primitive`. `Term` is never beside another alternative.
  std::uint8_t primitives = 0;

  // The abstract types among the alternatives. A state of origin `Parameter` lists itself.
  std::vector<StateId> parameters;

  // In source order. A constant may also lie within one of the primitives.
  std::vector<Constant> constants;
  std::vector<Structure> structures;

  Reach reaches;

  // The indexes of `constants` and `structures` in ascending order, made by `sort`.
  std::vector<std::uint32_t> constant_order;
  std::vector<std::uint32_t> structure_order;

  bool has(Primitive primitive) const { return (primitives >> index_of(primitive) & 1U) != 0; }
  void add(Primitive primitive) { primitives |= 1U << index_of(primitive); }
  bool is_term() const { return has(Primitive::Term); }

  // Every term has this type, as for `_` and `started ; _`.
  bool is_top() const {
    return has_wildcard &&
           (structures.empty() || structures[structure_order.back()].arguments.empty());
  }

  // A parameter and nothing else.
  bool is_abstract() const { return parameters.size() == 1 && alternative_count() == 1; }

  // A type of constants only, or `MutualRef`: its readers may repeat without a guard.
  bool licenses_readers() const;

  std::size_t alternative_count() const;

  // The alternatives and their arguments, as the limits count them.
  std::size_t size() const;

  // Whether the constant is itself an alternative, and whether it has this type at all.
  bool lists(const Constant& constant) const;
  bool accepts(const Constant& constant) const;

  // The alternative of this functor and arity, or null. Takes logarithmic time.
  const Structure* find(std::string_view functor, std::size_t arity) const;

  // The type of the arguments of a structure that `find` does not find, if it has this type.
  std::optional<StateId> below_other_functors() const;

  void sort();
};

class Automaton {
 public:
  Automaton();

  // References stay valid as the automaton grows.
  const State& operator[](StateId id) const { return states_[index_of(id)]; }
  const State& operator[](Type type) const { return (*this)[type.state]; }
  State& edit(StateId id) { return states_[index_of(id)]; }
  StateId add(State state);
  std::size_t size() const { return states_.size(); }
  StateId next_id() const { return static_cast<StateId>(size()); }

  // The type of argument `index` (from 0) of a structure at a position of type `type`, in its
  // mode there. Below `_` it is `_`, where a variable may have either mode, and below `Term` it
  // is `Term`. Gives nothing if the type has no such structure.
  std::optional<Type> step(Type type, std::string_view functor, std::size_t arity,
                           std::size_t index) const;

  // As a user would write it, as in "Stream(Integer)?". A very long name is cut short.
  std::string name(Type type) const;
  std::string name(StateId state) const { return name(Type{state}); }

  // The alternatives of a state, as in "[] ; [Integer | Stream(Integer)]", also cut short.
  std::string alternatives(StateId state) const;

  // The states that can be reached from `roots`, breadth first.
  std::vector<StateId> reachable(std::span<const Type> roots) const;

  // Computes `reaches` for the states from `first` on, once their alternatives are final.
  void seal(StateId first);

 private:
  std::deque<State> states_;
};

// The constant that a term is, if it is one, and the term that a constant is.
std::optional<Constant> constant_of(const frontend::Term& term);
frontend::Term term_of(const Constant& constant);

// As GLP text: `[]`, `7`, `'Big pear'`.
std::string print_constant(const Constant& constant);

// A list cell or structure whose arguments are already text: `[A | B]`, `A + B`, `f(A, B)`.
std::string print_structure(std::string_view functor, std::span<const std::string> arguments);

}  // namespace glp2cpp::typecheck
