# Links between engines. ZeroMQ is loaded at run time, so only its header is needed here.
pkg_check_modules(zmq REQUIRED QUIET IMPORTED_TARGET GLOBAL libzmq)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
glp2cpp_add_library(hub ${sources})
target_include_directories(glp2cpp_hub PRIVATE ${zmq_INCLUDE_DIRS})
target_link_libraries(glp2cpp_hub PUBLIC glp2cpp_rt Threads::Threads PRIVATE ${CMAKE_DL_LIBS})

# The library behind <glp/link.hpp>. A compiled program has no `Engine`, and does without it.
file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
glp2cpp_add_library(link ${sources})
target_link_libraries(glp2cpp_link PUBLIC glp2cpp_hub glp2cpp_host)
