// Finds the goals that can never be woken, without moving anything.
//
// The collector keeps a waiting goal while anything can reach its variable, so a reader in the
// host's hands would hide every deadlock behind it. Here only a writer leads to its waiters.
#pragma once

#include <bitset>
#include <unordered_map>

#include "rt/core/machine.hpp"

namespace glp::detail {

// Appends the goals that still wait in a list of waiters, and the lists that it holds. Gives its
// length.
std::size_t append_waiters(Term link, std::vector<Term>& found);

// The terms inside a list cell, a structure, a goal or a mutual reference.
std::span<Term> parts_of(Term term);

class Census {
 public:
  explicit Census(Machine& machine) : machine_(machine) {}

  // Asks for the stream that ends at this writer to be measured.
  void follow_stream(Term writer) { streams_[address(writer)] = std::nullopt; }

  void take();

  // Nothing if nobody holds the stream's reader.
  [[nodiscard]] std::optional<std::size_t> unread_items(Term writer) const;

  // Watches included.
  std::vector<Term*> stranded_goals();

  // A measure of what the census has cost.
  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  static constexpr std::size_t kPageWords = 4096;

  bool is_new(const Term* cell);
  void visit(Term term);
  void visit_later(Term term);
  void visit_waiters(Term link);
  void visit_object(Term object);

  Machine& machine_;
  std::vector<Term> pending_;
  std::unordered_map<Word, std::bitset<kPageWords>> seen_;
  Word last_page_ = 0;
  std::bitset<kPageWords>* last_bits_ = nullptr;
  std::unordered_map<const Term*, std::optional<std::size_t>> streams_;
  std::size_t wakeable_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace glp::detail
