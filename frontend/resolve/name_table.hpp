// Things that are known by name and arity.
#pragma once

#include <cstddef>
#include <limits>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>

namespace glp2cpp::frontend {

// The arity of a statement that did not parse. It answers for every arity that has no entry.
constexpr std::size_t kAnyArity = std::numeric_limits<std::size_t>::max();

template <typename T>
class NameTable {
 public:
  using Arities = std::map<std::size_t, T>;

  // The entry, and whether it is new. An existing one is left as it is.
  std::pair<T&, bool> insert(const std::string& name, std::size_t arity, T value) {
    const auto [entry, is_new] = names_[name].try_emplace(arity, std::move(value));
    return {entry->second, is_new};
  }

  const Arities* arities(const std::string& name) const {
    const auto entry = names_.find(name);
    return entry == names_.end() ? nullptr : &entry->second;
  }

  const T* find(const std::string& name, std::size_t arity) const {
    const Arities* all = arities(name);
    if (all == nullptr) {
      return nullptr;
    }
    auto entry = all->find(arity);
    if (entry == all->end()) {
      entry = all->find(kAnyArity);
    }
    return entry == all->end() ? nullptr : &entry->second;
  }

  // In no fixed order, so nothing that is shown or numbered may depend on it.
  auto begin() const { return names_.begin(); }
  auto end() const { return names_.end(); }

 private:
  std::unordered_map<std::string, Arities> names_;
};

}  // namespace glp2cpp::frontend
