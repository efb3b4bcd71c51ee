#include "rt/core/activation.hpp"

#include <fmt/format.h>

#include "rt/core/guests.hpp"
#include "rt/core/print.hpp"

namespace glp::detail {
namespace {

constexpr std::size_t kMostExportsShown = 8;
constexpr std::size_t kMostIdentityBytes = 80;

std::string indicator_text(std::string_view name, std::size_t arity) {
  constexpr std::size_t kMostNameBytes = 80;
  return fmt::format("`{}/{}`", name.substr(0, kMostNameBytes), arity);
}

std::string missing_export(const Guests::Module& module, const std::string& wanted) {
  std::vector<std::string> names;
  for (const auto& [key, entry] : module.exports) {
    if (names.size() == kMostExportsShown) {
      names.emplace_back("...");
      break;
    }
    names.push_back(indicator_text(key.first, key.second));
  }
  return fmt::format("{} does not export {}; it exports {}", module.description, wanted,
                     names.empty() ? "nothing" : fmt::format("{}", fmt::join(names, ", ")));
}

// The arguments are not checked. Compiled code survives any term, as it must for the loopholes.
std::string_view activate(Machine& machine, Term goal, std::optional<Term> identity, Term value) {
  Guests& guests = machine.guests();
  const Guests::Module* const module =
      is_module(value) ? guests.find(bits(field(value, 1))) : nullptr;
  if (module == nullptr) {
    return "the last argument is not a module of this engine";
  }
  if (!is_structure(goal) && (!is_string(goal) || goal == kNil)) {
    return "a goal must be a name or a structure";
  }
  const std::string_view name = machine.text_of(is_structure(goal) ? name_of(goal) : goal);
  const std::span<const Term> arguments = fields_of(goal);
  const auto found = module->exports.find({name, arguments.size()});
  if (found == module->exports.end()) {
    return guests.keep(missing_export(*module, indicator_text(name, arguments.size())));
  }
  const Guests::Export& entry = found->second;
  if (identity && !(is_string(*identity) && machine.text_of(*identity) == entry.identity)) {
    return guests.keep(
        fmt::format("{} exports {} with another type: its identity is {}, not {}",
                    module->description, indicator_text(name, arguments.size()), entry.identity,
                    Printer(machine, PrintStyle::Bare).print(*identity, kMostIdentityBytes)));
  }
  machine.post(*entry.procedure, arguments);
  return {};
}

bool is_same_indicator(Machine& machine, Term wanted, Term known) {
  return has_header(wanted, *address(known)) &&
         machine.identical(machine.resolve(field(wanted, 1)), field(known, 1)) == Glance::Yes &&
         machine.resolve(field(wanted, 2)) == field(known, 2);
}

}  // namespace

std::string_view run_unchecked(Machine& machine, Term* arguments) {
  return activate(machine, arguments[0], std::nullopt, arguments[1]);
}

std::string_view run_as(Machine& machine, Term* arguments) {
  return activate(machine, arguments[0], arguments[1], arguments[2]);
}

std::string_view self_module(Machine& machine, Term* arguments) {
  arguments[0] = machine.module(machine.guests().current());
  return {};
}

std::string_view find_type(Machine& machine, Term* arguments) {
  const std::span<const Term> query = fields_of(arguments[0]);
  if (query.size() != 2) {
    return "the query has no scope";
  }
  const Term wanted = machine.resolve(query[0]);
  Term rest = query[1];
  for (; is_list(rest) && is_list(tail(rest)); rest = tail(tail(rest))) {
    if (fields_of(head(rest)).size() == 2 && is_same_indicator(machine, wanted, head(rest))) {
      arguments[1] = head(tail(rest));
      return {};
    }
  }
  arguments[1] = machine.string("error");
  return {};
}

}  // namespace glp::detail
