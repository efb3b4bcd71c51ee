// The pieces that generated types are made of. A value may be nested to any depth: copying,
// comparing, sending and destroying it use a bounded stack.
#pragma once

#include <concepts>
#include <glp/detail/descent.hpp>
#include <glp/detail/handle.hpp>
#include <type_traits>
#include <variant>
#include <vector>

namespace glp {
namespace detail {

template <typename... Functions>
struct Overloaded : Functions... {
  using Functions::operator()...;
};

template <typename From, typename To>
inline constexpr bool kChangesKind = std::is_same_v<From, std::nullptr_t> ||
                                     (std::is_arithmetic_v<To> && std::is_same_v<From, bool>) ||
                                     (std::is_integral_v<To> && std::is_floating_point_v<From>);

// Converts implicitly, and not as a real does to an integer.
template <typename From, typename To>
concept Fits = std::is_convertible_v<From, To> && !kChangesKind<std::remove_cvref_t<From>, To>;

// The holder is ruled out first, because `T` may still be incomplete when it is moved.
template <typename From, typename Holder, typename T>
concept FitsInside = !std::is_same_v<std::remove_cvref_t<From>, Holder> && Fits<From, T>;

template <typename To, typename From>
To fitted(From&& from) {
  return static_cast<To>(std::forward<From>(from));
}

// The index of the first true one, or their count.
template <std::size_t kCount>
constexpr std::size_t first_true(const bool (&answers)[kCount]) {
  std::size_t index = 0;
  while (index < kCount && !answers[index]) {
    ++index;
  }
  return index;
}

// The alternative that a value is, or else the first that it fits. The standard's rule would look
// inside the alternatives' braces, and so go round in circles on a recursive type.
template <typename From, typename... Alternatives>
constexpr std::size_t alternative_for() {
  constexpr std::size_t kExact =
      first_true({std::is_same_v<std::remove_cvref_t<From>, Alternatives>...});
  if constexpr (kExact < sizeof...(Alternatives)) {
    return std::is_convertible_v<From, std::remove_cvref_t<From>> ? kExact
                                                                  : sizeof...(Alternatives);
  } else {
    return first_true({Fits<From, Alternatives>...});
  }
}

template <typename From, typename... Alternatives>
concept FitsOneOf = !std::is_base_of_v<std::variant<Alternatives...>, std::remove_cvref_t<From>> &&
                    alternative_for<From, Alternatives...>() < sizeof...(Alternatives);

[[noreturn]] void throw_empty_box();

}  // namespace detail

// A type with several alternatives. It is a `std::variant`, so `std::visit` and `std::get` work.
template <typename... Alternatives>
class OneOf : public std::variant<Alternatives...> {
 public:
  using Variant = std::variant<Alternatives...>;

  OneOf() = default;

  template <detail::FitsOneOf<Alternatives...> From>
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload)
  OneOf(From&& value)
      : Variant(std::in_place_index<detail::alternative_for<From, Alternatives...>()>,
                std::forward<From>(value)) {}

  template <typename T>
  [[nodiscard]] bool is() const noexcept {
    return std::holds_alternative<T>(*this);
  }

  // Null if the value is another alternative.
  template <typename T>
  [[nodiscard]] T* get_if() noexcept {
    return std::get_if<T>(this);
  }

  template <typename T>
  [[nodiscard]] const T* get_if() const noexcept {
    return std::get_if<T>(this);
  }

  // Calls whichever function takes the alternative. It does not compile unless all are covered.
  template <typename... Functions>
  decltype(auto) match(Functions... functions) & {
    return std::visit(detail::Overloaded<Functions...>{std::move(functions)...},
                      static_cast<Variant&>(*this));
  }

  template <typename... Functions>
  decltype(auto) match(Functions... functions) const& {
    return std::visit(detail::Overloaded<Functions...>{std::move(functions)...},
                      static_cast<const Variant&>(*this));
  }

  template <typename... Functions>
  decltype(auto) match(Functions... functions) && {
    return std::visit(detail::Overloaded<Functions...>{std::move(functions)...},
                      static_cast<Variant&&>(*this));
  }
};

// A `T` inside itself. It is made from a `T` and is copied and compared as one.
template <typename T>
class Box {
 public:
  // Empty, as is a box that has been moved from. Looking inside throws `Fault::Spent`.
  Box() = default;

  template <detail::FitsInside<Box, T> From>
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload)
  Box(From&& value) : value_(new T(detail::fitted<T>(std::forward<From>(value)))) {}

  Box(const Box& other) : Box() {
    if (other.value_ != nullptr) {
      value_ = new T();
      detail::copy_deeply(value_, other.value_, 1);
    }
  }

  Box(Box&& other) noexcept : value_(std::exchange(other.value_, nullptr)) {}

  Box& operator=(const Box& other) {
    if (this != &other) {
      *this = Box(other);
    }
    return *this;
  }

  Box& operator=(Box&& other) noexcept {
    Box taken(std::move(other));
    std::swap(value_, taken.value_);
    return *this;
  }

  ~Box() {
    if (value_ != nullptr) {
      detail::delete_deeply(value_);
    }
  }

  [[nodiscard]] bool has_value() const noexcept { return value_ != nullptr; }

  T& operator*() { return *checked(); }
  const T& operator*() const { return *checked(); }
  T* operator->() { return checked(); }
  const T* operator->() const { return checked(); }

  template <std::same_as<Box> Same>
  bool operator==(const Same& other) const {
    return has_value() && other.has_value() ? detail::equal_deeply(value_, other.value_, 1)
                                            : value_ == other.value_;
  }

 private:
  friend struct detail::Insider;

  [[nodiscard]] T* checked() const {
    if (value_ == nullptr) {
      detail::throw_empty_box();
    }
    return value_;
  }

  T* value_ = nullptr;
};

// A list of `T` inside a `T`. It is a `std::vector<T>`, and converts from one.
template <typename T>
class Children : public std::vector<T> {
 public:
  using std::vector<T>::vector;

  Children() = default;
  Children(std::vector<T> items) : std::vector<T>(std::move(items)) {}
  Children(Children&&) noexcept = default;

  Children(const Children& other) : std::vector<T>(other.size()) {
    detail::copy_deeply(this->data(), other.data(), other.size());
  }

  Children& operator=(const Children& other) {
    if (this != &other) {
      *this = Children(other);
    }
    return *this;
  }

  Children& operator=(Children&& other) noexcept {
    Children taken(std::move(other));
    this->swap(taken);
    return *this;
  }

  ~Children() {
    if (!this->empty()) {
      detail::delete_deeply(new (std::nothrow) std::vector<T>(std::move(*this)));
    }
  }

  bool operator==(const Children& other) const {
    return this->size() == other.size() &&
           detail::equal_deeply(this->data(), other.data(), other.size());
  }
};

// A value of type `Module`, which only the engine that it came from can use.
class Module {
 public:
  bool operator==(const Module&) const = default;

 private:
  friend struct detail::Insider;

  // One more than the engine's number for the module, or zero for none.
  detail::Word value_ = 0;
};

// A value of type `MutualRef` or `Opaque`. All that a host can do is send it back to its engine.
class Opaque {
 private:
  friend struct detail::Insider;

  detail::Handle handle_;
};

}  // namespace glp
