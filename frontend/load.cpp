#include "frontend/load.hpp"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "frontend/files/disk.hpp"
#include "frontend/files/references.hpp"
#include "frontend/limits.hpp"
#include "frontend/resolve/reserved.hpp"
#include "frontend/resolve/scope.hpp"
#include "frontend/unicode.hpp"

namespace glp2cpp::frontend {
namespace {

constexpr Diagnostic<std::string_view, std::size_t> kFileTooLarge{
    Severity::Error, "file-too-large", "{0} is larger than the limit of {1} MiB"};
constexpr Diagnostic<> kEmptyFile{Severity::Warning, "empty-file",
                                  "this file is empty, so the program has no entry point"};

std::optional<std::string> misnamed_self_in(const fs::path& directory) {
  for (const char* name : {"Self.glp", "SELF.glp", "SELF.GLP", "self.GLP"}) {
    if (is_present(directory / name) && !is_present(directory / kSelfFile)) {
      return name;
    }
  }
  return std::nullopt;
}

// Names are relative to the top of the scope chain, and a directory's ends with a slash.
class Loader {
 public:
  Loader(Loaded& loaded, Diagnostics& diagnostics) : loaded_(loaded), diagnostics_(diagnostics) {}

  void load(const fs::path& path, const std::optional<std::string>& root) {
    loaded_.sources.is_directory = leads_to_directory(path);
    locate(path);
    find_top(root);
    const std::string main = home_name_ + main_name_;
    add_file(main, loaded_.sources.is_directory ? path / kSelfFile : path);
    if (loaded_.sources.is_directory) {
      add_tree(home_name_, {home_});
    } else if (const std::optional<std::string> misnamed = misnamed_self_in(home_)) {
      add_file(home_name_ + *misnamed, path_of(home_name_ + *misnamed));
    }
    add_chain(home_name_);
    add_referenced_modules();
    finish(main);
  }

 private:
  struct File {
    std::string path;
    std::string text;
    bool is_too_large = false;
    bool overfills_program = false;
  };

  // A linked file belongs where its target is, unless there is a self.glp beside the link.
  void locate(const fs::path& path) {
    if (loaded_.sources.is_directory) {
      home_as_given_ = path;
      home_ = real_path(path);
      main_name_ = kSelfFile;
      require_self(path);
      return;
    }
    std::error_code error;
    if (!fs::exists(fs::status(path, error))) {
      fail_to_read(path, error);
    }
    home_as_given_ = path.parent_path();
    home_ = real_path(home_as_given_.empty() ? "." : home_as_given_);
    main_name_ = path.filename().string();
    if (fs::is_regular_file(path, error) && !is_present(home_ / kSelfFile)) {
      const fs::path target = real_path(path);
      home_as_given_ = target.parent_path() == home_ ? home_as_given_ : target.parent_path();
      home_ = target.parent_path();
      main_name_ = target.filename().string();
    }
  }

  static void require_self(const fs::path& directory) {
    if (is_present(directory / kSelfFile)) {
      return;
    }
    std::string message =
        fmt::format("'{}' is not a program: it has no self.glp", directory.string());
    for (const std::string& name : visible_names(directory)) {
      if (is_misnamed_self(name)) {
        message += fmt::format(" (it has '{}', but the name must be in lower case)", name);
      }
    }
    throw LoadFailure{message};
  }

  void find_top(const std::optional<std::string>& root) {
    top_ = root ? real_path(*root) : home_;
    while (!root && top_.has_relative_path() && is_present(top_ / kSelfFile) &&
           is_present(top_.parent_path() / kSelfFile)) {
      top_ = top_.parent_path();
    }
    const fs::path relative = home_.lexically_relative(top_);
    if (*relative.begin() == "..") {
      throw LoadFailure{fmt::format("the program in '{}' is not inside the root directory '{}'",
                                    home_.string(), root.value_or(""))};
    }
    home_name_ = relative == "." ? "" : relative.string() + "/";
  }

  // A path that starts as the user's did, if there is one that leads to the same place.
  fs::path path_of(const std::string& name) const {
    if (name.starts_with(home_name_)) {
      const fs::path path = home_as_given_ / name.substr(home_name_.size());
      return home_as_given_ == "." && name != home_name_ ? path.lexically_normal() : path;
    }
    const fs::path real = top_ / name;
    const fs::path given = (home_as_given_ / real.lexically_relative(home_)).lexically_normal();
    std::error_code ignored;
    return fs::equivalent(given, real, ignored) ? given : real;
  }

  void count_entry(const fs::path& path) {
    if (++entries_ > kMaxFiles) {
      throw LoadFailure{
          fmt::format("cannot read '{}': a program has at most {} files and directories",
                      path.string(), kMaxFiles)};
    }
  }

