#include "rt/host/fibers.hpp"

// Boost wakes a thread while it holds a spinlock, and the woken thread may take its core and need
// the lock. With this, and `park` flattened, that thread yields instead of spinning out its turn.
#define BOOST_FIBERS_SPIN_SINGLE_CORE

#include <cxxabi.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <boost/fiber/condition_variable.hpp>
#include <boost/fiber/fiber.hpp>
#include <boost/fiber/operations.hpp>
#include <new>

#include "rt/host/sanitizers.hpp"

namespace glp::detail {
namespace {

using boost::context::stack_context;

// A stack, as AddressSanitizer sees it.
struct StackView {
  const void* bottom = nullptr;
  std::size_t size = 0;
  void* saved_frames = nullptr;
};

// Those being handled and those being thrown, as the Itanium ABI keeps them for a thread.
struct Exceptions {
  void* caught = nullptr;
  unsigned int uncaught = 0;

  bool operator==(const Exceptions&) const = default;
};

// Boost keeps a scheduler for each thread, and this goes with it: the end of a thread must find its
// residents, and a switch the stack that it leaves, and neither has an engine to ask. It has no
// destructor, because fibers still run while their thread ends.
struct ThreadState {
  Resident* residents = nullptr;
  bool is_ending = false;

  // Mapping a stack costs more than all the rest of making an engine.
  void* spare_stack = nullptr;
  std::size_t spare_bytes = 0;

  StackView own_stack;
  StackView* current_stack = nullptr;
  Exceptions found_exceptions;
};

thread_local ThreadState this_thread;

std::size_t page_bytes() {
  return static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

void free_spare_stack() {
  if (this_thread.spare_stack != nullptr) {
    munmap(std::exchange(this_thread.spare_stack, nullptr), this_thread.spare_bytes);
  }
}

// One stack above a guard page, in the form of a Boost stack allocator.
class GuardedStack {
 public:
  explicit GuardedStack(std::size_t usable_bytes) {
    constexpr std::size_t kLeastBytes = std::size_t{16} << 10;
    const std::size_t page = page_bytes();
    bytes_ = (std::max(usable_bytes, kLeastBytes) / page + 1) * page;
    if (this_thread.spare_stack != nullptr && this_thread.spare_bytes == bytes_) {
      bottom_ = std::exchange(this_thread.spare_stack, nullptr);
      return;
    }
    bottom_ = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK,
                   -1, 0);
    if (bottom_ == MAP_FAILED) {
      throw std::bad_alloc();
    }
    if (mprotect(bottom_, page, PROT_NONE) != 0) {
      munmap(bottom_, bytes_);
      throw std::bad_alloc();
    }
  }

  [[nodiscard]] StackView view() const { return {bottom_, bytes_}; }

  [[nodiscard]] stack_context allocate() const {
    stack_context context;
    context.size = bytes_;
    context.sp = static_cast<char*>(bottom_) + bytes_;
    return context;
  }

  void deallocate(stack_context& /*context*/) const noexcept {
    free_spare_stack();
    this_thread.spare_stack = bottom_;
    this_thread.spare_bytes = bytes_;
    if (this_thread.is_ending) {
      free_spare_stack();
    }
  }

 private:
  void* bottom_;
  std::size_t bytes_;
};

// Stock Boost switches stacks behind the sanitizer's back. So each of our fibers announces its
// stack when it arrives, and hands back to the thread's own before it leaves.

void leave_stack(bool for_good = false) {
  if (StackView* const stack = std::exchange(this_thread.current_stack, nullptr)) {
    const StackView& own = this_thread.own_stack;
    __sanitizer_start_switch_fiber(for_good ? nullptr : &stack->saved_frames, own.bottom, own.size);
    __sanitizer_finish_switch_fiber(own.saved_frames, nullptr, nullptr);
  }
}

void enter_stack(StackView* stack) {
  leave_stack();
  if (stack != nullptr && __sanitizer_start_switch_fiber != nullptr) {
    StackView& own = this_thread.own_stack;
    __sanitizer_start_switch_fiber(&own.saved_frames, stack->bottom, stack->size);
    __sanitizer_finish_switch_fiber(stack->saved_frames, &own.bottom, &own.size);
    this_thread.current_stack = stack;
  }
}

Exceptions& current_exceptions() {
  return *reinterpret_cast<Exceptions*>(abi::__cxa_get_globals());
}

// Boost leaves a thread's exceptions in place when it switches, so one fiber's `catch` would end
// another's. So a fiber takes its own along, but not those that it found on arriving: they belong
// to a fiber that left through Boost alone, and which cannot ask for them back.

Exceptions pack_exceptions() {
  const bool are_own = current_exceptions() != this_thread.found_exceptions;
  return are_own ? std::exchange(current_exceptions(), {}) : Exceptions();
}

void unpack_exceptions(Exceptions own) {
  if (own == Exceptions()) {
    this_thread.found_exceptions = current_exceptions();
  } else {
    this_thread.found_exceptions = {};
    current_exceptions() = own;
  }
}

// Marks a stretch in which other fibers may run.
class Away {
 public:
  Away() : stack_(this_thread.current_stack) {
    const auto here = reinterpret_cast<std::size_t>(__builtin_frame_address(0));
    if (stack_ != nullptr && here - reinterpret_cast<std::size_t>(stack_->bottom) >= stack_->size) {
      stack_ = nullptr;
    }
    leave_stack();
  }

