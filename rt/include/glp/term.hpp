// A term whose shape is known only at run time: the C++ type of `_` and of `Term`.
#pragma once

#include <glp/stream.hpp>

namespace glp {

// Immutable and cheap to copy. An accessor throws `Fault::WrongType` on a term of another kind.
class Term {
 public:
  // `[]` is a list of no items. A cell whose tail is not a list is the structure '.'/2. Only `_`
  // admits the last three. A term that an engine hands over never has a reader in it.
  enum class Kind : std::uint8_t {
    Integer,
    Real,
    String,
    List,
    Structure,
    Module,
    Reader,
    Writer,
    Opaque,
  };

  // `[]`.
  Term() = default;

  // Moving copies, so that no term is ever hollow.
  Term(const Term&) = default;
  Term& operator=(const Term& other) noexcept;

  template <std::integral Integer>
  requires(!std::is_same_v<Integer, bool>) Term(Integer value)
      : kind_(Kind::Integer), word_(static_cast<detail::Word>(value)) {}

  template <std::floating_point Real>
  Term(Real value)
      : kind_(Kind::Real), word_(__builtin_bit_cast(detail::Word, static_cast<double>(value))) {}

  Term(std::string text);
  Term(const char* text);
  Term(Module module);

  // The copies of a term share the handles in it, so only one of them can be sent.
  Term(Writer<Term> writer);
  static Term of_reader(Reader<Term> reader);

  static Term list(std::vector<Term> items);
  static Term structure(std::string functor, std::vector<Term> arguments);

  [[nodiscard]] Kind kind() const noexcept { return kind_; }

  // Whether it is a structure with this functor and arity.
  [[nodiscard]] bool is(std::string_view functor, std::size_t arity) const noexcept;

  [[nodiscard]] std::int64_t integer() const;
  [[nodiscard]] double real() const;
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] const std::vector<Term>& items() const;
  [[nodiscard]] const std::string& functor() const;
  [[nodiscard]] const std::vector<Term>& arguments() const;
  [[nodiscard]] Module module() const;

  // Takes the writer out of the term and all its copies. A second call throws `Fault::Spent`.
  [[nodiscard]] Writer<Term> take_writer() const;

  // As a compiled program prints an answer.
  [[nodiscard]] std::string to_string() const;

  // A handle is equal only to its copies.
  bool operator==(const Term& other) const;

 private:
  friend struct detail::Codec<Term>;
  struct Node;

  Term(Kind kind, std::string text, std::vector<Term> children, detail::Handle handle = {});
  void expect(Kind kind) const;

  Kind kind_ = Kind::List;
  detail::Word word_ = 0;
  std::shared_ptr<Node> node_;
};

// Reads a dynamic term as a `T`, such as a stream. Each value is checked as it arrives.
template <typename T>
Input<T> reader_cast(Reader<Term> reader) {
  static_cast<void>(detail::Insider::handle(reader).slot());
  return detail::Insider::make<Input<T>>(std::move(detail::Insider::handle(reader)));
}

namespace detail {

template <>
struct Codec<glp::Term> {
  static bool matches(Host& /*host*/, Term /*term*/) { return true; }
  static void inspect(Inspection& inspection, Term term);
  static void decode(Host& host, Term term, glp::Term& value);
  static void encode(Host& host, glp::Term& value, Term& term);

 private:
  using Kind = glp::Term::Kind;

  static void decode_compound(Host& host, Term term, glp::Term& value);
};

}  // namespace detail
}  // namespace glp
