// How C++ values become terms and terms become values, with the engine locked.
//
// A `Codec<T>` has these static functions. Each takes a term that is not an assigned variable.
//
//   matches(host, term)        whether the top of the term is that of a `T`
//   inspect(inspection, term)  checks what lies below a top that matches
//   decode(host, term, value)  reads a term that has passed inspection
//   encode(host, value, term)  builds a term, and takes the handles out of the value
//
// Terms may break their types, so nothing is decoded until the whole of it has been inspected.
#pragma once

#include <glp/values.hpp>
#include <string>
#include <string_view>

namespace glp::detail {

// A constant or a functor, as a generated header names it. Engines cache them by address.
struct Symbol {
  enum class Kind : std::uint8_t { Nil, Integer, Real, String, Functor };

  Kind kind = Kind::Nil;
  std::string_view text;

  // An integer, the bits of a real, or an arity.
  Word word = 0;
};

constexpr Symbol nil_symbol() {
  return {};
}

constexpr Symbol integer_symbol(Int value) {
  return {Symbol::Kind::Integer, {}, static_cast<Word>(value)};
}

constexpr Symbol real_symbol(double value) {
  return {Symbol::Kind::Real, {}, __builtin_bit_cast(Word, value)};
}

// The size is that of the literal, which may hold a NUL.
template <std::size_t kSize>
constexpr Symbol string_symbol(const char (&text)[kSize]) {
  return {Symbol::Kind::String, {text, kSize - 1}, 0};
}

template <std::size_t kSize>
constexpr Symbol functor_symbol(const char (&text)[kSize], std::size_t arity) {
  return {Symbol::Kind::Functor, {text, kSize - 1}, arity};
}

// The fields of a new structure or list cell are `[]` until they are filled.
Term make_symbol(Host& host, const Symbol& symbol);
Term make_cell(Host& host);
Term make_integer(Host& host, Int value);
Term make_real(Host& host, double value);
Term make_string(Host& host, std::string_view text);
Term make_module(Host& host, const Module& module);

bool is_symbol(Host& host, Term term, const Symbol& symbol);
std::string_view string_value(Host& host, Term term);
Term resolve_variable(Host& host, Term variable);

// From a term to a handle, and back.
Handle hold(Host& host, Term term);
Handle hold_stream(Host& host, Term term);
Term give(Host& host, Handle& handle);

inline Term resolved(Host& host, Term term) {
  return is_reader(term) || is_writer(term) ? resolve_variable(host, term) : term;
}

inline Term* first_field(Term compound) {
  return address(compound) + (is_list(compound) ? 0 : 1);
}

// One look at a value, which stops at the first part that is missing.
class Inspection {
 public:
  [[nodiscard]] Host& host() const { return host_; }

  // Leaves a part for later: one that has no value yet, or that may lie very deep.
  void defer(Inspector inspect, Term term);

  void reject(Term term);

  // Counts a step of a loop. False once the value has been rejected, as a circular one is.
  bool proceed() { return --patience_ > 0 || renew_patience(); }

 private:
  friend class Host;

  struct Part {
    Inspector inspect;
    Term term;
  };

  explicit Inspection(Host& host) : host_(host) {}

  void begin(Term whole) {
    constexpr std::ptrdiff_t kShortWalk = 64;
    whole_ = whole;
    rejected_ = kNothing;
    patience_ = kShortWalk;
    is_long_ = false;
    parts_.clear();
  }

  // `frontier` lists the parts that earlier looks left. It is `[]` once there are none.
  void run(Term whole, Inspector inspect, Term& frontier);
  bool renew_patience();

