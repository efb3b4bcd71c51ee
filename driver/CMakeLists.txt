include(cmake/GlpTargets.cmake)
glp2cpp_add_folders(*)
if(NOT TARGET glp2cpp_codegen OR NOT TARGET glp2cpp_rt)
  return()
endif()
include(cmake/Runtime.cmake)

set(build_description "Built with ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
if(GLP2CPP_FORMAT)
  include(cmake/LibFormat.cmake)
endif()
if(TARGET glp2cpp_libformat)
  string(APPEND build_description "; formats emitted code with Clang's libFormat.")
else()
  string(APPEND build_description "; does not format emitted code.")
endif()
file(RELATIVE_PATH bin_to_includes ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(RELATIVE_PATH bin_to_libraries
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/glp2cpp)
configure_file(build_config.hpp.in generated/driver/build_config.hpp @ONLY)

find_package(CLI11 2.1 REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
glp2cpp_add_library(driver ${sources})
target_include_directories(glp2cpp_driver PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(glp2cpp_driver
  PUBLIC glp2cpp_codegen glp2cpp_typecheck glp2cpp_frontend fmt::fmt Threads::Threads
  PRIVATE glp2cpp_hub CLI11::CLI11 PkgConfig::sodium $<TARGET_NAME_IF_EXISTS:glp2cpp_libformat>)
# The command's time goes to the libraries that it calls, and CLI11 is slow to optimise.
set_source_files_properties(options.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(glp2cpp main.cpp)
add_executable(glp2cpp::glp2cpp ALIAS glp2cpp)
glp2cpp_target_defaults(glp2cpp)
target_link_libraries(glp2cpp PRIVATE glp2cpp_driver)
# The generator expression keeps a multi-configuration generator from adding a folder.
set_target_properties(glp2cpp PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${glp2cpp_BINARY_DIR}>)
add_dependencies(glp2cpp ${runtime_targets})

if(GLP2CPP_INSTALL)
  include(cmake/Install.cmake)
endif()
