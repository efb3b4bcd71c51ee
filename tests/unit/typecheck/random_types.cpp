#include "tests/unit/typecheck/random_types.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/print.hpp"

namespace glp2cpp::typecheck::model {
namespace {

using frontend::Term;

const std::vector<std::pair<std::string, std::size_t>>& vocabulary() {
  static const std::vector<std::pair<std::string, std::size_t>> names = {
      {"a", 0}, {"b", 0}, {"0", 0}, {"Integer", 0}, {"String", 0}, {"f", 1}, {"g", 2}};
  return names;
}

Reference random_reference(int count) {
  return {pick(3) == 0 ? -1 - pick(3) : pick(count), pick(5) == 0};
}

Alternative random_alternative(std::size_t word, int count) {
  Alternative alternative{vocabulary()[word].first, {}};
  while (alternative.arguments.size() < vocabulary()[word].second) {
    alternative.arguments.push_back(random_reference(count));
  }
  return alternative;
}

std::vector<Alternative> random_alternatives(int count) {
  std::vector<Alternative> alternatives;
  for (std::size_t word = 0; word < vocabulary().size(); ++word) {
    if (pick(vocabulary()[word].second == 0 ? 4 : 2) == 0) {
      alternatives.push_back(random_alternative(word, count));
    }
  }
  return alternatives.empty() ? std::vector<Alternative>{{"a", {}}} : alternatives;
}

// Adds, replaces or removes one alternative.
void mutate(std::vector<Alternative>& alternatives, int count) {
  const Alternative added = random_alternative(pick(static_cast<int>(vocabulary().size())), count);
  const auto is_same = [&](const Alternative& old) { return old.name == added.name; };
  if (std::erase_if(alternatives, is_same) == 0 || alternatives.empty() || pick(2) == 0) {
    alternatives.push_back(added);
  }
}

std::string print_reference(Reference reference) {
  const char* const builtin[] = {"Integer", "String", "_"};
  const std::string name =
      reference.type < 0 ? builtin[-1 - reference.type] : fmt::format("T{}", reference.type);
  return name + (reference.is_dual ? "?" : "");
}

const Alternative* find(const Definitions& definitions, int type, const std::string& name) {
  if (type >= 0) {
    for (const Alternative& alternative : definitions[type]) {
      if (alternative.name == name) {
        return &alternative;
      }
    }
  }
  return nullptr;
}

bool has_top(const Definitions& definitions, const Term& term, int type) {
  const bool is_integer = term.kind == frontend::TermKind::Integer;
  if (type == kAnything) {
    return true;
  }
  if (term.is_compound()) {
    const Alternative* found = find(definitions, type, term.text);
    return found != nullptr && found->arguments.size() == term.arguments.size();
  }
  return term.kind != frontend::TermKind::Real &&
         (type == (is_integer ? kInteger : kString) ||
          find(definitions, type, is_integer ? "Integer" : "String") != nullptr ||
          find(definitions, type, frontend::print_term(term, {})) != nullptr);
}

}  // namespace

Definitions random_definitions(int count) {
  Definitions definitions;
  for (int index = 0; index < count; ++index) {
    definitions.push_back(random_alternatives(count));
  }
  for (int index = 0; index < count; ++index) {
    std::vector<Alternative> copy(definitions[index].rbegin(), definitions[index].rend());
    for (Alternative& alternative : copy) {
      for (Reference& argument : alternative.arguments) {
        argument.type += argument.type >= 0 ? count * pick(2) : 0;
      }
    }
    if (pick(3) == 0) {
      mutate(copy, count);
    }
    definitions.push_back(std::move(copy));
  }
  return definitions;
}

std::string print_definitions(const Definitions& definitions) {
  std::string text;
  for (std::size_t index = 0; index < definitions.size(); ++index) {
    text += fmt::format("T{}", index);
    for (const Alternative& alternative : definitions[index]) {
      text += (&alternative == definitions[index].data() ? " ::= " : " ; ") + alternative.name;
      for (const Reference& argument : alternative.arguments) {
        text +=
            (&argument == alternative.arguments.data() ? "(" : ", ") + print_reference(argument);
      }
      text += alternative.arguments.empty() ? "" : ")";
    }
    text += ".\n";
  }
  return text;
}

bool has_type(const Definitions& definitions, const Term& term, int type) {
  if (term.is_variable() || type == kAnything) {
    return true;
  }
  if (!has_top(definitions, term, type)) {
    return false;
  }
  for (std::size_t index = 0; index < term.arguments.size(); ++index) {
    const Reference argument = find(definitions, type, term.text)->arguments[index];
    if (!has_type(definitions, term.arguments[index], argument.type)) {
      return false;
    }
  }
  return true;
}

std::vector<Probe> list_probes(int depth) {
  const Term blank = frontend::make_variable({}, false, {});
  std::vector<Probe> probes;
  for (const Term& end : {frontend::make_string("a", {}), frontend::make_string("b", {}),
                          frontend::make_string("other", {}), frontend::make_integer(0, {}),
                          frontend::make_integer(1, {}), frontend::make_real(0.5, {}),
                          frontend::make_structure("f", {blank}, {}),
                          frontend::make_structure("g", {blank, blank}, {})}) {
    probes.push_back({end, {}});
  }
  for (const Probe& inner : depth == 0 ? std::vector<Probe>{} : list_probes(depth - 1)) {
    for (const auto& [outer, index] : {std::pair(6, 0), std::pair(7, 0), std::pair(7, 1)}) {
      Probe probe{probes[outer].term, inner.path};
      probe.term.arguments[index] = inner.term;
      probe.path.insert(probe.path.begin(), index);
      probes.push_back(std::move(probe));
    }
  }
  return probes;
}

bool refutes(const Definitions& definitions, const Probe& probe, int sub, int super) {
  const Term* part = &probe.term;
  for (const std::size_t index : probe.path) {
    const Alternative* producer = find(definitions, sub, part->text);
    const Alternative* consumer = find(definitions, super, part->text);
    if (producer == nullptr || consumer == nullptr) {
      return false;
    }
    const Reference own = producer->arguments[index];
    const Reference other = consumer->arguments[index];
    if (own.is_dual != other.is_dual) {
      return true;
    }
    sub = own.is_dual ? other.type : own.type;
    super = own.is_dual ? own.type : other.type;
    part = &part->arguments[index];
  }
  return has_top(definitions, *part, sub) && !has_top(definitions, *part, super);
}

}  // namespace glp2cpp::typecheck::model