  void add_file(const std::string& name, const fs::path& path) {
    if (files_.contains(name) || bytes_ > kMaxProgramBytes) {
      return;
    }
    count_entry(path);
    std::error_code ignored;
    const bool is_given = files_.empty() && !loaded_.sources.is_directory;
    if (!is_given && fs::is_other(path, ignored)) {
      throw LoadFailure{fmt::format("cannot read '{}': it is not a regular file", path.string())};
    }
    const std::string bytes = read_bytes(path);
    bytes_ += bytes.size();
    File& file = files_[name];
    file.path = path.string();
    file.is_too_large = bytes.size() > kMaxFileBytes;
    file.overfills_program = bytes_ > kMaxProgramBytes;
    if (file.is_too_large || file.overfills_program) {
      return;
    }
    file.text = decode_source(bytes);
    if (loaded_.sources.is_directory ? !name.starts_with(home_name_) : !is_given) {
      outsiders_.push_back(name);
    }
  }

  // `above` holds the real paths of this directory and of those that led to it.
  void add_tree(const std::string& directory, std::vector<fs::path> above) {
    const fs::path path = path_of(directory);
    count_entry(path);
    loaded_.directories.push_back(path.string());
    for (const std::string& name : visible_names(path)) {
      const fs::path entry = path_of(directory + name);
      if (leads_to_directory(entry)) {
        add_tree(directory + name + "/", descend(above, entry));
      } else if (name.ends_with(".glp") || is_misnamed_self(name)) {
        add_file(directory + name, entry);
      }
    }
  }

  static std::vector<fs::path> descend(std::vector<fs::path> above, const fs::path& directory) {
    const fs::path real = real_path(directory);
    for (const fs::path& visited : above) {
      if (*visited.lexically_relative(real).begin() != "..") {
        throw LoadFailure{fmt::format("'{}' is a symbolic link back to '{}', which makes a cycle",
                                      directory.string(), real.string())};
      }
    }
    above.push_back(real);
    return above;
  }

  bool add_if_present(const std::string& name) {
    const bool is_there = is_present(top_ / name) && !leads_to_directory(top_ / name);
    if (is_there) {
      add_file(name, path_of(name));
    }
    return is_there;
  }

  // Each self.glp from the top down to the directory of `name`.
  void add_chain(const std::string& name) {
    add_if_present(std::string(kSelfFile));
    for (auto slash = name.find('/'); slash != std::string::npos;
         slash = name.find('/', slash + 1)) {
      add_if_present(name.substr(0, slash + 1) + std::string(kSelfFile));
    }
  }

  // Outside the program itself, only what some file there refers to is read.
  void add_referenced_modules() {
    while (!outsiders_.empty()) {
      const std::string name = std::move(outsiders_.back());
      outsiders_.pop_back();
      for (const std::string& stem : referenced_modules(files_[name].text)) {
        for (const char* ending : {".glp", "/self.glp"}) {
          const std::string module = name.substr(0, name.rfind('/') + 1) + stem + ending;
          if (add_if_present(module)) {
            add_chain(module);
          }
        }
      }
    }
  }

  // Files are numbered by directory, with each self.glp before the rest of its directory.
  void finish(const std::string& main) {
    std::map<std::pair<std::string, std::string>, std::string> order;
    for (const auto& [name, file] : files_) {
      const std::size_t split = name.rfind('/') + 1;
      const std::string base = name.substr(split);
      order.emplace(std::pair(name.substr(0, split), base == kSelfFile ? "" : base), name);
    }
    for (const auto& [key, name] : order) {
      File& file = files_[name];
      loaded_.files.push_back(file.path);
      const FileId id =
          loaded_.sources.files.add(SourceFile(name, file.path, std::move(file.text)));
      loaded_.sources.main = name == main ? id : loaded_.sources.main;
      if (file.is_too_large) {
        diagnostics_.emit(kFileTooLarge, {id, 0, 0}, "this file", kMaxFileBytes >> 20U);
      } else if (file.overfills_program) {
        diagnostics_.emit(kFileTooLarge, {id, 0, 0}, "the program, with this file,",
                          kMaxProgramBytes >> 20U);
      } else if (name == main && !loaded_.sources.is_directory &&
                 loaded_.sources.files[id].text().find_first_not_of(" \t\n") == std::string::npos) {
        diagnostics_.emit(kEmptyFile, {id, 0, 0});
      }
    }
  }

  Loaded& loaded_;
  Diagnostics& diagnostics_;

  // The top of the scope chain, and the program's own directory.
  fs::path top_;
  fs::path home_;
  fs::path home_as_given_;
  std::string home_name_;
  std::string main_name_;

  std::map<std::string, File> files_;
  std::vector<std::string> outsiders_;
  std::size_t entries_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

Loaded load(const std::string& path, const std::optional<std::string>& root,
            Diagnostics& diagnostics) {
  Loaded loaded;
  try {
    Loader(loaded, diagnostics).load(path, root);
  } catch (const LoadFailure& failure) {
    loaded.failure = failure.message;
  }
  return loaded;
}

}  // namespace glp2cpp::frontend
