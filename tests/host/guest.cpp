// A host of two programs, which uses fibers, threads and exceptions. It prints what it finds.
#include <cstdio>
#include <thread>

#include "left.hpp"
#include "right.hpp"

namespace {

using Int = std::int64_t;

Int successor(glp::Engine& engine, Int number) {
  auto [requests, input] = engine.stream<left::Request>();
  auto [reply, answer] = engine.variable<Int>();
  left::serve(engine, std::move(input));
  requests.send(left::Apply{number, std::move(reply)});
  requests.close();
  return answer.get();
}

std::string exclaimed(glp::Engine& engine, const std::string& text) {
  auto [requests, input] = engine.stream<right::Request>();
  auto [reply, answer] = engine.variable<std::string>();
  right::serve(engine, std::move(input));
  requests.send(right::Apply{text, std::move(reply)});
  requests.close();
  return answer.get();
}

// Each of eight threads counts how many of its thousand turns went right.
template <typename Turn>
void on_eight_threads(const char* title, const Turn& turn) {
  int counts[8] = {};
  std::thread threads[8];
  for (Int index = 0; index < 8; ++index) {
    threads[index] = std::thread([&, index] {
      for (Int number = index * 1000; number < (index + 1) * 1000; ++number) {
        counts[index] += turn(number) ? 1 : 0;
      }
    });
  }
  int total = 0;
  for (int index = 0; index < 8; ++index) {
    threads[index].join();
    total += counts[index];
  }
  std::printf("%s: %d\n", title, total);
}

// Exceptions unwind both a fiber of the host's and the engine's own.
void throw_in_fibers() {
  glp::Engine engine;
  int caught = 0;
  for (int round = 0; round < 20; ++round) {
    std::pair ends = engine.variable<Int>();
    glp::Fiber waiter([&] {
      try {
        ends.second.get();
      } catch (const glp::Error& error) {
        caught += error.fault() == glp::Fault::Dropped ? 1 : 0;
      }
    });
    engine.stream_of<Int>({1}).for_each([](Int) { throw std::string(100, 'x'); });
    glp::yield();
    ends.first = {};
  }
  std::printf("exceptions: %d %zu\n", caught, engine.run().errors.size());
}

}  // namespace

int main() {
  glp::Engine first;
  glp::Engine second;
  std::printf("%d %s\n", static_cast<int>(successor(first, 41)), exclaimed(second, "hi").c_str());
  throw_in_fibers();
  on_eight_threads("own engines", [](Int number) {
    glp::Engine engine;
    return successor(engine, number) == number + 1;
  });
  on_eight_threads("one engine", [&second](Int number) {
    const std::string text = std::to_string(number);
    return exclaimed(second, text) == text + "!";
  });

  // An engine that is never destroyed must not keep the process from ending.
  std::exit(0);
}
