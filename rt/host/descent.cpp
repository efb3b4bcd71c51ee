#include <glp/detail/descent.hpp>
#include <new>
#include <vector>

namespace glp::detail {
namespace {

constexpr int kDeepestDescent = 16;

bool destroy_step(const Descent& at) {
  reinterpret_cast<void (*)(void*)>(at.word)(at.target);
  return true;
}

// The outermost descent of a thread. Destructors and copy constructors have no other way to find it
// than a thread-local, which is null whenever none of them is running.
class Expedition {
 public:
  Expedition() { current = this; }
  Expedition(const Expedition&) = delete;
  Expedition& operator=(const Expedition&) = delete;

  // Steps are left over only after an exception or a false.
  ~Expedition() {
    depth_ = 0;
    while (!queue_.empty()) {
      const Descent descent = pop();
      if (descent.step == destroy_step) {
        call(descent);
      }
    }
    current = nullptr;
  }

  bool lead(const Descent& first) {
    bool holds = call(first);
    while (holds && !queue_.empty()) {
      holds = call(pop());
    }
    return holds;
  }

  bool follow(const Descent& descent) {
    if (depth_ < kDeepestDescent) {
      return call(descent);
    }
    queue_.push_back(descent);
    return true;
  }

  static thread_local Expedition* current;

 private:
  bool call(const Descent& descent) {
    ++depth_;
    const bool holds = descent.step(descent);
    --depth_;
    return holds;
  }

  Descent pop() {
    const Descent descent = queue_.back();
    queue_.pop_back();
    return descent;
  }

  int depth_ = 0;
  std::vector<Descent> queue_;
};

thread_local Expedition* Expedition::current = nullptr;

}  // namespace

bool descend(const Descent& descent) {
  return Expedition::current == nullptr ? Expedition().lead(descent)
                                        : Expedition::current->follow(descent);
}

void destroy_deeply(void (*destroy)(void*), void* object) noexcept {
  try {
    descend({destroy_step, object, nullptr, reinterpret_cast<Word>(destroy)});
  } catch (const std::bad_alloc&) {
    destroy(object);
  }
}

}  // namespace glp::detail
