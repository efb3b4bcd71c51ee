// Recursion over values of any depth, in a bounded stack.
//
// Whatever walks a recursive value passes through `descend` at each level. Past a fixed depth the
// step is queued instead of called, and the outermost `descend` of the thread works off the queue
// before it returns. So a step may point only at memory that outlives that call, and must not
// block.
#pragma once

#include <glp/detail/term.hpp>

namespace glp::detail {

struct Descent {
  // Returns false to make the outermost `descend` return false.
  bool (*step)(const Descent&);
  void* target = nullptr;
  const void* source = nullptr;
  Word word = 0;
};

bool descend(const Descent& descent);

// Calls `destroy(object)` in the same way, also when an exception cuts the queue short.
void destroy_deeply(void (*destroy)(void*), void* object) noexcept;

template <typename T>
void delete_deeply(T* object) noexcept {
  destroy_deeply([](void* erased) { delete static_cast<T*>(erased); }, object);
}

template <typename T>
void copy_deeply(T* target, const T* source, std::size_t count) {
  const auto step = [](const Descent& at) {
    for (std::size_t index = 0; index < at.word; ++index) {
      static_cast<T*>(at.target)[index] = static_cast<const T*>(at.source)[index];
    }
    return true;
  };
  descend({step, target, source, count});
}

template <typename T>
bool equal_deeply(const T* left, const T* right, std::size_t count) {
  const auto step = [](const Descent& at) {
    for (std::size_t index = 0; index < at.word; ++index) {
      if (!(static_cast<const T*>(at.target)[index] == static_cast<const T*>(at.source)[index])) {
        return false;
      }
    }
    return true;
  };
  return descend({step, const_cast<T*>(left), right, count});
}

}  // namespace glp::detail
