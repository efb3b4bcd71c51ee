#include "driver/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <list>
#include <set>
#include <string_view>
#include <utility>

#include "driver/error.hpp"

namespace glp2cpp::driver {
namespace {

namespace fs = std::filesystem;

// As many as Linux follows.
constexpr int kMostLinks = 40;

[[noreturn]] void cannot(std::string_view verb, std::string_view path, int cause = errno) {
  const std::string name = path == "-" ? "to standard output" : fmt::format("'{}'", path);
  throw Error(fmt::format("cannot {} {}: {}", verb, name, std::strerror(cause)));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor() { close(); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int number() const { return number_; }

  // Some file systems report a full disk only now.
  bool close() { return number_ >= 0 && ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

void write_and_close(Descriptor& file, const Output& output) {
  std::string_view rest = output.content;
  while (!rest.empty()) {
    const ssize_t written = write(file.number(), rest.data(), rest.size());
    if (written < 0) {
      cannot("write", output.path);
    }
    rest.remove_prefix(static_cast<std::size_t>(written));
  }
  if (!file.close()) {
    cannot("write", output.path);
  }
}

// Renaming over a device or a pipe would replace it.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path == "-" || fs::is_other(path, ignored);
}

void write_stream(const Output& output) {
  Descriptor file(output.path == "-" ? dup(STDOUT_FILENO) : open(output.path.c_str(), O_WRONLY));
  if (file.number() < 0) {
    cannot("write", output.path);
  }
  write_and_close(file, output);
}

// The file that writing to `path` would change, which need not exist yet.
fs::path final_target(const std::string& path) {
  std::error_code ignored;
  fs::path target = fs::absolute(path);
  for (int links = 0; fs::is_symlink(target, ignored); ++links) {
    if (links == kMostLinks) {
      cannot("write", path, ELOOP);
    }
    target = target.parent_path() / fs::read_symlink(target);
  }
  std::error_code error;
  const fs::path directory = fs::canonical(target.parent_path(), error);
  if (error) {
    cannot("write", path, error.value());
  }
  return directory / target.filename();
}

// A text file that is replaced keeps its permissions.
mode_t permissions_for(const Output& output) {
  struct stat existing {};
  if (!output.executable && stat(output.path.c_str(), &existing) == 0) {
    return existing.st_mode & 0777;
  }
  const mode_t mask = umask(0);
  umask(mask);
  return (output.executable ? 0777 : 0666) & ~mask;
}

// A hidden file beside an output's destination, removed unless it is committed.
class StagedFile {
 public:
  explicit StagedFile(const Output& output)
      : output_(output),
        target_(final_target(output.path)),
        staged_(target_.parent_path() / ".glp2cpp-XXXXXX"),
        file_(mkstemp(staged_.data())) {
    if (file_.number() < 0) {
      cannot("write", output.path);
    }
  }

  ~StagedFile() {
    if (!staged_.empty()) {
      unlink(staged_.c_str());
    }
  }

  void fill() {
    fchmod(file_.number(), permissions_for(output_));
    write_and_close(file_, output_);
  }

  void commit() {
    if (rename(staged_.c_str(), target_.c_str()) != 0) {
      cannot("write", output_.path);
    }
    staged_.clear();
  }

 private:
  const Output& output_;
  fs::path target_;
  std::string staged_;
  Descriptor file_;
};

void check_not_a_source(const std::string& destination, const fs::path& target,
                        const std::vector<std::string>& sources) {
  std::error_code ignored;
  bool is_source = target.extension() == ".glp" && fs::exists(target, ignored);
  for (const std::string& source : sources) {
    is_source = is_source || fs::equivalent(source, target, ignored);
  }
  if (is_source) {
    throw Error(fmt::format("'{}' is a GLP source, and will not be overwritten", destination));
  }
}

}  // namespace

std::string read_file(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY));
  if (file.number() < 0) {
    cannot("read", path);
  }
  std::string content;
  std::array<char, 1 << 16> block{};
  while (const ssize_t size = read(file.number(), block.data(), block.size())) {
    if (size < 0) {
      cannot("read", path);
    }
    content.append(block.data(), static_cast<std::size_t>(size));
  }
  return content;
}

void check_destinations(const std::vector<std::string>& destinations,
                        const std::vector<std::string>& sources) {
  std::set<fs::path> targets;
  for (const std::string& destination : destinations) {
    if (is_stream(destination)) {
      continue;
    }
    const fs::path target = final_target(destination);
    if (std::error_code ignored; fs::is_directory(target, ignored)) {
      throw Error(fmt::format(
          "cannot write '{}': it is a directory; choose another name, or a file inside it",
          destination));
    }
    if (access(target.parent_path().c_str(), W_OK) != 0) {
      cannot("write", destination);
    }
    check_not_a_source(destination, target, sources);
    if (!targets.insert(target).second) {
      throw Error(fmt::format("'{}' is named for two outputs", destination));
    }
  }
}

void write_outputs(const std::vector<Output>& outputs) {
  // A stream can block for ever, so it is written while the command can still be stopped.
  for (const Output& output : outputs) {
    if (is_stream(output.path)) {
      write_stream(output);
    }
  }

  // With SIGXFSZ ignored, passing a limit on file size is an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  const HeldSignals held;
  std::list<StagedFile> staged;
  for (const Output& output : outputs) {
    if (!is_stream(output.path)) {
      staged.emplace_back(output).fill();
    }
  }
  for (StagedFile& file : staged) {
    file.commit();
  }
}

TemporaryDirectory::TemporaryDirectory() {
  const char* chosen = std::getenv("TMPDIR");
  const fs::path parent = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  path_ = fs::absolute(parent) / "glp2cpp-XXXXXX";
  if (mkdtemp(path_.data()) == nullptr) {
    cannot("make a temporary directory in", parent.native());
  }
}

TemporaryDirectory::~TemporaryDirectory() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace glp2cpp::driver
