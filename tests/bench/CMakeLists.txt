# Nothing here is part of the default build. `./dev bench` builds what it needs.
if(NOT TARGET glp2cpp)
  return()
endif()

# The benchmarks' own GLP must stay well typed.
add_test(NAME bench_programs_check
  COMMAND Python3::Interpreter ${glp2cpp_SOURCE_DIR}/tests/conformance/run.py $<TARGET_FILE:glp2cpp>
    ${CMAKE_CURRENT_SOURCE_DIR}/workloads ${CMAKE_CURRENT_SOURCE_DIR}/growth --schedule=none --jobs=1)

# glp2cpp_add_benchmark(NAME SOURCE...) declares NAME_bench, which `./dev bench NAME` builds and runs.
function(glp2cpp_add_benchmark name)
  add_executable(${name}_bench EXCLUDE_FROM_ALL ${ARGN})
  glp2cpp_target_defaults(${name}_bench)
  target_link_libraries(${name}_bench PRIVATE fmt::fmt $<TARGET_NAME_IF_EXISTS:benchmark::benchmark_main>)
  set_target_properties(${name}_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${glp2cpp_BINARY_DIR}/bench>)
endfunction()

find_package(benchmark QUIET)

# For lint. The comparison builds the peers itself, with flags that no build type changes.
file(GLOB peer_sources CONFIGURE_DEPENDS peers/*.cpp)
add_executable(bench_peers EXCLUDE_FROM_ALL ${peer_sources})
glp2cpp_target_defaults(bench_peers)
target_link_libraries(bench_peers PRIVATE Boost::fiber Boost::context)

glp2cpp_add_folders(*)
