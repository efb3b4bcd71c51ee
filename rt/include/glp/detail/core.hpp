// The part of an engine that generated code touches: fast paths inline, the rest out of line.
//
// The collector runs only between slices, when no generated function is on the stack, so a term
// in a C++ variable stays valid for the whole of a call.
#pragma once

#include <glp/detail/arithmetic.hpp>

namespace glp::detail {

// A goal is a header, a link to the next waiter, and the arguments.
inline constexpr std::size_t kGoalHeaderWords = 2;

// Why a goal is postponed, when it is not for a reader.
inline constexpr Term kOutOfTurn = marked(Mark::Nothing, 1);
inline constexpr Term kIrregular = marked(Mark::Nothing, 2);

// A producer's loop gives way after so many turns, so that what it has made fits the first-level
// cache.
inline constexpr int kBatchSize = 512;

// The most readers that a matching tree suspends a goal on.
inline constexpr std::size_t kMostReaders = 8;

// What a procedure with several outputs returns.
template <std::size_t kCount>
struct Results {
  Term at[kCount];
};

// Nothing, a term or `Results`, as a procedure with so many outputs returns them.
template <std::size_t kCount, typename Output>
GLP_INLINE auto results_from([[maybe_unused]] const Output& output) {
  if constexpr (kCount == 1) {
    return output(0);
  } else if constexpr (kCount > 1) {
    Results<kCount> results;
    for (std::size_t index = 0; index < kCount; ++index) {
      results.at[index] = output(index);
    }
    return results;
  }
}

// What the turns of a loop have added so far to one of its outputs.
struct RunningSum {
  Term value = small(0);
  bool is_empty = true;
};

// What a quick look at terms can tell. `Unsure` is left to the whole matching table.
enum class Glance : std::uint8_t { Yes, No, Unsure };

class Core {
 public:
  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;

  // Building terms.

  GLP_INLINE Term* allocate(std::size_t words) {
    Term* const cell = top_;
    if (unlikely(reinterpret_cast<Word>(cell) + words * sizeof(Term) > limit_)) {
      return allocate_past_limit(words);
    }
    top_ = cell + words;
    return cell;
  }

  // The cell of `consumed`, which the caller has read and which has `words` words, if nothing else
  // can see it and it needs no write barrier; or else a new one.
  GLP_INLINE Term* recycle(Term consumed, std::size_t words) {
    return can_recycle(consumed) ? address(consumed) : allocate(words);
  }

  // The same, but only for a cell so recent that it is likely to be in the cache.
  GLP_INLINE Term* recycle_recent(Term consumed, std::size_t words) {
    constexpr Word kRecentBytes = Word{64} << 10;
    const bool is_recent = reinterpret_cast<Word>(top_) - bits(consumed) < kRecentBytes;
    return is_recent ? recycle(consumed, words) : allocate(words);
  }

  // A word of a cell that is about to be recycled. If it can be, its tag is known, and folds into
  // the offset of the load.
  GLP_INLINE Term take(Term consumed, Tag unshared, std::size_t word) {
    if (can_recycle(consumed)) {
      return reinterpret_cast<Term*>(bits(consumed) - static_cast<Word>(unshared))[word];
    }
    return address(consumed)[word];
  }

  GLP_INLINE Term new_writer() {
    Term* const cell = allocate(1);
    *cell = kUnbound;
    return tagged(cell, Tag::Writer);
  }

  GLP_INLINE Term integer(Int value) {
    return likely(fits_small(value)) ? small(value) : box_integer(value);
  }

  GLP_INLINE Term real(double value) {
    Term* const cell = allocate(2);
    cell[0] = kRealHeader;
    cell[1] = __builtin_bit_cast(Term, value);
    return tagged(cell, Tag::GroundObject);
  }

  GLP_INLINE Term boxed(LazyReal lazy) { return lazy.is_unboxed() ? real(lazy.value) : lazy.term; }

  GLP_INLINE Term literal(std::size_t index) {
    return likely(literals_[index] != kNothing) ? literals_[index] : build_literal(index);
  }

  // Reading terms.

  // Moves from a reader to its value, or to the unbound reader at the end of its chain. False if
  // there was nothing to follow.
  GLP_INLINE bool follow(Term& term) {
    if (!is_reader(term) || is_unbound(term)) {
      return false;
    }
    const Term value = *address(term);
    term = unlikely(is_reader(value)) ? resolve(term) : value;
    return true;
  }

  GLP_INLINE Term deref(Term term) {
    if (unlikely(is_reader(term))) {
      follow(term);
    }
    return term;
  }

  // Follows a writer too, and shortens the chain as it goes.
  Term resolve(Term term);

  // These leave `term` dereferenced.

  GLP_INLINE bool holds_integer(Term& term) {
    if (likely(is_small(term))) {
      return true;
    }
    term = resolve_rarely(term);
    return is_integer(term);
  }

