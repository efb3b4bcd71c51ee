#include "frontend/resolve/scope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/print.hpp"
#include "frontend/spelling.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string, std::string> kUnknownModule{
    Severity::Error, "unknown-module",
    "there is no module `{0}`: neither `{1}.glp` nor `{1}/self.glp` is beside this file"};
constexpr Diagnostic<std::string, std::string> kAmbiguousModule{
    Severity::Error, "ambiguous-module", "`{0}` names both `{1}.glp` and `{1}/self.glp`"};

// A name with a slash in it would reach further than a qualifier may.
bool is_file_name(const Name& name) {
  return name.text.find('/') == std::string::npos;
}

}  // namespace

std::string join_path(const ModulePath& path, std::string_view separator) {
  std::string joined;
  for (const Name& name : path) {
    joined += &name == path.data() ? "" : separator;
    joined += name.text;
  }
  return joined;
}

ModuleId Scopes::add(Scope scope, const std::string& file_name) {
  const ModuleId module = scopes_.add(std::move(scope));
  files_.emplace(file_name, module);
  return module;
}

std::vector<const Scope*> Scopes::chain(ModuleId module) const {
  std::vector<const Scope*> scopes;
  for (std::optional<ModuleId> at = module; at; at = scopes_[*at].parent) {
    scopes.push_back(&scopes_[*at]);
  }
  return scopes;
}

bool Scopes::encloses(ModuleId outer, ModuleId module) const {
  const std::vector<const Scope*> scopes = chain(module);
  return std::find(scopes.begin(), scopes.end(), &scopes_[outer]) != scopes.end();
}

bool Scopes::may_hide_names(ModuleId module) const {
  const std::vector<const Scope*> scopes = chain(module);
  return std::any_of(scopes.begin(), scopes.end(),
                     [](const Scope* scope) { return scope->is_damaged; });
}

const ProcedureBinding* Scopes::find_procedure(ModuleId module, const std::string& name,
                                               std::size_t arity) const {
  for (std::optional<ModuleId> at = module; at; at = scopes_[*at].parent) {
    if (const ProcedureBinding* binding = scopes_[*at].procedures.find(name, arity)) {
      return binding;
    }
  }
  return nullptr;
}

const TypeBinding* Scopes::find_type(ModuleId module, const std::string& name,
                                     std::size_t arity) const {
  for (std::optional<ModuleId> at = module; at; at = scopes_[*at].parent) {
    if (const TypeBinding* binding = scopes_[*at].types.find(name, arity)) {
      return binding;
    }
  }
  return nullptr;
}

std::optional<ModuleId> Scopes::find_file(const std::string& name) const {
  const auto entry = files_.find(name);
  return entry == files_.end() ? std::nullopt : std::optional(entry->second);
}

std::optional<ModuleId> Scopes::find_module(ModuleId from, const ModulePath& path) const {
  if (!std::all_of(path.begin(), path.end(), is_file_name)) {
    return std::nullopt;
  }
  const std::string stem = scopes_[from].directory + join_path(path, "/");
  const std::optional<ModuleId> file = find_file(stem + ".glp");
  return file ? file : find_file(stem + "/self.glp");
}

std::optional<ModuleId> Scopes::require_module(ModuleId from, const ModulePath& path,
                                               Diagnostics& diagnostics) const {
  const SourceRange range = path.front().range.through(path.back().range);
  const std::string relative = join_path(path, "/");
  const std::string stem = scopes_[from].directory + relative;
  const std::optional<ModuleId> module = find_module(from, path);
  if (module && find_file(stem + ".glp") && find_file(stem + "/self.glp")) {
    diagnostics.emit(kAmbiguousModule, range, join_path(path, "#"), relative)
        .hint("rename one of them");
    return std::nullopt;
  }
  if (module) {
    return module;
  }
  Report& report = diagnostics.emit(kUnknownModule, range, join_path(path, "#"), relative);
  if (diagnostics.is_full(Severity::Error)) {
    return std::nullopt;
  }
  NearestName nearest(path.back().text);
  for (const auto& [name, id] : modules_in(stem.substr(0, stem.size() - path.back().text.size()))) {
    nearest.consider(name);
  }
  if (nearest.best()) {
    const std::string name = print_name(*nearest.best());
    report.fix(path.back().range, name, fmt::format("did you mean `{}`?", name));
  }
  return std::nullopt;
}

std::map<std::string, ModuleId> Scopes::modules_in(const std::string& directory) const {
  std::map<std::string, ModuleId> modules;
  for (auto file = files_.lower_bound(directory);
       file != files_.end() && file->first.starts_with(directory); ++file) {
    const std::string_view rest = std::string_view(file->first).substr(directory.size());
    const std::size_t slash = rest.find('/');
    if (slash == std::string_view::npos && rest != kSelfFile && rest.ends_with(".glp")) {
      modules.emplace(rest.substr(0, rest.rfind('.')), file->second);
    } else if (slash != std::string_view::npos && rest.substr(slash + 1) == kSelfFile) {
      modules.emplace(rest.substr(0, slash), file->second);
    }
  }
  return modules;
}

std::map<std::string, ModuleId> Scopes::neighbours(ModuleId from) const {
  return modules_in(scopes_[from].directory);
}

void Scopes::mark_faulty(ProcedureId procedure) {
  faulty_.resize(std::max(faulty_.size(), index_of(procedure) + 1));
  faulty_[index_of(procedure)] = true;
}

bool Scopes::is_faulty(ProcedureId procedure) const {
  return index_of(procedure) < faulty_.size() && faulty_[index_of(procedure)];
}

}  // namespace glp2cpp::frontend
