#include "rt/link/anchors.hpp"

namespace glp::detail::link {

WatchId Anchors::watch(Term reader, Recipient& recipient, std::uint32_t number) {
  if (free_watches_.empty()) {
    free_watches_.push_back(static_cast<WatchId>(watches_.size()));
    watches_.emplace_back();
  }
  const WatchId id = free_watches_.back();
  free_watches_.pop_back();
  watches_[static_cast<std::size_t>(id)] = {&recipient, number};
  owner_.watch(reader, static_cast<Word>(id));
  return id;
}

void Anchors::deliver(WatchId id, Term value) {
  const Watch watch = watches_[static_cast<std::size_t>(id)];
  free_watches_.push_back(id);
  if (watch.recipient != nullptr) {
    watch.recipient->hear(watch.number, value);
  }
}

WeakRoot Anchors::hold(Term writer) {
  if (free_roots_.empty()) {
    std::vector<Term>& roots = machine_.heap().weak_roots();
    roots.push_back(writer);
    return static_cast<WeakRoot>(roots.size() - 1);
  }
  const WeakRoot root = free_roots_.back();
  free_roots_.pop_back();
  (*this)[root] = writer;
  return root;
}

void Anchors::let_go(WeakRoot root) {
  (*this)[root] = kNothing;
  free_roots_.push_back(root);
}

}  // namespace glp::detail::link
