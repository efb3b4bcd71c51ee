file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp)
glp2cpp_add_library(codegen ${sources})
target_link_libraries(glp2cpp_codegen PUBLIC glp2cpp_typecheck fmt::fmt)

# The numbering of operations, guards and kernels is the runtime's. Nothing of it is linked.
target_include_directories(glp2cpp_codegen PUBLIC $<BUILD_INTERFACE:${glp2cpp_SOURCE_DIR}/rt/include>)

set_source_files_properties(emit/exports.cpp PROPERTIES
  COMPILE_DEFINITIONS GLP2CPP_RUNTIME_VERSION="${runtime_version}")
