#include "typecheck/identity.hpp"

#include <fmt/core.h>
#include <sodium/crypto_hash_sha256.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "frontend/print.hpp"

namespace glp2cpp::typecheck {
namespace {

constexpr std::string_view kProgramFormHeading = "glp2cpp program 1\n";

Identity sha256(std::string_view text) {
  static_assert(sizeof(Identity) == crypto_hash_sha256_BYTES);
  Identity identity{};
  crypto_hash_sha256(identity.data(), reinterpret_cast<const unsigned char*>(text.data()),
                     text.size());
  return identity;
}

// A file's name as seen from the program's directory, so that moving or renaming the program
// changes nothing. A single file has no name at all.
std::string relative_name(const frontend::Sources& sources, frontend::FileId id) {
  if (id == sources.main && !sources.is_directory) {
    return "";
  }
  const std::string& main = sources.files[sources.main].name();
  const std::string& name = sources.files[id].name();
  std::string directory = main.substr(0, main.rfind('/') + 1);
  std::string up;
  while (!name.starts_with(directory)) {
    directory.pop_back();
    directory.erase(directory.rfind('/') + 1);
    up += "../";
  }
  return up + name.substr(directory.size());
}

}  // namespace

std::string to_hex(const Identity& identity) {
  std::string text;
  for (const std::uint8_t byte : identity) {
    text += fmt::format("{:02x}", byte);
  }
  return text;
}

Identity declaration_identity(const Automaton& automaton, std::span<const Type> arguments) {
  return sha256(canonical_form(automaton, arguments));
}

Identity type_identity(const Automaton& automaton, Type type) {
  return declaration_identity(automaton, {&type, 1});
}

Identity program_identity(const frontend::Sources& sources) {
  std::vector<std::pair<std::string, std::string_view>> files;
  for (const frontend::FileId id : sources.files.ids()) {
    std::string_view text = sources.files[id].text();
    while (text.ends_with('\n')) {
      text.remove_suffix(1);
    }
    if (id != frontend::kRootFile) {
      files.emplace_back(relative_name(sources, id), text);
    }
  }
  std::sort(files.begin(), files.end());
  std::string form(kProgramFormHeading);
  for (const auto& [name, text] : files) {
    form += fmt::format("{}:{} {}:{}\n", name.size(), name, text.size(), text);
  }
  return sha256(form);
}

std::string print_identities(const TypedProgram& typed) {
  const frontend::Program& program = typed.program();
  std::string text = fmt::format("program {}\n", to_hex(program_identity(program.sources)));
  for (const frontend::ProcedureId id : program.entry_points) {
    const frontend::Procedure& procedure = program.procedures[id];
    const Identity identity =
        declaration_identity(typed.automaton(), typed.procedure(id).arguments);
    text += fmt::format("{} {}\n", frontend::print_indicator(procedure.name, procedure.arity()),
                        to_hex(identity));
  }
  return text;
}

}  // namespace glp2cpp::typecheck
