# Engines and typed handles: the library behind <glp/glp.hpp>.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
glp2cpp_add_library(host ${sources})
target_link_libraries(glp2cpp_host PUBLIC glp2cpp_rt Boost::fiber Boost::context Threads::Threads)

# Sanitizers cannot follow the frames that start a fiber, which never return.
set_source_files_properties(fibers.cpp PROPERTIES
  COMPILE_OPTIONS -fno-sanitize=all
  SKIP_UNITY_BUILD_INCLUSION ON)
