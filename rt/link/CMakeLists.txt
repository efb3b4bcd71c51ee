# Links between engines. ZeroMQ is loaded at run time, so only its header is needed here.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
glp2cpp_add_library(link ${sources})
target_include_directories(glp2cpp_link PRIVATE ${zmq_INCLUDE_DIRS})
target_link_libraries(glp2cpp_link PUBLIC glp2cpp_rt Threads::Threads PRIVATE ${CMAKE_DL_LIBS})
