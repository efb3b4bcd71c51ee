# How glp2cpp's own targets are declared.

# glp2cpp_add_folders(PATTERN) adds each matching folder that has a CMakeLists.txt.
function(glp2cpp_add_folders pattern)
  file(GLOB lists CONFIGURE_DEPENDS ${pattern}/CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# glp2cpp_target_defaults(TARGET) gives a target the project's warnings and includes from the root.
function(glp2cpp_target_defaults target)
  target_include_directories(${target} PRIVATE ${glp2cpp_SOURCE_DIR})
  # A fused multiply-add rounds once, so it would change the answers of real arithmetic.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -ffp-contract=off)
  # GCC 12's optimiser imagines an overlap in `"text" + std::string` (GCC bug 105329).
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:None,Debug>>:-Wno-restrict>)
  endif()
  if(GLP2CPP_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# glp2cpp_add_library(NAME SOURCE...) declares the static library glp2cpp_NAME, alias glp2cpp::NAME.
function(glp2cpp_add_library name)
  set(target glp2cpp_${name})
  add_library(${target} STATIC ${ARGN})
  add_library(glp2cpp::${name} ALIAS ${target})
  glp2cpp_target_defaults(${target})
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Users link these into shared libraries too; nobody replaces a function of ours there.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON
    EXPORT_NAME ${name}
    ARCHIVE_OUTPUT_DIRECTORY $<1:${glp2cpp_BINARY_DIR}/lib>)
endfunction()
