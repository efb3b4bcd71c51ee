glp_add_library(link_bench_agents SOURCE agents.glp NAMESPACE agents)
set_target_properties(link_bench_agents PROPERTIES EXCLUDE_FROM_ALL ON)

glp2cpp_add_benchmark(link peers.cpp)
target_link_libraries(link_bench PRIVATE link_bench_agents glp2cpp::link PkgConfig::zmq)
