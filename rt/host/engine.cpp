// The public face of a `Host`.
#include "rt/host/host.hpp"

namespace glp {
namespace {

std::optional<Clock::time_point> unless_never(Clock::time_point time) {
  return time == detail::kForever ? std::nullopt : std::optional(time);
}

// A callback may destroy or move the engine, so an operation keeps only the host in hand.
template <typename Operation>
decltype(auto) operate(detail::Host& host, Operation operation) {
  return detail::with_access(host, [&] { return operation(host); });
}

}  // namespace

Error::Error(Fault fault, const std::string& message, std::exception_ptr cause)
    : std::runtime_error(message), fault_(fault), cause_(std::move(cause)) {}

Engine::Engine() : Engine(EngineOptions()) {}

Engine::Engine(EngineOptions options) : host_(detail::Host::open(std::move(options))) {}

Engine::Engine(Engine&& other) noexcept : host_(std::exchange(other.host_, nullptr)) {}

Engine& Engine::operator=(Engine&& other) noexcept {
  Engine taken(std::move(other));
  std::swap(host_, taken.host_);
  return *this;
}

Engine::~Engine() {
  if (host_ != nullptr) {
    std::exchange(host_, nullptr)->close();
  }
}

detail::Host& Engine::host() const {
  if (host_ == nullptr) {
    throw Error(Fault::Spent, "the engine has been moved from");
  }
  return *host_;
}

Report Engine::run() {
  return operate(host(), [](detail::Host& host) { return host.run(detail::kForever, false); });
}

Report Engine::run_for(std::chrono::duration<double> timeout) {
  const Clock::time_point deadline = detail::deadline_in(timeout);
  return operate(host(), [deadline](detail::Host& host) { return host.run(deadline, false); });
}

Report Engine::join() {
  return operate(host(), [](detail::Host& host) { return host.run(detail::kForever, true); });
}

std::optional<Clock::time_point> Engine::step() {
  return operate(host(), [](detail::Host& host) {
    host.step();
    return unless_never(host.next_step());
  });
}

std::optional<Clock::time_point> Engine::next_step() {
  return operate(host(), [](detail::Host& host) { return unless_never(host.next_step()); });
}

Report Engine::report() {
  return operate(host(), [](detail::Host& host) { return host.take_report(); });
}

void Engine::cancel() {
  const Error error(Fault::Cancelled, "the engine was cancelled");
  operate(host(), [&error](detail::Host& host) { host.stop(error); });
}

void Engine::collect() {
  operate(host(), [](detail::Host& host) { host.trim(); });
}

EngineStatistics Engine::statistics() const {
  return operate(host(), [](detail::Host& host) { return host.statistics(); });
}

}  // namespace glp
