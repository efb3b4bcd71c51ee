// The workloads written by hand in C++. Each takes the two arguments of its GLP `bench`.
//
// Sequential ones use the same lists and trees, from an arena and relinked in place, or a standard
// container where C++ has a better one. Concurrent ones are what a C++ service would otherwise use:
// one Boost.Fiber per process.
#pragma once

#include <memory_resource>
#include <new>

namespace peers {

using Int = long long;

inline std::pmr::monotonic_buffer_resource arena;

template <class T>
T* make(T value) {
  return new (arena.allocate(sizeof(T), alignof(T))) T(value);
}

inline Int mix(Int digest, Int value) {
  return (digest * 31 + value) % 1000003;
}

// lists.cpp
Int nrev(Int length, Int rounds);
Int qsort(Int length, Int seed);
Int msort(Int length, Int seed);
Int queens(Int size, Int /*unused*/);
Int tree(Int keys, Int seed);

// arithmetic.cpp
Int tak(Int x, Int y);
Int mandelbrot(Int size, Int limit);
Int nbody(Int count, Int steps);

// symbols.cpp
Int deriv(Int order, Int rounds);
Int interpreter(Int n, Int /*unused*/);
Int words(Int count, Int seed);

// processes.cpp
Int sieve(Int n, Int /*unused*/);
Int ring(Int nodes, Int laps);
Int chain(Int nodes, Int /*unused*/);
Int monitor(Int depth, Int calls);
Int buffer(Int count, Int size);
Int server(Int clients, Int visits);
Int social(Int agents, Int rounds);
Int mergetree(Int depth, Int count);

}  // namespace peers