  GLP_INLINE bool holds_integer(Term& term, Int& value) {
    if (likely(is_small(term))) {
      value = small_value(term);
      return true;
    }
    term = resolve_rarely(term);
    value = is_integer(term) ? integer_value(term) : 0;
    return is_integer(term);
  }

  // For a term that may as well be a real.
  GLP_INLINE bool happens_on_integer(Term& term) {
    if (is_small(term)) {
      return true;
    }
    term = deref(term);
    return unlikely(is_small(term) || has_header(term, kIntegerHeader));
  }

  GLP_INLINE bool holds_real(Term& term) {
    if (likely(is_real(term))) {
      return true;
    }
    term = resolve_rarely(term);
    return is_real(term);
  }

  GLP_INLINE bool holds_real(LazyReal& lazy) {
    if (unlikely(!lazy.is_unboxed()) && holds_real(lazy.term)) {
      lazy = LazyReal(real_value(lazy.term));
    }
    return likely(lazy.is_unboxed());
  }

  GLP_INLINE bool holds_number(Term& term) {
    term = deref(term);
    return likely(is_number(term));
  }

  GLP_INLINE bool holds_value(Term& term) {
    if (likely(!is_variable(term))) {
      return true;
    }
    term = deref(term);
    return !is_variable(term);
  }

  // If so, `term` is marked as ground, and may be copied.
  GLP_INLINE bool holds_ground(Term& term) {
    if (likely(is_plainly_ground(term))) {
      return true;
    }
    if (is_list(term) && is_plainly_ground(head(term)) && is_plainly_ground(tail(term))) {
      term = Term{bits(term) | kGroundBit};
      return true;
    }
    term = share(deref(term));
    return is_plainly_ground(term);
  }

  // The term marked as ground if it is ground, and otherwise as it was.
  Term share(Term term);

  GLP_INLINE Term shared(Term term) { return likely(is_plainly_ground(term)) ? term : share(term); }

  // `=?=`.
  GLP_INLINE Glance identical(Term left, Term right) {
    if (is_unboxed(left) && is_unboxed(right)) {
      return left == right ? Glance::Yes : Glance::No;
    }
    return compare_deeply(left, right);
  }

  // `@<` on terms that are not variables.
  [[nodiscard]] bool precedes(Term left, Term right) const;

  // Bodies.

  // Assigns a writer and wakes its waiters. A second assignment is a failure.
  void bind(Term writer, Term value);

  // One operation of `:=`. If it has no value yet, or never will, the result is an unbound reader.
  Term operate(Site site, Op op, Term left, Term right = kNil);

  GLP_INLINE Term evaluate(Site site, Term expression) {
    return holds_number(expression) ? expression : operate(site, Op::Value, expression);
  }

  GLP_INLINE Term add(Site site, Term left, Term right) {
    Int sum = 0;
    if (likely(is_small(left) && is_small(right)) &&
        likely(!__builtin_add_overflow(as_int(left), as_int(right), &sum))) {
      return Term{static_cast<Word>(sum)};
    }
    return operate_rarely(site, Op::Add, left, right);
  }

  GLP_INLINE Term subtract(Site site, Term left, Term right) {
    Int difference = 0;
    if (likely(is_small(left) && is_small(right)) &&
        likely(!__builtin_sub_overflow(as_int(left), as_int(right), &difference))) {
      return Term{static_cast<Word>(difference)};
    }
    return operate_rarely(site, Op::Subtract, left, right);
  }

  // A loop's last result, with what its turns add. If none does, no goal is left waiting for it.
  GLP_INLINE Term total(Site site, RunningSum sum, Term last) {
    return likely(is_small(last)) || !sum.is_empty ? add(site, sum.value, last) : last;
  }

  // Stores the outputs in `arguments`. After an abort they are unbound readers.
  void run_kernel(Kernel kernel, Term* arguments);

  template <std::size_t kOutputCount, typename... Terms>
  GLP_INLINE auto call_kernel(Kernel kernel, Terms... inputs) {
    Term arguments[sizeof...(inputs) + kOutputCount] = {inputs...};
    run_kernel(kernel, arguments);
    return results_from<kOutputCount>(
        [&](std::size_t at) { return arguments[sizeof...(inputs) + at]; });
  }

  // Goals.

  template <typename... Terms>
  GLP_INLINE Term* goal(const Procedure& procedure, Terms... arguments) {
    Term* const record = allocate(kGoalHeaderWords + sizeof...(arguments));
    Term* next = record;
    *next++ = marked(Mark::Goal, reinterpret_cast<Word>(&procedure));
    *next++ = kUnbound;
    ((*next++ = arguments), ...);
    return record;
  }

  void enqueue(Term* goal);
  void enqueue_assignment(Site site, Term writer, Term expression);
  void enqueue_guard(Guard guard, Term left = kNil, Term right = kNil);

