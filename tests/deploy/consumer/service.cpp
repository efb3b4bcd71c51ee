#include <cstdint>
#include <cstdio>
#include <string>
#include <utility>

#include "step_counter.hpp"

int main() {
  glp::Engine engine;
  auto [writer, reader] = engine.variable<std::int64_t>();
  tally::next(engine, 41, std::move(writer));
  std::puts(std::to_string(std::move(reader).get()).c_str());
}
