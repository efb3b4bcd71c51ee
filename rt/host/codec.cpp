// The out-of-line parts of <glp/detail/codec.hpp>.
#include <algorithm>
#include <bit>
#include <limits>
#include <unordered_map>

#include "rt/core/guests.hpp"
#include "rt/host/host.hpp"

namespace glp::detail {
namespace {

bool is_cell_symbol(const Symbol& symbol) {
  return symbol.word == 2 && symbol.text == ".";
}

bool is_circular(Machine& machine, Term whole) {
  std::unordered_map<const Term*, bool> is_on_path;
  std::vector<std::pair<Term, bool>> steps{{whole, false}};
  while (!steps.empty()) {
    const Term term = machine.resolve(steps.back().first);
    const bool leaves = steps.back().second;
    steps.pop_back();
    if (leaves) {
      is_on_path[address(term)] = false;
    } else if (is_compound(term)) {
      const auto [entry, is_new] = is_on_path.try_emplace(address(term), true);
      if (!is_new) {
        if (entry->second) {
          return true;
        }
        continue;
      }
      steps.emplace_back(term, true);
      for (const Term part : fields_of(term)) {
        steps.emplace_back(part, false);
      }
    }
  }
  return false;
}

}  // namespace

// Symbols.

// A list cell has no header, so `kNil` stands for it.
Term Host::look_up(const Symbol& symbol) {
  const bool is_functor = symbol.kind == Symbol::Kind::Functor;
  if (is_functor && is_cell_symbol(symbol)) {
    return kNil;
  }
  const std::optional<Term> name = machine_->known_atom(symbol.text);
  if (!name) {
    return kNothing;
  }
  return is_functor ? functor(static_cast<std::uint32_t>(payload(*name)), symbol.word) : *name;
}

Term make_symbol(Host& host, const Symbol& symbol) {
  Machine& machine = host.machine();
  switch (symbol.kind) {
    case Symbol::Kind::Nil:
      return kNil;
    case Symbol::Kind::Integer:
      return machine.integer(static_cast<Int>(symbol.word));
    case Symbol::Kind::Real:
      return machine.real(std::bit_cast<double>(symbol.word));
    default:
      break;
  }
  const Term form = host.known_form(symbol);
  if (symbol.kind == Symbol::Kind::String) {
    return form != kNothing ? form : machine.string(symbol.text);
  }
  if (unlikely(mark_of(form) != Mark::Functor)) {
    return machine.structure(machine.string(symbol.text), std::vector<Term>(symbol.word, kNil));
  }
  Term* const cell = machine.allocate(symbol.word + 1);
  cell[0] = form;
  std::fill_n(cell + 1, symbol.word, kNil);
  return tagged(cell, Tag::Object);
}

bool is_symbol(Host& host, Term term, const Symbol& symbol) {
  switch (symbol.kind) {
    case Symbol::Kind::Nil:
      return term == kNil;
    case Symbol::Kind::Integer:
      return is_integer(term) && integer_value(term) == static_cast<Int>(symbol.word);
    case Symbol::Kind::Real:
      return is_real(term) && real_value(term) == std::bit_cast<double>(symbol.word);
    default:
      break;
  }
  const Term form = host.known_form(symbol);
  const bool is_functor = symbol.kind == Symbol::Kind::Functor;
  if (likely(form != kNothing)) {
    return !is_functor ? term == form : form == kNil ? is_list(term) : has_header(term, form);
  }
  if (is_functor && !(is_structure(term) && fields_of(term).size() == symbol.word)) {
    return false;
  }
  const Term name = is_functor ? name_of(term) : term;
  return is_string(name) && name != kNil && host.machine().text_of(name) == symbol.text;
}

std::size_t find_symbol(Host& host, Term term, const Symbol* symbols, std::size_t count) {
  const auto matches = [&](const Symbol& symbol) { return is_symbol(host, term, symbol); };
  return static_cast<std::size_t>(std::find_if(symbols, symbols + count, matches) - symbols);
}

Term make_enumerator(Host& host, std::size_t index, const Symbol* symbols, std::size_t count) {
  if (index >= count) {
    throw Error(Fault::WrongType, "the value is none of its enumeration's constants");
  }
  return make_symbol(host, symbols[index]);
}

// Other terms.

Term make_cell(Host& host) {
  return host.machine().list(kNil, kNil);
}

Term make_integer(Host& host, Int value) {
  return host.machine().integer(value);
}

Term make_real(Host& host, double value) {
  return host.machine().real(value);
}

Term make_string(Host& host, std::string_view text) {
  return host.machine().string(text);
}

Term make_module(Host& host, const Module& module) {
  if (Insider::value(module) == 0) {
    throw Error(Fault::Spent, "the module is empty");
  }
  if (!host.machine().guests().has(Insider::value(module) - 1)) {
    throw Error(Fault::WrongEngine, "this engine has not loaded the module");
  }
  return host.machine().module(Insider::value(module) - 1);
}

std::string_view string_value(Host& host, Term term) {
  return host.machine().text_of(term);
}

Term resolve_variable(Host& host, Term variable) {
  return host.machine().resolve(variable);
}

// Inspections.

void Inspection::defer(Inspector inspect, Term term) {
  parts_.push_back({inspect, term});
}

void Inspection::reject(Term term) {
  rejected_ = rejected_ == kNothing ? term : rejected_;
  patience_ = 0;
}

// A walk that is longer than the heap is large has met some part twice, and may be in a circle.
bool Inspection::renew_patience() {
  if (rejected_ != kNothing) {
    return false;
  }
  if (!std::exchange(is_long_, true)) {
    patience_ = static_cast<std::ptrdiff_t>(host_.machine().heap().used_words());
  } else if (is_circular(host_.machine(), whole_)) {
    reject(whole_);
  } else {
    patience_ = std::numeric_limits<std::ptrdiff_t>::max();
  }
  return rejected_ == kNothing;
}

// In a frontier each part is two items: its inspector, as an integer, and its term.
void Inspection::run(Term whole, Inspector inspect, Term& frontier) {
  Machine& machine = host_.machine();
  begin(whole);
  if (frontier == kNothing) {
    frontier = kNil;
    inspect(*this, machine.deref(whole));
  }
  while ((!parts_.empty() || frontier != kNil) && proceed()) {
    if (parts_.empty()) {
      defer(reinterpret_cast<Inspector>(small_value(head(frontier))), head(tail(frontier)));
      frontier = tail(tail(frontier));
    }
    const Part part = parts_.back();
    const Term term = machine.resolve(part.term);
    if (is_reader(term)) {
      break;
    }
    parts_.pop_back();
    part.inspect(*this, term);
  }
  if (unlikely(rejected_ != kNothing)) {
    parts_.clear();
    frontier = kNil;
  }
  for (const Part& part : parts_) {
    const Term inspector = small(reinterpret_cast<Int>(part.inspect));
    frontier = machine.list(inspector, machine.list(part.term, frontier));
  }
  if (unlikely(is_long_)) {
    parts_ = std::vector<Part>();
  }
}

void throw_empty_box() {
  throw Error(Fault::Spent, "the box is empty: it was never filled, or has been moved from");
}

}  // namespace glp::detail