  Away(const Away&) = delete;
  Away& operator=(const Away&) = delete;

  ~Away() {
    enter_stack(stack_);
    unpack_exceptions(exceptions_);
  }

 private:
  StackView* stack_;
  Exceptions exceptions_ = pack_exceptions();
};

}  // namespace

class Residents {
 public:
  // The thread-local has no data, and is there for its destructor. It is made after Boost's
  // scheduler, so that it is destroyed before that waits for the fibers.
  static void prepare_thread() {
    boost::fibers::context::active();
    thread_local const Residents kResidents;
  }

  static void add(Resident& resident) {
    resident.next_ = std::exchange(this_thread.residents, &resident);
    if (resident.next_ != nullptr) {
      resident.next_->previous_ = &resident;
    }
  }

  static void remove(Resident& resident) {
    if (resident.next_ != nullptr) {
      resident.next_->previous_ = resident.previous_;
    }
    (resident.previous_ != nullptr ? resident.previous_->next_ : this_thread.residents) =
        resident.next_;
  }

  static void house(Resident& resident) {
    resident.live();
    remove(resident);
    resident.depart();
  }

  ~Residents() {
    this_thread.is_ending = true;
    free_spare_stack();
    for (Resident* each = this_thread.residents; each != nullptr; each = each->next_) {
      each->evict();
    }
  }
};

namespace {

template <typename Function>
boost::fibers::fiber launch(std::size_t stack_bytes, Function function) {
  Residents::prepare_thread();
  const GuardedStack stack(stack_bytes);
  return {std::allocator_arg, GuardedStack(stack), [view = stack.view(), function]() mutable {
            enter_stack(&view);
            unpack_exceptions({});
            function();
            leave_stack(this_thread.current_stack == &view);
          }};
}

}  // namespace

void Resident::move_in(std::size_t stack_bytes) {
  if (this_thread.is_ending) {
    depart();
    return;
  }
  launch(stack_bytes, [this] { Residents::house(*this); }).detach();
  Residents::add(*this);
}

struct Parking::Condition : boost::fibers::condition_variable_any {};

Parking::Parking() {
  static_assert(sizeof(Condition) <= sizeof(storage_));
  new (storage_) Condition();
}

Parking::~Parking() {
  condition().~Condition();
}

Parking::Condition& Parking::condition() {
  return *std::launder(reinterpret_cast<Condition*>(storage_));
}

[[gnu::flatten]] void Parking::park(std::unique_lock<std::mutex>& lock,
                                    Clock::time_point deadline) {
  const Away away;
  if (deadline == kForever) {
    condition().wait(lock);
  } else {
    condition().wait_until(lock, deadline);
  }
}

void Parking::unpark() {
  condition().notify_one();
}

Clock::time_point deadline_in(std::chrono::duration<double> timeout) {
  constexpr std::chrono::duration<double> kCentury(3.2e9);
  if (timeout > kCentury) {
    return kForever;
  }
  const bool is_positive = timeout.count() > 0;
  return Clock::now() + (is_positive ? ceil<Clock::duration>(timeout) : Clock::duration::zero());
}

}  // namespace glp::detail

namespace glp {

struct Fiber::State {
  State() = default;
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { finish(); }

  void run() noexcept {
    try {
      detail::Task& body = *task;
      body.run(std::move(task));
    } catch (...) {
      exception = std::current_exception();
    }
  }

  void finish() {
    if (fiber.joinable()) {
      const detail::Away away;
      fiber.join();
    }
  }

  std::unique_ptr<detail::Task> task;
  std::exception_ptr exception;
  boost::fibers::fiber fiber;
};

Fiber::Fiber() noexcept = default;
Fiber::Fiber(Fiber&& other) noexcept = default;
Fiber& Fiber::operator=(Fiber&& other) noexcept = default;
Fiber::~Fiber() = default;

Fiber::Fiber(std::unique_ptr<detail::Task> task, std::size_t stack_bytes)
    : state_(std::make_unique<State>()) {
  state_->task = std::move(task);
  state_->fiber = detail::launch(stack_bytes, [state = state_.get()] { state->run(); });
}

void Fiber::join() {
  if (state_ == nullptr) {
    return;
  }
  state_->finish();
  if (const std::exception_ptr exception = std::exchange(state_->exception, nullptr)) {
    std::rethrow_exception(exception);
  }
}

void yield() {
  const detail::Away away;
  boost::this_fiber::yield();
}

void sleep_for(std::chrono::duration<double> duration) {
  const detail::Away away;
  boost::this_fiber::sleep_until(detail::deadline_in(duration));
}

}  // namespace glp