  Host& host_;
  std::vector<Part> parts_;
  Term whole_ = kNil;
  Term rejected_ = kNothing;
  std::ptrdiff_t patience_ = 0;
  bool is_long_ = false;
};

template <typename T>
struct Codec;

// A handle stands for its part of a message whether or not that part has a value yet.
template <typename T>
concept IsLazy = Codec<T>::kIsLazy;

template <typename T>
void inspect(Inspection& inspection, Term term) {
  term = resolved(inspection.host(), term);
  if (is_reader(term)) {
    if constexpr (!IsLazy<T>) {
      inspection.defer(inspect<T>, term);
    }
  } else if (Codec<T>::matches(inspection.host(), term)) {
    Codec<T>::inspect(inspection, term);
  } else {
    inspection.reject(term);
  }
}

template <typename T>
void decode(Host& host, Term term, T& value) {
  Codec<T>::decode(host, resolved(host, term), value);
}

template <typename T>
void encode(Host& host, T& value, Term& term) {
  Codec<T>::encode(host, value, term);
}

template <typename T>
Outgoing outgoing(T& value) {
  return {
      [](Host& host, void* erased, Term& term) { encode(host, *static_cast<T*>(erased), term); },
      &value};
}

template <typename T>
Incoming incoming(T& value, Inspector inspector = inspect<T>) {
  return {inspector,
          [](Host& host, Term term, void* erased) { decode(host, term, *static_cast<T*>(erased)); },
          &value};
}

// For a value that stays where it is, inside a recursive one.

template <typename T>
void decode_deeply(Host& host, Term term, T& value) {
  const auto step = [](const Descent& at) {
    decode(*static_cast<Host*>(const_cast<void*>(at.source)), Term{at.word},
           *static_cast<T*>(at.target));
    return true;
  };
  descend({step, &value, &host, bits(term)});
}

template <typename T>
void encode_deeply(Host& host, T& value, Term& term) {
  const auto step = [](const Descent& at) {
    encode(*static_cast<Host*>(const_cast<void*>(at.source)), *static_cast<T*>(at.target),
           *reinterpret_cast<Term*>(at.word));
    return true;
  };
  descend({step, &value, &host, reinterpret_cast<Word>(&term)});
}

// Primitives.

struct LeafCodec {
  static void inspect(Inspection& /*inspection*/, Term /*term*/) {}
};

template <>
struct Codec<Int> : LeafCodec {
  static bool matches(Host& /*host*/, Term term) { return is_integer(term); }
  static void decode(Host& /*host*/, Term term, Int& value) { value = integer_value(term); }

  static void encode(Host& host, Int value, Term& term) {
    term = likely(fits_small(value)) ? small(value) : make_integer(host, value);
  }
};

template <>
struct Codec<double> : LeafCodec {
  static bool matches(Host& /*host*/, Term term) { return is_real(term); }
  static void decode(Host& /*host*/, Term term, double& value) { value = real_value(term); }
  static void encode(Host& host, double value, Term& term) { term = make_real(host, value); }
};

template <>
struct Codec<std::string> : LeafCodec {
  static bool matches(Host& /*host*/, Term term) { return is_string(term); }
  static void decode(Host& host, Term term, std::string& text) { text = string_value(host, term); }
  static void encode(Host& host, std::string& text, Term& term) { term = make_string(host, text); }
};

template <>
struct Codec<Module> : LeafCodec {
  static bool matches(Host& /*host*/, Term term) { return is_module(term); }
  static void encode(Host& host, Module& module, Term& term) { term = make_module(host, module); }

  static void decode(Host& /*host*/, Term term, Module& module) {
    Insider::value(module) = bits(field(term, 1)) + 1;
  }
};

template <typename T>
struct HandleCodec : LeafCodec {
  static void decode(Host& host, Term term, T& end) { Insider::handle(end) = hold(host, term); }
  static void encode(Host& host, T& end, Term& term) { term = give(host, Insider::handle(end)); }
};

template <>
struct Codec<Opaque> : HandleCodec<Opaque> {
  static bool matches(Host& /*host*/, Term /*term*/) { return true; }
};

// Lists and recursion.

template <typename T, bool kIsRecursive>
struct ListCodec {
  static bool matches(Host& /*host*/, Term term) { return term == kNil || is_list(term); }

  static void inspect(Inspection& inspection, Term list) {
    for (; is_list(list) && inspection.proceed(); list = resolved(inspection.host(), tail(list))) {
      if constexpr (kIsRecursive) {
        inspection.defer(detail::inspect<T>, head(list));
      } else {
        detail::inspect<T>(inspection, head(list));
      }
    }
    if (is_reader(list)) {
      inspection.defer(inspect_rest, list);
    } else if (list != kNil) {
      inspection.reject(list);
    }
  }

  static void inspect_rest(Inspection& inspection, Term rest) { inspect(inspection, rest); }

  static void decode(Host& host, Term list, std::vector<T>& items) {
    std::size_t count = 0;
    for (Term rest = list; rest != kNil; rest = resolved(host, tail(rest))) {
      ++count;
    }
    items.resize(count);
    for (T& item : items) {
      kIsRecursive ? decode_deeply(host, head(list), item) : detail::decode(host, head(list), item);
      list = resolved(host, tail(list));
    }
  }