  // Names one more reader for the next goal that is postponed to wait on.
  GLP_INLINE void also_wait_on(Term reader) { readers_[reader_count_++] = reader; }

  // `why` is an unbound reader or `kOutOfTurn`. Any other term makes the goal irregular.
  void postpone(Term* goal, Term why);

  // Postpones a direct call, and gives readers for its outputs. `kOutputs` has a bit for each
  // argument that is one.
  template <Word kOutputs, typename... Terms>
  [[gnu::noinline]] auto postpone_call(const Procedure& procedure, Term why, Terms... inputs) {
    constexpr auto kCount = static_cast<std::size_t>(__builtin_popcountll(kOutputs));
    constexpr std::size_t kArity = kCount + sizeof...(inputs);
    Term* const record = allocate(kGoalHeaderWords + kArity + kCount);
    record[0] = marked(Mark::Goal, reinterpret_cast<Word>(&procedure));
    record[1] = kUnbound;
    Term* const arguments = record + kGoalHeaderWords;
    Term* const variables = arguments + kArity;
    lay_out<kOutputs>(arguments, variables, inputs...);
    postpone(record, why);
    return results_from<kCount>(
        [=](std::size_t at) { return tagged(variables + at, Tag::Reader); });
  }

  // Follows the whole matching table for the goal whose arguments these are.
  [[gnu::cold]] void reduce_irregular(Term* arguments);

  // Asked before a clause that may run for long commits. Postponing a goal for either reason ends
  // the slice, so that every caller gives way too and the stack unwinds.

  GLP_INLINE bool out_of_turn() { return unlikely(--fuel_ < 0); }

  [[nodiscard]] GLP_INLINE bool out_of_stack() const {
    return unlikely(stack_pointer() < stack_limit_);
  }

  // The loaded module whose clause is running, if any.
  const Guest* guest = nullptr;

 protected:
  Core() = default;
  ~Core() = default;

  GLP_INLINE static Word stack_pointer() { return reinterpret_cast<Word>(__builtin_dwarf_cfa()); }

 private:
  friend class Heap;
  friend class Machine;

  [[nodiscard]] GLP_INLINE bool can_recycle(Term consumed) const {
    return __builtin_expect(as_int(Term{(bits(consumed) - recycle_base_) & recycle_mask_}), 0) == 0;
  }

  GLP_INLINE static constexpr Int as_int(Term term) { return static_cast<Int>(bits(term)); }

  template <Word kOutputs, typename... Terms>
  GLP_INLINE static void lay_out([[maybe_unused]] Term* slot, [[maybe_unused]] Term* variable,
                                 Terms... inputs) {
    if constexpr ((kOutputs & 1) != 0) {
      *variable = kUnbound;
      *slot = tagged(variable, Tag::Writer);
      lay_out<kOutputs / 2>(slot + 1, variable + 1, inputs...);
    } else if constexpr (sizeof...(inputs) > 0) {
      lay_out_input<kOutputs>(slot, variable, inputs...);
    }
  }

  template <Word kOutputs, typename... Terms>
  GLP_INLINE static void lay_out_input(Term* slot, Term* variable, Term input, Terms... rest) {
    *slot = input;
    lay_out<kOutputs / 2>(slot + 1, variable, rest...);
  }

  [[gnu::cold]] Term* allocate_past_limit(std::size_t words);
  [[gnu::cold]] Term build_literal(std::size_t index);
  [[gnu::cold]] Term box_integer(Int value);
  [[gnu::cold]] Term resolve_rarely(Term term);
  [[gnu::cold]] Term operate_rarely(Site site, Op op, Term left, Term right);
  Glance compare_deeply(Term left, Term right);

  Term* top_ = nullptr;
  Word limit_ = 0;
  std::ptrdiff_t fuel_ = 0;
  Word stack_limit_ = 0;
  Word recycle_base_ = 0;
  Word recycle_mask_ = ~Word{0};
  Term* literals_ = nullptr;
  std::size_t reader_count_ = 0;
  Term readers_[kMostReaders] = {};
};

// A field that the next turn of a loop fills.
struct Hole {};

GLP_INLINE void put(Term* slot, Term value) {
  *slot = value;
}

GLP_INLINE void put(Term* /*slot*/, Hole /*hole*/) {}

template <typename First, typename Rest>
GLP_INLINE Term list_in(Term* cell, First first, Rest rest) {
  put(cell, first);
  put(cell + 1, rest);
  return tagged(cell, Tag::List);
}

template <typename... Terms>
GLP_INLINE Term structure_in(Term* cell, Term header, Terms... fields) {
  [[maybe_unused]] Term* next = cell;
  *cell = header;
  (put(++next, fields), ...);
  return tagged(cell, Tag::Object);
}

}  // namespace glp::detail
