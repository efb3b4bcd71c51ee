# find_package(glp2cpp): the targets glp2cpp::*, glp_add_executable and glp_add_library.

if(CMAKE_VERSION VERSION_LESS 3.25)
  set(glp2cpp_FOUND FALSE)
  set(glp2cpp_NOT_FOUND_MESSAGE "glp2cpp needs CMake 3.25 or later")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/glp2cppTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/GlpTargets.cmake)
