// Usage: peers WORKLOAD A B
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "peers.hpp"

namespace {

struct Workload {
  std::string_view name;
  peers::Int (*run)(peers::Int, peers::Int);
};

constexpr Workload kWorkloads[] = {
    {"nrev", peers::nrev},
    {"tak", peers::tak},
    {"qsort", peers::qsort},
    {"queens", peers::queens},
    {"tree", peers::tree},
    {"sieve", peers::sieve},
    {"ring", peers::ring},
    {"monitor", peers::monitor},
    {"chain", peers::chain},
    {"mandelbrot", peers::mandelbrot},
    {"nbody", peers::nbody},
    {"deriv", peers::deriv},
    {"interpreter", peers::interpreter},
    {"words", peers::words},
    {"msort", peers::msort},
    {"buffer", peers::buffer},
    {"server", peers::server},
    {"social", peers::social},
    {"mergetree", peers::mergetree},
};

}  // namespace

int main(int count, char** words) {
  for (const Workload& workload : kWorkloads) {
    if (count == 4 && workload.name == words[1]) {
      std::printf("%lld\n", workload.run(std::atoll(words[2]), std::atoll(words[3])));
      std::fflush(stdout);
      // Fibers still waiting on a channel would block a normal exit.
      std::_Exit(0);
    }
  }
  std::fputs("usage: peers WORKLOAD A B\n", stderr);
  return 2;
}
