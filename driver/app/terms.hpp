// Between terms as they are written and terms on a machine's heap.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "driver/app/application.hpp"
#include "rt/core/machine.hpp"

namespace glp2cpp::app {

// Gives the term for one occurrence of a variable.
using VariableValues = std::function<rt::Term(const frontend::Term& occurrence)>;

std::vector<rt::Term> build_terms(rt::Machine& machine, std::span<const frontend::Term> terms,
                                  const VariableValues& values);

// Hears which term an occurrence of a variable meets, and says whether it may.
using VariableMeeting = std::function<bool(const frontend::Term& occurrence, rt::Term term)>;

struct Mismatch {
  const frontend::Term* pattern = nullptr;
  rt::Term term{};
};

// The first place where the terms differ from the patterns. An unbound variable in a term differs
// from nothing. Only the first `most_items` of each list are compared.
std::optional<Mismatch> find_mismatch(rt::Machine& machine,
                                      std::span<const frontend::Term> patterns,
                                      std::span<const rt::Term> terms, const VariableMeeting& meet,
                                      std::size_t most_items = 16);

// The front end and the runtime each number the guards, and agree on their names.
rt::Guard runtime_guard(frontend::BuiltinGuard guard);

}  // namespace glp2cpp::app
