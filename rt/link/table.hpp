// The variables that one side of a link assigns and the other reads, by their numbers.
//
// Both sides know a variable by the same number, and whoever sends it chooses that number: an even
// one if it sends the reader, an odd one if it sends the writer. So the two never choose alike, and
// a number is free again as soon as its chooser has seen the variable's last record.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rt/link/wire.hpp"

namespace glp::detail::link {

[[noreturn]] void refuse_number(std::uint64_t number, const char* complaint);

template <typename Entry>
class Table {
 public:
  explicit Table(std::uint32_t own_parity) : own_parity_(own_parity) {}

  std::uint32_t add_own(const Entry& entry) {
    if (free_.empty()) {
      free_.push_back(take_fresh(own_parity_));
    }
    const std::uint32_t number = free_.back();
    free_.pop_back();
    put(number, entry);
    return number;
  }

  // Checks a number that the peer chose. It must not skip any, so that the table stays dense.
  std::uint32_t accept(std::uint64_t index) {
    const std::uint32_t parity = 1 - own_parity_;
    const std::uint64_t number = 2 * index + parity;
    if (index > used_[parity]) {
      refuse_number(number, "is numbered out of turn");
    }
    if (find(number) != nullptr) {
      refuse_number(number, "is sent while it is still in use");
    }
    return index == used_[parity] ? take_fresh(parity) : static_cast<std::uint32_t>(number);
  }

  void put(std::uint32_t number, const Entry& entry) {
    entries_[number] = entry;
    ++live_[number % 2];
  }

  void remove(std::uint32_t number) {
    entries_[number].reset();
    --live_[number % 2];
    if (number % 2 == own_parity_) {
      free_.push_back(number);
    }
  }

  Entry& operator[](std::uint32_t number) { return *entries_[number]; }

  Entry* find(std::uint64_t number) {
    return number < entries_.size() && entries_[number] ? &*entries_[number] : nullptr;
  }

  [[nodiscard]] bool was_used(std::uint64_t number) const { return number / 2 < used_[number % 2]; }

  // Every number in use is below this.
  [[nodiscard]] std::uint32_t bound() const { return static_cast<std::uint32_t>(entries_.size()); }

  [[nodiscard]] std::size_t own_count() const { return live_[own_parity_]; }
  [[nodiscard]] std::size_t peer_count() const { return live_[1 - own_parity_]; }
  [[nodiscard]] std::size_t size() const { return live_[0] + live_[1]; }

  void clear() { *this = Table(own_parity_); }

 private:
  std::uint32_t take_fresh(std::uint32_t parity) {
    const std::uint32_t number = 2 * used_[parity]++ + parity;
    if (number >= entries_.size()) {
      entries_.resize(number + 1);
    }
    return number;
  }

  std::uint32_t own_parity_;
  std::vector<std::optional<Entry>> entries_;
  std::vector<std::uint32_t> free_;

  // By parity.
  std::uint32_t used_[2] = {};
  std::size_t live_[2] = {};
};

}  // namespace glp::detail::link
