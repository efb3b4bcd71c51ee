// Dynamic terms.
#include <fmt/format.h>

#include <array>
#include <bit>
#include <glp/term.hpp>

#include "rt/core/print.hpp"
#include "rt/host/host.hpp"

namespace glp {
namespace {

constexpr std::array kKindNames{"an integer", "a real",      "a string",
                                "a list",     "a structure", "a module",
                                "a reader",   "a writer",    "an opaque value"};

// Text that is ready, or a term that is still to be printed.
using Piece = std::variant<std::string_view, const Term*>;

void push_sequence(std::vector<Piece>& pieces, const std::vector<Term>& terms,
                   std::string_view closer) {
  pieces.emplace_back(closer);
  for (std::size_t index = terms.size(); index > 0; --index) {
    pieces.emplace_back(&terms[index - 1]);
    if (index > 1) {
      pieces.emplace_back(", ");
    }
  }
}

void push_improper_list(std::vector<Piece>& pieces, const Term& list) {
  std::vector<const Term*> items;
  const Term* rest = &list;
  for (; rest->is(".", 2); rest = &rest->arguments()[1]) {
    items.push_back(&rest->arguments().front());
  }
  pieces.insert(pieces.end(), {"]", rest, " | "});
  for (std::size_t index = items.size(); index > 0; --index) {
    pieces.emplace_back(items[index - 1]);
    if (index > 1) {
      pieces.emplace_back(", ");
    }
  }
}

// Returns the start of the term's text, and leaves the rest in `pieces`.
std::string opening(const Term& term, std::vector<Piece>& pieces) {
  switch (term.kind()) {
    case Term::Kind::Integer:
      return fmt::to_string(term.integer());
    case Term::Kind::Real:
      return detail::real_text(term.real());
    case Term::Kind::String:
      return detail::quoted_if_needed(term.string());
    case Term::Kind::List:
      push_sequence(pieces, term.items(), "]");
      return "[";
    case Term::Kind::Structure:
      if (term.is(".", 2)) {
        push_improper_list(pieces, term);
        return "[";
      }
      push_sequence(pieces, term.arguments(), ")");
      return detail::quoted_functor(term.functor()) + "(";
    case Term::Kind::Module:
      return "<module>";
    case Term::Kind::Reader:
      return "_?";
    case Term::Kind::Writer:
      return "_";
    case Term::Kind::Opaque:
      break;
  }
  return "<mutual_ref>";
}

}  // namespace

struct Term::Node {
  std::string text;
  Children<Term> children;
  detail::Handle handle;
};

Term::Term(Kind kind, std::string text, std::vector<Term> children, detail::Handle handle)
    : kind_(kind),
      node_(std::make_shared<Node>(Node{std::move(text), std::move(children), std::move(handle)})) {
}

Term::Term(std::string text) : Term(Kind::String, std::move(text), {}) {}

Term::Term(const char* text) : Term(std::string(text)) {}

Term::Term(Module module) : kind_(Kind::Module), word_(detail::Insider::value(module)) {}

Term::Term(Writer<Term> writer)
    : Term(Kind::Writer, {}, {}, std::move(detail::Insider::handle(writer))) {}

// `other` may be a part of this term, so the old node goes last.
// NOLINTNEXTLINE(bugprone-unhandled-self-assignment)
Term& Term::operator=(const Term& other) noexcept {
  Term copy(other);
  kind_ = copy.kind_;
  word_ = copy.word_;
  node_.swap(copy.node_);
  return *this;
}

Term Term::of_reader(Reader<Term> reader) {
  if (detail::Insider::value(reader).has_value()) {
    return reader.get();
  }
  return {Kind::Reader, {}, {}, std::move(detail::Insider::handle(reader))};
}

Term Term::list(std::vector<Term> items) {
  return items.empty() ? Term() : Term(Kind::List, {}, std::move(items));
}

Term Term::structure(std::string functor, std::vector<Term> arguments) {
  if (arguments.size() > detail::kMostArity) {
    throw Error(Fault::WrongType,
                fmt::format("a structure has at most {} arguments", detail::kMostArity));
  }
  if (functor == "." && arguments.size() == 2 && arguments[1].kind() == Kind::List) {
    std::vector<Term> items = arguments[1].items();
    items.insert(items.begin(), std::move(arguments[0]));
    return list(std::move(items));
  }
  return {Kind::Structure, std::move(functor), std::move(arguments)};
}

void Term::expect(Kind kind) const {
  if (kind_ != kind) {
    throw Error(Fault::WrongType,
                fmt::format("the term is {}, not {}", kKindNames[static_cast<std::size_t>(kind_)],
                            kKindNames[static_cast<std::size_t>(kind)]));
  }
}

bool Term::is(std::string_view functor, std::size_t arity) const noexcept {
  return kind_ == Kind::Structure && node_->text == functor && node_->children.size() == arity;
}

std::int64_t Term::integer() const {
  expect(Kind::Integer);
  return static_cast<std::int64_t>(word_);
}

double Term::real() const {
  expect(Kind::Real);
  return std::bit_cast<double>(word_);
}

const std::string& Term::string() const {
  expect(Kind::String);
  return node_->text;
}

const std::vector<Term>& Term::items() const {
  static constinit const std::vector<Term> kNone;
  expect(Kind::List);
  return node_ == nullptr ? kNone : node_->children;
}

const std::string& Term::functor() const {
  expect(Kind::Structure);
  return node_->text;
}

const std::vector<Term>& Term::arguments() const {
  expect(Kind::Structure);
  return node_->children;
}

Module Term::module() const {
  expect(Kind::Module);
  Module module;
  detail::Insider::value(module) = word_;
  return module;
}

Writer<Term> Term::take_writer() const {
  expect(Kind::Writer);
  static_cast<void>(node_->handle.slot());
  return detail::Insider::make<Writer<Term>>(std::move(node_->handle));
}

std::string Term::to_string() const {
  std::string text;
  std::vector<Piece> pieces{this};
  while (!pieces.empty()) {
    const Piece piece = pieces.back();
    pieces.pop_back();
    if (const auto* const ready = std::get_if<std::string_view>(&piece)) {
      text += *ready;
    } else {
      text += opening(*std::get<const Term*>(piece), pieces);
    }
  }
  return text;
}

bool Term::operator==(const Term& other) const {
  if (kind_ != other.kind_) {
    return false;
  }
  if (kind_ == Kind::Real) {
    return real() == other.real();
  }
  if (node_ == other.node_ || node_ == nullptr || other.node_ == nullptr || kind_ >= Kind::Reader) {
    return node_ == other.node_ && word_ == other.word_;
  }
  return node_->text == other.node_->text && node_->children == other.node_->children;
}

namespace detail {

void Codec<glp::Term>::inspect(Inspection& inspection, Term term) {
  const std::span<Term> fields = fields_of(term);
  for (std::size_t index = fields.size(); index > 0; --index) {
    if (!is_unboxed(fields[index - 1])) {
      inspection.defer(inspect, fields[index - 1]);
    }
  }
}

void Codec<glp::Term>::decode(Host& host, Term term, glp::Term& value) {
  if (is_integer(term)) {
    value = integer_value(term);
  } else if (is_real(term)) {
    value = real_value(term);
  } else if (term == kNil) {
    value = {};
  } else if (is_string(term)) {
    value = std::string(string_value(host, term));
  } else if (is_module(term)) {
    Module module;
    detail::decode(host, term, module);
    value = module;
  } else if (is_list(term) || is_structure(term)) {
    decode_compound(host, term, value);
  } else {
    value = {is_writer(term) ? Kind::Writer : Kind::Opaque, {}, {}};
    value.node_->handle = hold(host, term);
  }
}

void Codec<glp::Term>::decode_compound(Host& host, Term term, glp::Term& value) {
  Term end = term;
  while (is_list(end)) {
    end = resolved(host, tail(end));
  }
  if (end == kNil) {
    value = {Kind::List, {}, {}};
    detail::decode(host, term, value.node_->children);
    return;
  }
  glp::Term* rest = &value;
  for (; is_list(term); term = resolved(host, tail(term))) {
    *rest = {Kind::Structure, ".", std::vector<glp::Term>(2)};
    decode_deeply(host, head(term), rest->node_->children[0]);
    rest = &rest->node_->children[1];
  }
  if (rest != &value) {
    decode_deeply(host, term, *rest);
    return;
  }
  const std::span<Term> fields = fields_of(term);
  value = {Kind::Structure, std::string(string_value(host, name_of(term))),
           std::vector<glp::Term>(fields.size())};
  for (std::size_t index = 0; index < fields.size(); ++index) {
    decode_deeply(host, fields[index], value.node_->children[index]);
  }
}

void Codec<glp::Term>::encode(Host& host, glp::Term& value, Term& term) {
  switch (value.kind()) {
    case Kind::Integer:
      term = make_integer(host, value.integer());
      return;
    case Kind::Real:
      term = make_real(host, value.real());
      return;
    case Kind::String:
      term = make_string(host, value.string());
      return;
    case Kind::Module:
      term = make_module(host, value.module());
      return;
    case Kind::List:
      term = kNil;
      if (value.node_ != nullptr) {
        detail::encode(host, value.node_->children, term);
      }
      return;
    case Kind::Structure:
      break;
    default:
      term = give(host, value.node_->handle);
      return;
  }
  Children<glp::Term>& arguments = value.node_->children;
  term = host.machine().structure(make_string(host, value.functor()),
                                  std::vector<Term>(arguments.size(), kNil));
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    encode_deeply(host, arguments[index], first_field(term)[index]);
  }
}

}  // namespace detail
}  // namespace glp
