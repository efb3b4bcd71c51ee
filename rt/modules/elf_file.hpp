// Reads a section of a shared object without loading it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace glp::detail {

// Whatever fails throws `BadModule`, with a reason that leaves out the file's name.
class ElfFile {
 public:
  explicit ElfFile(const std::string& path);
  ElfFile(const ElfFile&) = delete;
  ElfFile& operator=(const ElfFile&) = delete;
  ~ElfFile();

  [[nodiscard]] int descriptor() const { return descriptor_; }

  // Nothing if there is no such section, or if this is no 64-bit shared object.
  std::optional<std::string> section(std::string_view name);

 private:
  [[nodiscard]] std::string read(std::uint64_t offset, std::uint64_t size) const;

  template <typename Record>
  Record record_at(std::uint64_t table, std::uint64_t index) const;

  int descriptor_;
  std::uint64_t size_ = 0;
};

}  // namespace glp::detail
