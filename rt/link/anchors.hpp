// How the links of one machine hold on to its variables.
#pragma once

#include <vector>

#include "rt/core/machine.hpp"

namespace glp::detail::link {

// Whoever runs the machine.
class Owner {
 public:
  // Watches the reader, and passes on what it hears to the hub under `id`.
  virtual void watch(Term reader, Word id) = 0;

  // Whether it holds something through which it could yet assign a variable or take a value.
  virtual bool may_act() = 0;

 protected:
  ~Owner() = default;
};

class Recipient {
 public:
  // `value` is `kNothing` if the writer is gone.
  virtual void hear(std::uint32_t number, Term value) = 0;

 protected:
  ~Recipient() = default;
};

enum class WatchId : std::uint32_t {};
enum class WeakRoot : std::uint32_t {};

class Anchors {
 public:
  Anchors(Machine& machine, Owner& owner) : machine_(machine), owner_(owner) {}

  [[nodiscard]] Machine& machine() const { return machine_; }

  WatchId watch(Term reader, Recipient& recipient, std::uint32_t number);
  void deliver(WatchId id, Term value);

  // A machine cannot forget a watch, so the id stays taken until it is delivered to nobody.
  void cancel(WatchId id) { watches_[static_cast<std::size_t>(id)].recipient = nullptr; }

  // The writer becomes `kNothing` once nobody can read its variable.
  WeakRoot hold(Term writer);
  Term& operator[](WeakRoot root) const {
    return machine_.heap().weak_roots()[static_cast<std::size_t>(root)];
  }
  void let_go(WeakRoot root);

 private:
  struct Watch {
    Recipient* recipient = nullptr;
    std::uint32_t number = 0;
  };

  Machine& machine_;
  Owner& owner_;
  std::vector<Watch> watches_;
  std::vector<WatchId> free_watches_;
  std::vector<WeakRoot> free_roots_;
};

}  // namespace glp::detail::link
