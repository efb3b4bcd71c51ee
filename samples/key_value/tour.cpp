// The ways to talk to the store from C++, as the manual's page on embedding shows them.
#include <fmt/core.h>

#include <thread>

#include "key_value.hpp"

namespace {

using namespace std::chrono_literals;

// Starts a store with one client, and gives that client's end.
glp::StreamWriter<kv::Request> open_store(glp::Engine& engine) {
  auto [requests, input] = engine.stream<kv::Request>();
  auto [clients, arrivals] = engine.stream<kv::Client>();
  kv::store(engine, std::move(arrivals));
  clients.send(kv::Client{std::move(input)});
  clients.close();
  return std::move(requests);
}

glp::Reader<kv::Answer> ask(glp::Engine& engine, glp::StreamWriter<kv::Request>& requests,
                            const std::string& key, kv::Operation operation) {
  auto [hole, answer] = engine.variable<kv::Answer>();
  requests.send(kv::Request{key, operation, std::move(hole)});
  return std::move(answer);
}

void show(const kv::Answer& answer) {
  answer.match([](kv::Found found) { fmt::print("{}\n", found.arg1); },
               [](kv::Missing) { fmt::print("missing\n"); });
}

void waiting() {
  glp::Engine engine;
  glp::StreamWriter<kv::Request> requests = open_store(engine);
  show(ask(engine, requests, "pears", kv::Add{5}).get());

  glp::Reader<kv::Answer> plums = ask(engine, requests, "plums", kv::Await{60'000});
  if (!plums.wait_for(10ms)) {
    fmt::print("no plums yet\n");
  }
  plums.then([](kv::Answer answer) { show(answer); });

  ask(engine, requests, "plums", kv::Put{7});
  requests.close();
  const glp::Report report = engine.run();
  fmt::print("{}\n", report.outcome == glp::Outcome::Succeeded ? "succeeded" : "did not succeed");
}

void streams() {
  glp::Engine engine;
  std::pair ends = engine.stream<std::int64_t>(/*capacity=*/2);
  glp::Fiber producer([writer = std::move(ends.first)]() mutable {
    writer.send_all({1, 2, 3, 4, 5});
    writer.close();
  });
  for (const std::int64_t item : ends.second) {
    fmt::print("item {}\n", item);
  }
}

void threads() {
  glp::Engine engine;
  std::thread worker([&engine, requests = open_store(engine)]() mutable {
    show(ask(engine, requests, "figs", kv::Put{9}).get());
    requests.close();
  });
  engine.join();
  worker.join();
}

void errors() {
  glp::Engine engine({.max_heap = 64 << 20});
  glp::StreamWriter<kv::Request> requests = open_store(engine);
  glp::Reader<kv::Answer> answer = ask(engine, requests, "dates", kv::Await{60'000});
  engine.cancel();
  try {
    show(answer.get());
  } catch (const glp::Error& error) {
    fmt::print("{}\n", error.what());
  }
  requests = open_store(engine);
  show(ask(engine, requests, "dates", kv::Get{}).get());
}

}  // namespace

int main() {
  waiting();
  streams();
  threads();
  errors();
}