  static void encode(Host& host, std::vector<T>& items, Term& list) {
    Term* rest = &list;
    *rest = kNil;
    for (T& item : items) {
      const Term cell = make_cell(host);
      *std::exchange(rest, &tail(cell)) = cell;
      kIsRecursive ? encode_deeply(host, item, head(cell)) : detail::encode(host, item, head(cell));
    }
  }
};

template <typename T>
struct Codec<std::vector<T>> : ListCodec<T, false> {};

template <typename T>
struct Codec<Children<T>> : ListCodec<T, true> {};

template <typename T>
struct Codec<Box<T>> {
  static bool matches(Host& /*host*/, Term /*term*/) { return true; }
  static void inspect(Inspection& look, Term term) { look.defer(detail::inspect<T>, term); }
  static void encode(Host& host, Box<T>& box, Term& term) { encode_deeply(host, *box, term); }

  static void decode(Host& host, Term term, Box<T>& box) {
    box = T();
    decode_deeply(host, term, *box);
  }
};

// The bases of generated codecs, each of which adds `kSymbol` or `kSymbols`.

// A structure with these fields, or a constant.
template <typename T, auto... kFields>
struct StructCodec {
  template <auto kField>
  using Field = std::remove_reference_t<decltype(std::declval<T&>().*kField)>;

  static bool matches(Host& host, Term term) { return is_symbol(host, term, Codec<T>::kSymbol); }

  static void inspect([[maybe_unused]] Inspection& inspection, Term term) {
    [[maybe_unused]] std::size_t index = 0;
    (detail::inspect<Field<kFields>>(inspection, first_field(term)[index++]), ...);
    static_cast<void>(term);
  }

  static void decode([[maybe_unused]] Host& host, Term term, [[maybe_unused]] T& value) {
    [[maybe_unused]] std::size_t index = 0;
    (detail::decode(host, first_field(term)[index++], value.*kFields), ...);
    static_cast<void>(term);
  }

  static void encode(Host& host, [[maybe_unused]] T& value, Term& term) {
    [[maybe_unused]] std::size_t index = 0;
    term = make_symbol(host, Codec<T>::kSymbol);
    (detail::encode(host, value.*kFields, first_field(term)[index++]), ...);
  }
};

// The index of the term among the symbols, or their count.
std::size_t find_symbol(Host& host, Term term, const Symbol* symbols, std::size_t count);
Term make_enumerator(Host& host, std::size_t index, const Symbol* symbols, std::size_t count);

template <typename T>
struct EnumCodec : LeafCodec {
  static constexpr std::size_t count() { return sizeof(Codec<T>::kSymbols) / sizeof(Symbol); }

  static bool matches(Host& host, Term term) {
    return find_symbol(host, term, Codec<T>::kSymbols, count()) < count();
  }

  static void decode(Host& host, Term term, T& value) {
    value = static_cast<T>(find_symbol(host, term, Codec<T>::kSymbols, count()));
  }

  static void encode(Host& host, T value, Term& term) {
    term = make_enumerator(host, static_cast<std::size_t>(value), Codec<T>::kSymbols, count());
  }
};

// The first alternative that matches decides.
template <typename Variant>
struct UnionCodec;

template <typename... Ts>
struct UnionCodec<std::variant<Ts...>> {
  using Variant = std::variant<Ts...>;

  static bool matches(Host& host, Term term) { return (Codec<Ts>::matches(host, term) || ...); }

  static void inspect(Inspection& inspection, Term term) {
    static_cast<void>((inspect_as<Ts>(inspection, term) || ...));
  }

  static void decode(Host& host, Term term, Variant& value) {
    decode_any(host, term, value, std::index_sequence_for<Ts...>());
  }

  static void encode(Host& host, Variant& value, Term& term) {
    std::visit([&](auto& alternative) { detail::encode(host, alternative, term); }, value);
  }

 private:
  template <typename T>
  static bool inspect_as(Inspection& inspection, Term term) {
    if (!Codec<T>::matches(inspection.host(), term)) {
      return false;
    }
    Codec<T>::inspect(inspection, term);
    return true;
  }

  template <std::size_t kIndex, typename T>
  static bool decode_as(Host& host, Term term, Variant& value) {
    if (!Codec<T>::matches(host, term)) {
      return false;
    }
    Codec<T>::decode(host, term, value.template emplace<kIndex>());
    return true;
  }

  template <std::size_t... kIndexes>
  static void decode_any(Host& host, Term term, Variant& value,
                         std::index_sequence<kIndexes...> /*indexes*/) {
    static_cast<void>((decode_as<kIndexes, Ts>(host, term, value) || ...));
  }
};

template <typename T>
concept IsUnion = std::is_base_of_v<typename T::Variant, T>;

template <IsUnion T>
struct Codec<T> : UnionCodec<typename T::Variant> {};

}  // namespace glp::detail
