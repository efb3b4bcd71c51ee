#include "rt/modules/elf_file.hpp"

#include <elf.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <system_error>

#include "rt/modules/module_file.hpp"

namespace glp::detail {
namespace {

[[noreturn]] void throw_system_error() {
  throw BadModule(std::generic_category().message(errno));
}

// The text from `offset` up to the next null character.
std::string_view text_at(std::string_view bytes, std::size_t offset) {
  bytes.remove_prefix(std::min(offset, bytes.size()));
  return bytes.substr(0, bytes.find('\0'));
}

}  // namespace

// Opening a pipe must not wait for its writer.
ElfFile::ElfFile(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY)) {
  if (descriptor_ < 0) {
    throw_system_error();
  }
}

ElfFile::~ElfFile() {
  close(descriptor_);
}

// The section headers come last, so a file that has been cut short is found out here.
std::optional<std::string> ElfFile::section(std::string_view name) {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) {
    throw_system_error();
  }
  size_ = static_cast<std::uint64_t>(status.st_size);
  if (!S_ISREG(status.st_mode) || size_ < sizeof(Elf64_Ehdr)) {
    return std::nullopt;
  }
  const auto file = record_at<Elf64_Ehdr>(0, 0);
  if (std::memcmp(file.e_ident, ELFMAG, SELFMAG) != 0 || file.e_ident[EI_CLASS] != ELFCLASS64 ||
      file.e_type != ET_DYN || file.e_shstrndx >= file.e_shnum) {
    return std::nullopt;
  }
  const auto names_header = record_at<Elf64_Shdr>(file.e_shoff, file.e_shstrndx);
  const std::string names = read(names_header.sh_offset, names_header.sh_size);
  for (std::size_t index = 0; index < file.e_shnum; ++index) {
    const auto header = record_at<Elf64_Shdr>(file.e_shoff, index);
    if (text_at(names, header.sh_name) == name) {
      return std::string(text_at(read(header.sh_offset, header.sh_size), 0));
    }
  }
  return std::nullopt;
}

std::string ElfFile::read(std::uint64_t offset, std::uint64_t size) const {
  if (offset > size_ || size > size_ - offset) {
    throw BadModule("the file is cut short or damaged");
  }
  std::string bytes(size, '\0');
  const ssize_t count = pread(descriptor_, bytes.data(), size, static_cast<off_t>(offset));
  if (count < 0) {
    throw_system_error();
  }
  if (static_cast<std::uint64_t>(count) != size) {
    throw BadModule("the file changed while it was read");
  }
  return bytes;
}

template <typename Record>
Record ElfFile::record_at(std::uint64_t table, std::uint64_t index) const {
  Record record{};
  std::memcpy(&record, read(table + index * sizeof(Record), sizeof(Record)).data(), sizeof(Record));
  return record;
}

}  // namespace glp::detail
