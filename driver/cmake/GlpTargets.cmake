# Builds GLP programs as CMake targets.
#
#   glp_add_executable(NAME SOURCE path [SCHEDULE fast|fifo] [ROOT dir] [OPTIONS word...])
#   glp_add_library(NAME [STATIC|SHARED|OBJECT] SOURCE path [NAMESPACE ns]
#                   [SCHEDULE fast|fifo] [ROOT dir] [OPTIONS word...])
#   glp_add_module(NAME SOURCE path [SCHEDULE fast|fifo] [ROOT dir] [OPTIONS word...])
#
# SOURCE is a .glp file or a directory with a self.glp, and OPTIONS go to glp2cpp. Whatever links a
# library can include "NAME.hpp". Editing, adding or deleting a .glp file rebuilds the target.

include_guard(GLOBAL)
cmake_policy(PUSH)
cmake_policy(VERSION 3.20...3.25)

# Translates the program that the caller's arg_* variables describe, and adds the files to `target`.
function(_glp_translate target)
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "${target}: unexpected arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT arg_SOURCE)
    message(FATAL_ERROR "${target}: SOURCE must name a .glp file or a directory with a self.glp")
  endif()
  cmake_path(ABSOLUTE_PATH arg_SOURCE NORMALIZE)

  # Files are written to `fresh` and copied only if they differ, so that a change that leaves them
  # as they were recompiles nothing.
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}.glp.d)
  set(fresh ${folder}/fresh)
  set(names ${target}.cpp)
  set(options -o ${fresh}/${target}.cpp --depfile ${fresh}/${target}.d ${arg_OPTIONS})
  if(arg_SCHEDULE)
    list(APPEND options --schedule=${arg_SCHEDULE})
  endif()
  if(arg_ROOT)
    cmake_path(ABSOLUTE_PATH arg_ROOT NORMALIZE)
    list(APPEND options --root ${arg_ROOT})
  endif()
  if(arg_NAMESPACE)
    list(APPEND names ${target}.hpp)
    list(APPEND options --header ${fresh}/${target}.hpp --namespace ${arg_NAMESPACE})
    target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${folder}>)
  endif()
  list(TRANSFORM names PREPEND ${fresh}/ OUTPUT_VARIABLE fresh_files)
  list(TRANSFORM names PREPEND ${folder}/ OUTPUT_VARIABLE files)

  add_custom_command(
    OUTPUT ${fresh}/${target}.cpp
    BYPRODUCTS ${files}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${fresh}
    COMMAND glp2cpp::glp2cpp ${arg_SOURCE} ${options}
    COMMAND ${CMAKE_COMMAND} -E copy_if_different ${fresh_files} ${folder}
    DEPENDS glp2cpp::glp2cpp
    DEPFILE ${fresh}/${target}.d
    COMMENT "Translating GLP program ${target}"
    VERBATIM)
  target_sources(${target} PRIVATE ${fresh}/${target}.cpp ${files})
  set_source_files_properties(${fresh}/${target}.cpp PROPERTIES HEADER_FILE_ONLY ON)
  # A fused multiply-add rounds once, so it would change the answers of real arithmetic.
  set_source_files_properties(${folder}/${target}.cpp PROPERTIES
    COMPILE_OPTIONS "-ffp-contract=off;-fno-tree-slp-vectorize"
    SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

function(glp_add_executable name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SOURCE;SCHEDULE;ROOT" "OPTIONS")
  unset(arg_NAMESPACE)
  add_executable(${name})
  _glp_translate(${name})
  target_link_libraries(${name} PRIVATE glp2cpp::app glp2cpp::rt)
endfunction()

function(glp_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg
    "STATIC;SHARED;OBJECT" "SOURCE;NAMESPACE;SCHEDULE;ROOT" "OPTIONS")
  if(NOT arg_NAMESPACE)
    string(MAKE_C_IDENTIFIER ${name} arg_NAMESPACE)
  endif()
  if(arg_SHARED)
    add_library(${name} SHARED)
  elseif(arg_OBJECT)
    add_library(${name} OBJECT)
  else()
    add_library(${name} STATIC)
  endif()
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  _glp_translate(${name})
  target_link_libraries(${name} PUBLIC $<TARGET_NAME_IF_EXISTS:glp2cpp::host> glp2cpp::rt)
endfunction()

function(glp_add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SOURCE;SCHEDULE;ROOT" "OPTIONS")
  unset(arg_NAMESPACE)
  add_library(${name} MODULE)
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
  list(APPEND arg_OPTIONS --emit=module)
  _glp_translate(${name})
  # The runtime is not linked: a module calls that of the program that loads it.
  target_compile_features(${name} PRIVATE cxx_std_20)
  target_include_directories(${name} PRIVATE
    $<TARGET_PROPERTY:glp2cpp::rt,INTERFACE_INCLUDE_DIRECTORIES>)
endfunction()

cmake_policy(POP)
