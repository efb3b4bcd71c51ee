// The kernels: built-ins that run inline. The clauses that call them have waited for their inputs,
// so an input of the wrong kind is a broken precondition, and aborts the kernel.
#include <sodium/crypto_hash_sha256.h>
#include <sodium/utils.h>

#include <algorithm>
#include <array>
#include <string>

#include "rt/core/activation.hpp"
#include "rt/core/builtins.hpp"
#include "rt/core/print.hpp"

namespace glp::detail {
namespace {

// The reason for an abort, or nothing.
using Abort = std::string_view;

constexpr Word kGoldenGamma = 0x9E3779B97F4A7C15;

Word mix(Word word) {
  const auto fold = [](Word value) { return value ^ (value >> 33); };
  return fold(fold(fold(word) * 0xFF51AFD7ED558CCD) * 0xC4CEB9FE1A85EC53);
}

// Nothing unless the list is proper. One with more cells than the heap has words is cyclic.
std::optional<std::vector<Term>> proper_list(Machine& machine, Term list) {
  std::vector<Term> items;
  const std::size_t longest = machine.heap().used_words();
  for (; is_list(list) && items.size() <= longest; list = machine.resolve(tail(list))) {
    items.push_back(machine.resolve(head(list)));
  }
  return list == kNil ? std::optional(std::move(items)) : std::nullopt;
}

// The list is reversed: the name comes last.
Abort compose(Machine& machine, Term* arguments) {
  std::optional<std::vector<Term>> items = proper_list(machine, arguments[0]);
  if (!items || items->empty() || !is_string(items->back())) {
    return "the list of `=..` does not start with a string";
  }
  if (items->size() - 1 > kMostArity) {
    return "the list of `=..` is too long for a structure";
  }
  std::reverse(items->begin(), items->end());
  arguments[1] = machine.structure(items->front(), std::span(*items).subspan(1));
  return {};
}

Abort decompose(Machine& machine, Term* arguments) {
  const Term term = arguments[0];
  if (!is_list(term) && !is_structure(term)) {
    return "the term is not a structure";
  }
  const Term name = is_list(term) ? machine.string(".") : name_of(term);
  arguments[1] = machine.list(name, machine.list(fields_of(term)));
  return {};
}

Abort now(Machine& machine, Term* arguments) {
  arguments[0] = machine.integer(epoch_milliseconds());
  return {};
}

Abort draw(Machine& machine, Term* arguments) {
  if (!is_integer(arguments[0]) || !is_integer(arguments[1]) || integer_value(arguments[1]) < 1) {
    return "`random` needs an integer seed and a positive integer bound";
  }
  const Word next = static_cast<Word>(integer_value(arguments[0])) + kGoldenGamma;
  const auto bound = static_cast<Word>(integer_value(arguments[1]));
  arguments[2] = machine.integer(static_cast<Int>(1 + mix(next) % bound));
  arguments[3] = machine.integer(static_cast<Int>(next));
  return {};
}

Abort split_seed(Machine& machine, Term* arguments) {
  if (!is_integer(arguments[0])) {
    return "the seed is not an integer";
  }
  const auto seed = static_cast<Word>(integer_value(arguments[0]));
  arguments[1] = machine.integer(static_cast<Int>(mix(seed + kGoldenGamma)));
  arguments[2] = machine.integer(static_cast<Int>(mix(seed + 2 * kGoldenGamma)));
  return {};
}

Abort print_line(Machine& machine, Term* arguments) {
  machine.observer().printed(Printer(machine, PrintStyle::Bare).print(arguments[0]));
  return {};
}

Abort concat(Machine& machine, Term* arguments) {
  const std::optional<std::vector<Term>> parts = proper_list(machine, arguments[0]);
  if (!parts || !std::all_of(parts->begin(), parts->end(), is_string)) {
    return "`string_concat` needs a list of strings";
  }
  std::string joined;
  for (const Term part : *parts) {
    joined += machine.text_of(part);
  }
  arguments[1] = machine.string(joined);
  return {};
}

Abort quote(Machine& machine, Term* arguments) {
  Printer printer(machine, PrintStyle::Source);
  const std::string text = printer.print(arguments[0]);
  if (printer.met_special_real()) {
    return "NaN and the infinities have no written form";
  }
  arguments[1] = machine.string(text);
  return {};
}

Abort sha256(Machine& machine, Term* arguments) {
  if (!is_string(arguments[0])) {
    return "`hash` needs a string";
  }
  const std::string_view text = machine.text_of(arguments[0]);
  std::array<unsigned char, crypto_hash_sha256_BYTES> digest{};
  crypto_hash_sha256(digest.data(), reinterpret_cast<const unsigned char*>(text.data()),
                     text.size());
  std::array<char, 2 * digest.size() + 1> hex{};
  arguments[1] =
      machine.string(sodium_bin2hex(hex.data(), hex.size(), digest.data(), digest.size()));
  return {};
}

Abort new_reference(Machine& machine, Term* arguments) {
  const Term writer = machine.new_writer();
  arguments[0] = structure_in(machine.allocate(2), marked(Mark::MutualRef), writer);
  arguments[1] = reader_of(writer);
  return {};
}

Abort check_reference(Term reference) {
  if (!is_mutual_ref(reference)) {
    return "the handle is not a mutual reference";
  }
  return is_open(field(reference, 1)) ? Abort() : "the stream has been closed";
}

Abort append(Machine& machine, Term* arguments) {
  const Abort abort = check_reference(arguments[1]);
  if (abort.empty()) {
    Term& open_end = field(arguments[1], 1);
    const Term writer = machine.new_writer();
    machine.bind(open_end, machine.list(arguments[0], reader_of(writer)));
    machine.heap().store(&open_end, writer);
  }
  return abort;
}

Abort close_reference(Machine& machine, Term* arguments) {
  const Abort abort = check_reference(arguments[0]);
  if (abort.empty()) {
    machine.bind(field(arguments[0], 1), kNil);
  }
  return abort;
}

// The outputs are the last arguments.
struct KernelEntry {
  Procedure procedure;
  std::size_t inputs = 0;
  Abort (*run)(Machine&, Term*) = nullptr;
};

constexpr KernelEntry entry(Kernel kernel, std::uint32_t inputs, std::uint32_t outputs,
                            Abort (*run)(Machine&, Term*)) {
  const char* const name = kKernelNames[static_cast<std::size_t>(kernel)];
  return {{.name = name, .arity = inputs + outputs, .kernel = kernel}, inputs, run};
}

constexpr std::array kKernels{
    KernelEntry{},
    entry(Kernel::Compose, 1, 1, compose),
    entry(Kernel::Decompose, 1, 1, decompose),
    entry(Kernel::Now, 0, 1, now),
    entry(Kernel::Random, 2, 2, draw),
    entry(Kernel::SplitSeed, 1, 2, split_seed),
    entry(Kernel::Print, 1, 0, print_line),
    entry(Kernel::Concat, 1, 1, concat),
    entry(Kernel::Quote, 1, 1, quote),
    entry(Kernel::Sha256, 1, 1, sha256),
    entry(Kernel::NewReference, 0, 2, new_reference),
    entry(Kernel::Append, 2, 0, append),
    entry(Kernel::CloseReference, 1, 0, close_reference),
    entry(Kernel::Run, 2, 0, run_unchecked),
    entry(Kernel::RunAs, 3, 0, run_as),
    entry(Kernel::SelfModule, 0, 1, self_module),
    entry(Kernel::FindType, 1, 1, find_type),
};
static_assert(kKernels.size() == std::size(kKernelNames));

}  // namespace

bool is_kernel_output(Kernel kernel, std::size_t argument) {
  return argument >= kKernels[static_cast<std::size_t>(kernel)].inputs;
}

void Core::run_kernel(Kernel kernel, Term* arguments) {
  Machine& machine = Machine::of(*this);
  const KernelEntry& called = kKernels[static_cast<std::size_t>(kernel)];
  const std::span<Term> all(arguments, called.procedure.arity);
  for (Term& input : all.first(called.inputs)) {
    input = resolve(input);
  }
  const Abort abort = called.run(machine, arguments);
  if (abort.empty()) {
    return;
  }
  for (Term& output : all.subspan(called.inputs)) {
    output = reader_of(new_writer());
  }
  machine.fail({&called.procedure, all}, abort);
}

}  // namespace glp::detail
