# Loads modules. An executable that links it exports the part of the runtime that they call.
glp2cpp_add_library(modules elf_file.cpp load_module.cpp module_file.cpp)
target_link_libraries(glp2cpp_modules PUBLIC glp2cpp_host glp2cpp_rt ${CMAKE_DL_LIBS})
target_compile_definitions(glp2cpp_modules PRIVATE GLP2CPP_RUNTIME_VERSION="${runtime_version}")

# A program's own `main` loads modules too, and must not draw in the engines with that.
set_source_files_properties(load_module.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

string(CONCAT exported_list
  $<BUILD_INTERFACE:${glp2cpp_SOURCE_DIR}/rt/include>
  $<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${CMAKE_INSTALL_INCLUDEDIR}>
  /glp/detail/exported.list)
target_link_options(glp2cpp_modules INTERFACE
  $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:LINKER:--dynamic-list=${exported_list}>)
