# Loads modules. An executable that links it exports the part of the runtime that they call.
glp2cpp_add_library(loader elf_file.cpp module_file.cpp)
target_link_libraries(glp2cpp_loader PUBLIC glp2cpp_rt PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(glp2cpp_loader PRIVATE GLP2CPP_RUNTIME_VERSION="${runtime_version}")

string(CONCAT exported_list
  $<BUILD_INTERFACE:${glp2cpp_SOURCE_DIR}/rt/include>
  $<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${CMAKE_INSTALL_INCLUDEDIR}>
  /glp/detail/exported.list)
target_link_options(glp2cpp_loader INTERFACE
  $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:LINKER:--dynamic-list=${exported_list}>)

# The library behind <glp/module.hpp>. A compiled program has no `Engine`, and does without it.
glp2cpp_add_library(modules load_module.cpp)
target_link_libraries(glp2cpp_modules PUBLIC glp2cpp_loader glp2cpp_host)
