glp_add_library(host_bench_program SOURCE program.glp NAMESPACE program)
set_target_properties(host_bench_program PROPERTIES EXCLUDE_FROM_ALL ON)

glp2cpp_add_benchmark(host speed.cpp memory.cpp)
target_link_libraries(host_bench PRIVATE host_bench_program)
